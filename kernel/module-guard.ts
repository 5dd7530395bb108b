import { ControlTransfer } from "./control-transfer.ts";
import { moduleFailed, nestedTooDeeply, OsError } from "./errors.ts";

/** Stands between the kernel and one module's TypeScript, so that whatever that throws becomes a RISC OS error. */
export class ModuleGuard {
  constructor(
    readonly title: string,
    private readonly log: (text: string) => void,
  ) {}

  run<Result>(action: () => Result): Result {
    try {
      return finished(action());
    } catch (thrown) {
      throw this.translate(thrown);
    }
  }

  /** What to throw in place of something that the module threw. A JavaScript exception's stack is logged. */
  translate(thrown: unknown): OsError | ControlTransfer {
    if (thrown instanceof OsError || thrown instanceof ControlTransfer) return thrown;
    if (isStackOverflow(thrown)) return nestedTooDeeply();
    const cause = thrown instanceof Error ? thrown : new Error(String(thrown));
    this.log(`${this.title}: ${cause.stack}`);
    return moduleFailed(this.title, cause.message);
  }
}

/** Nothing on this thread can wait for a promise, so a handler that returns one must not seem to have finished. */
export function finished<Result>(result: Result): Result {
  if (!(result instanceof Promise)) return result;
  result.catch(() => {});
  throw new TypeError("a handler returned a promise, but the module has no handler that is declared async");
}

function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && /call stack/.test(thrown.message);
}

import type { Environment } from "../../kernel/environment.ts";
import { Handler } from "../../kernel/handlers.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { OsFile, OsFind } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { type GuestRoutine, isRoutine } from "../../vectors/routine.ts";
import type { Redirection } from "./command-line.ts";
import { moveToEnd } from "./file-pointer.ts";

const UNCHANGED = -1;

/** In the order of OS_ChangeRedirection's registers. */
const enum Stream {
  Input,
  Output,
}

interface Diversion {
  stream: Stream;
  handle: number;
  previous: number;
  /** The exit handler of whoever gave the command. */
  caller: GuestRoutine;
}

/** The files that commands' input and output have been sent to. They nest. */
export class Redirections {
  private readonly active: Diversion[] = [];

  constructor(
    private readonly os: Os,
    private readonly environment: Environment,
  ) {
    environment.onExit(() => this.programEnded());
  }

  get depth(): number {
    return this.active.length;
  }

  start({ direction, file }: Redirection): void {
    const stream = direction === "<" ? Stream.Input : Stream.Output;
    const handle = this.open(direction, file);
    const caller = this.environment.handlers.get(Handler.Exit);
    this.active.push({ stream, handle, previous: this.change(stream, handle), caller });
  }

  /** Closes the files opened since there were `depth` of them. */
  endFrom(depth: number): void {
    for (const { stream, handle, previous } of this.active.splice(depth).reverse()) {
      // Input that ran out has been closed already, and its handle may be another file's by now.
      if (this.change(stream, previous) === handle) this.os.swi("XOS_Find", OsFind.Close, handle);
    }
  }

  /** A command that starts a program lasts until control goes back to whoever gave the command. */
  private programEnded(): void {
    const { handlers } = this.environment;
    const { address, r12 } = handlers.get(Handler.Exit);
    const returning = this.active.findIndex(({ caller }) => isRoutine(caller, address, r12));
    if (handlers.isDefault(Handler.Exit)) this.endFrom(0);
    else if (returning >= 0) this.endFrom(returning);
  }

  private change(stream: Stream, handle: number): number {
    const handles = stream === Stream.Input ? [handle, UNCHANGED] : [UNCHANGED, handle];
    return this.os.swi("OS_ChangeRedirection", ...handles)[stream];
  }

  private open(direction: string, file: string): number {
    const { os } = this;
    if (direction === "<") return os.swi("OS_Find", OsFind.Read | OsFind.FileOnly, file)[0];
    const existing = direction === ">>" ? os.swi("OS_Find", OsFind.Update | OsFind.NoDirectory, file)[0] : 0;
    if (existing !== 0) {
      moveToEnd(os, existing);
      return existing;
    }
    const [created] = os.swi("OS_Find", OsFind.Create | OsFind.FileOnly, file);
    // A device has no type to set.
    os.swi("XOS_File", OsFile.SetType, file, FileType.Text);
    return created;
  }
}

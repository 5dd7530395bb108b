import { OsError } from "../../../kernel/errors.ts";
import { X_BIT } from "../../../kernel/module-list.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import type { SwiObserver } from "../../../kernel/swi-dispatch.ts";
import { Frame } from "../../../vectors/frame.ts";
import { isInShell } from "../peek.ts";
import type { Toolkit } from "../toolkit.ts";
import { describeCall, describeFailure, describeResults, swiTitle } from "./swi-text.ts";

/** Where a trace's lines go. */
interface TraceSink {
  /** Whether to show the commands that the shell runs, and what they call, as well as what programs call. */
  readonly showsCommands: boolean;
  /** Asked before a SWI's line is made. */
  wants(number: number): boolean;
  write(line: string): void;
}

interface Line {
  text: string;
  /** It has not been written, and its SWI has yet to return. */
  open: boolean;
}

interface Call {
  readonly shown?: { readonly title: string; readonly line: Line; readonly before: Frame; readonly indent: string };
  /** It is the shell's own business, as is whatever it calls. */
  readonly internal: boolean;
  /** What it calls is the system's tidying up. */
  readonly exits?: boolean;
}

const HIDDEN: Call = { internal: false };
const INTERNAL: Call = { internal: true };
/** A call's line waits for its results, holding back the lines within it, but not beyond these limits. */
const MOST_HELD = 2000;
const PATIENCE_MILLISECONDS = 1000;

/** Gives each SWI one line, with what it calls indented beneath it. */
export class CallTrace implements SwiObserver {
  private readonly calls: Call[] = [];
  private readonly held: Line[] = [];
  private heldSince = 0;
  private indent = "";

  constructor(
    private readonly toolkit: Toolkit,
    private readonly sink: TraceSink,
  ) {}

  /** Whether what is happening is the doing of the shell or the debugger, rather than of a program or a command. */
  get isInternal(): boolean {
    const { kernel, processors } = this.toolkit;
    return processors.unwatched || (isInShell(kernel) && (this.calls.at(-1)?.internal ?? true));
  }

  enter(number: number, frame: Frame): void {
    const { kernel, processors } = this.toolkit;
    const isCommand =
      this.sink.showsCommands && number === Swi.OS_CLI && this.calls.length === 0 && !processors.unwatched;
    const isInternal = (this.isInternal && !isCommand) || this.calls.at(-1)?.exits;
    if (isInternal || !this.sink.wants(number & ~X_BIT)) {
      this.calls.push(isInternal ? INTERNAL : HIDDEN);
      return;
    }
    const before = Frame.of(...frame.r);
    before.psr = frame.psr;
    const line = this.hold(describeCall(kernel, number, frame.r), true);
    this.calls.push({
      shown: { title: swiTitle(kernel.modules, number), line, before, indent: this.indent },
      internal: false,
      exits: (number & ~X_BIT) === Swi.OS_Exit,
    });
    this.indent += "  ";
  }

  leave(number: number, frame: Frame, thrown?: unknown): void {
    const { shown } = this.calls.pop() ?? HIDDEN;
    if (!shown) return;
    const { title, line, before, indent } = shown;
    const failure = thrown instanceof OsError ? describeFailure(thrown) : "does not return";
    const outcome = thrown === undefined ? describeResults(this.toolkit.kernel, number, before, frame) : failure;
    const ending = outcome && ` -> ${outcome}`;
    this.indent = indent;
    if (line.open) line.text += ending;
    else this.hold(`... ${title}${ending}`, false);
    line.open = false;
    this.release(false);
  }

  /** Adds a line that is not a SWI's, at the present depth. */
  note(text: string): void {
    this.hold(text, false);
    this.release(false);
  }

  /** Stops waiting for a call that is taking a long time, or in which the program has been stopped. */
  hurry(): void {
    const isOverdue = this.held.length > 1 && Date.now() - this.heldSince > PATIENCE_MILLISECONDS;
    if (isOverdue || this.toolkit.processors.unwatched) this.release(true);
  }

  private hold(text: string, open: boolean): Line {
    if (this.held.length >= MOST_HELD) this.release(true);
    if (this.held.length === 0) this.heldSince = Date.now();
    const line = { text: this.indent + text, open };
    this.held.push(line);
    return line;
  }

  private release(unfinished: boolean): void {
    if (!unfinished && this.held[0]?.open) return;
    for (const line of this.held.splice(0)) {
      this.sink.write(line.open ? `${line.text} ...` : line.text);
      line.open = false;
    }
  }
}

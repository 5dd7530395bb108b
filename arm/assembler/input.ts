import type { Budget } from "./budget.ts";
import { FatalFault, type SourceLine } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";

/** An IF or a WHILE that has not been closed yet. */
export interface Block {
  readonly kind: "IF" | "WHILE";
  readonly line: SourceLine;
  /** Where in its frame the block's first line is. */
  readonly index: number;
  /** For an IF: the last branch was passed over; some branch has been assembled; there has been an ELIF. */
  skipping?: boolean;
  hasTaken?: boolean;
  hasElseIf?: boolean;
}

/** A file, a use of a macro, or a repetition, being read. */
export interface Frame {
  readonly kind: "file" | "macro" | "repetition";
  readonly lines: readonly SourceLine[];
  /** Replaces the parameters in a line. */
  readonly substitute?: (text: string) => string;
  readonly caller?: SourceLine["caller"];
  /** Called at the frame's end. Gives true to have the lines read again. */
  readonly leave?: () => boolean | undefined;
}

interface OpenFrame extends Frame {
  index: number;
  readonly blocks: Block[];
  /** How often each WHILE in progress has gone round, by its index. */
  rounds?: Map<number, number>;
}

/** Where the next line comes from: a stack of files, macros and repetitions. */
export class Input {
  private readonly frames: OpenFrame[] = [];
  private includeDepth = 0;

  constructor(
    private readonly budget: Budget,
    private readonly reportUnclosed: (block: Block) => void,
  ) {}

  /** The frame that the last line came from. */
  get frame(): OpenFrame {
    return this.frames[this.frames.length - 1];
  }

  get inMainFile(): boolean {
    return this.frames.length === 1;
  }

  push(frame: Frame): void {
    if (frame.kind === "file" && this.includeDepth++ > LIMITS.includeDepth) {
      throw new FatalFault(
        `Files are included more than ${LIMITS.includeDepth} deep`,
        undefined,
        "Does one include itself?",
      );
    }
    if (this.frames.length - this.includeDepth >= LIMITS.macroDepth) {
      throw new FatalFault(
        `Macros are nested more than ${LIMITS.macroDepth} deep`,
        undefined,
        "Does one use itself for ever?",
      );
    }
    this.frames.push({ ...frame, index: 0, blocks: [] });
  }

  /** Skips what is left of the innermost frame of a kind, and of those inside it. False if there is none. */
  abandon(kind: Frame["kind"]): boolean {
    const depth = this.frames.findLastIndex((frame) => frame.kind === kind);
    if (depth < 0) return false;
    for (const frame of this.frames.slice(depth)) {
      frame.index = Infinity;
      frame.blocks.length = 0;
    }
    return true;
  }

  next(): SourceLine | undefined {
    while (this.frames.length > 0) {
      const line = this.nextInFrame();
      if (line) return line;
      const { frame } = this;
      for (const block of frame.blocks.splice(0)) this.reportUnclosed(block);
      if (frame.leave?.() && frame.index !== Infinity) {
        this.budget.readLine(0);
        frame.index = 0;
      } else if (this.frames.pop()?.kind === "file") {
        this.includeDepth--;
      }
    }
    return undefined;
  }

  /** Has the last line come next once more. */
  readAgain(): void {
    this.frame.index--;
  }

  nextInFrame(): SourceLine | undefined {
    const { frame } = this;
    if (frame.index >= frame.lines.length) return undefined;
    const line = frame.lines[frame.index++];
    const text = frame.substitute?.(line.text) ?? line.text;
    this.budget.readLine(Math.max(text.length, line.text.length));
    return frame.caller || frame.substitute ? { ...line, text, caller: frame.caller ?? line.caller } : line;
  }
}

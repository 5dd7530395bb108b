import type { Kernel } from "../../kernel/kernel.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Swi } from "../../kernel/numbers/swis.ts";
import { Frame } from "../../vectors/frame.ts";
import { Vector } from "../../vectors/numbers.ts";
import type { Vdu } from "../vdu/index.ts";
import { windowWidth } from "../vdu/read-variables.ts";
import type { InputStream } from "./input-stream.ts";
import { LineEditor, type LineLimits } from "./line-editor.ts";
import type { LinePrompt, LinePrompts } from "./line-prompt.ts";
import type { LeaveMessage } from "./messages.ts";
import type { OutputStreams } from "./output-streams.ts";
import type { StatusVariables } from "./status-variables.ts";

/** In R0 for OS_ReadLine, and in R4 for OS_ReadLine32. */
const enum EchoFlag {
  OnlyAccepted = 1 << 31,
  Disguised = 1 << 30,
  Both = OnlyAccepted | Disguised,
}

/** Set in R1 on ReadLineV, it says that the flags are in R4. */
export const FLAGS_IN_R4 = 1 << 31;

const WORK_PER_CHARACTER = 100;

/** Ctrl-D, on an empty line. */
const END_OF_INPUT = 4;

interface Request extends LineLimits {
  readonly buffer: number;
  readonly echoFlags: number;
  /** The character to echo in place of each that is typed, if the flags say so. */
  readonly disguise: number;
}

function decodeRequest(r: Uint32Array): Request {
  const flagsInR4 = (r[1] & FLAGS_IN_R4) !== 0;
  return {
    buffer: flagsInR4 ? r[0] : r[0] & ~EchoFlag.Both,
    maximumLength: r[1] & ~FLAGS_IN_R4,
    lowest: r[2],
    highest: r[3],
    echoFlags: (flagsInR4 ? r[4] : r[0]) & EchoFlag.Both,
    disguise: r[4] & 0xff,
  };
}

interface Line {
  readonly text: string;
  press(code: number): void;
  finish?(entered: boolean): void;
}

/** A line as RISC OS edits it: Delete and Ctrl-U, and nothing else. */
class PlainLine implements Line {
  text = "";

  constructor(
    private readonly echo: (byte: number) => void,
    private readonly request: Request,
  ) {}

  press(code: number): void {
    const { maximumLength, lowest, highest, echoFlags, disguise } = this.request;
    if (code === Ascii.Delete || code === Ascii.Backspace) this.rubOut(1);
    else if (code === Ascii.DeleteLine) this.rubOut(this.text.length);
    else if (this.text.length >= maximumLength) this.echo(Ascii.Bell);
    else {
      const accepted = code >= lowest && code <= highest;
      if (accepted) this.text += String.fromCharCode(code);
      if (!accepted && echoFlags & EchoFlag.OnlyAccepted) return;
      this.echo(echoFlags & EchoFlag.Disguised ? disguise : code);
    }
  }

  private rubOut(count: number): void {
    for (let left = Math.min(count, this.text.length); left > 0; left--) {
      this.text = this.text.slice(0, -1);
      this.echo(Ascii.Delete);
    }
  }
}

/** The default owner of ReadLineV. A person gets the line editor; a pipe or a file gets RISC OS's own editing. */
export class LineReader implements LinePrompts {
  private prompt?: LinePrompt;
  private readonly histories = new Map<string | undefined, string[]>();

  constructor(
    private readonly kernel: Pick<Kernel, "vectors" | "memory" | "swis" | "scheduler" | "link" | "os">,
    private readonly variables: StatusVariables,
    private readonly input: InputStream,
    private readonly output: OutputStreams,
    private readonly vdu: Pick<Vdu, "queued">,
  ) {
    kernel.vectors.setDefault(Vector.ReadLineV, (frame) => this.readLine(frame));
  }

  withPrompt<Result>(prompt: LinePrompt, read: () => Result): Result {
    this.prompt = prompt;
    try {
      return read();
    } finally {
      this.prompt = undefined;
    }
  }

  private readLine({ r, flags }: Frame): void {
    const request = decodeRequest(r);
    const { text, entered } = this.gather(request);
    this.kernel.memory.writeText(request.buffer, `${text}\r`);
    this.variables.set(ByteVariable.PagedLineCount, 0);
    if (entered) this.output.write("\n\r");
    r[0] = request.buffer;
    r[1] = text.length;
    flags.c = !entered;
  }

  private gather(request: Request): { text: string; entered: boolean } {
    const plain = new PlainLine((byte) => this.output.writeByte(byte), request);
    let line: Line = plain;
    for (;;) {
      this.kernel.memory.check(request.buffer + line.text.length, 1, true);
      const mayEdit = plain.text === "" && !(request.echoFlags & EchoFlag.Disguised);
      const code = this.readCharacter(mayEdit);
      // A control code that was echoed may have begun a VDU sequence, which takes the next keys as its parameters.
      if (code !== undefined && this.vdu.queued > 0) {
        this.output.writeByte(code);
        continue;
      }
      if (code === undefined || code === Ascii.Return || code === Ascii.LineFeed) {
        line.finish?.(code !== undefined);
        return { text: line.text, entered: code !== undefined };
      }
      if (code === END_OF_INPUT && line.text === "" && this.input.interactive) {
        if (this.prompt) this.kernel.link.send<LeaveMessage>({ type: "leave" });
        // It ends a C program's standard input, so a caller that takes control codes gets it as a line.
        else if (request.lowest <= code) return { text: String.fromCharCode(code), entered: true };
      }
      // Chosen only now, since an *Exec file may have ended while this character was being read.
      if (line === plain && mayEdit && this.input.interactive) line = this.newEditor(request);
      line.press(code);
    }
  }

  /** Undefined for Escape. */
  private readCharacter(editing: boolean): number | undefined {
    const frame = new Frame();
    this.kernel.scheduler.poll(WORK_PER_CHARACTER);
    this.input.editing = editing;
    try {
      this.kernel.swis.call(Swi.OS_ReadC, frame);
    } finally {
      this.input.editing = false;
    }
    return frame.flags.c ? undefined : frame.r[0] & 0xff;
  }

  private newEditor(limits: LineLimits): LineEditor {
    const name = this.prompt?.history ?? this.prompt?.text;
    const history = this.histories.get(name) ?? [];
    this.histories.set(name, history);
    const display = { write: (text: string) => this.output.write(text), columns: () => windowWidth(this.kernel.os) };
    return new LineEditor(display, limits, history, this.prompt);
  }
}

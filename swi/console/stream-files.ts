import { OsError } from "../../kernel/errors.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { OsFind } from "../../kernel/numbers/filing.ts";
import { Swi } from "../../kernel/numbers/swis.ts";
import type { Os, Registers } from "../../kernel/os.ts";
import type { StatusVariables } from "./status-variables.ts";

/** What is left to type of a text that stands in for the bytes of the file with this handle. */
interface Substitute {
  readonly handle: number;
  readonly text: string;
  position: number;
}

/** The files behind *Exec, *Spool and redirection. Each has its handle in a variable, and is dropped when it fails. */
export class StreamFiles {
  /** A device such as `vdu:` or `kbd:` goes back to the stream that it serves, and must then find no file there. */
  private readonly busy = new Set<ByteVariable>();
  private substitute?: Substitute;

  constructor(
    private readonly os: Os,
    private readonly variables: StatusVariables,
  ) {}

  /** Closes the stream's file, then opens another if there is a name. Returns its handle, or 0. */
  open(stream: ByteVariable, mode: OsFind, name: string): number {
    this.close(stream);
    const [handle] = name === "" ? [0] : this.os.swi("OS_Find", mode | OsFind.FileOnly, name);
    this.variables.set(stream, handle);
    return handle;
  }

  /** Opens the *Exec file. If there is a `text`, it is typed in place of the file's own bytes. */
  openExec(name: string, text: string | undefined): void {
    const handle = this.open(ByteVariable.ExecHandle, OsFind.Read, name);
    if (text !== undefined) this.substitute = { handle, text, position: 0 };
  }

  close(stream: ByteVariable): void {
    const handle = this.variables.set(stream, 0);
    if (stream === ByteVariable.ExecHandle) this.substitute = undefined;
    if (handle !== 0) this.os.swi("XOS_Find", OsFind.Close, handle);
  }

  /** Undefined if the stream has no file, or has just come to its end. */
  read(stream: ByteVariable): number | undefined {
    const handle = this.variables.get(stream);
    if (handle === 0 || this.busy.has(stream)) return undefined;
    const byte = this.nextByte(stream, handle);
    if (byte === undefined) this.close(stream);
    return byte;
  }

  /** Returns false if the stream has no file. */
  write(stream: ByteVariable, byte: number): boolean {
    const handle = this.variables.get(stream);
    if (handle === 0 || this.busy.has(stream)) return false;
    this.transfer(stream, Swi.OS_BPut, byte, handle);
    return true;
  }

  private nextByte(stream: ByteVariable, handle: number): number | undefined {
    const { substitute } = this;
    if (stream === ByteVariable.ExecHandle && substitute?.handle === handle) {
      return substitute.text.codePointAt(substitute.position++);
    }
    const { 0: byte, flags } = this.transfer(stream, Swi.OS_BGet, 0, handle);
    return flags.c ? undefined : byte;
  }

  private transfer(stream: ByteVariable, swi: Swi, byte: number, handle: number): Registers {
    this.busy.add(stream);
    try {
      return this.os.swi(swi, byte, handle);
    } catch (thrown) {
      if (thrown instanceof OsError) this.close(stream);
      throw thrown;
    } finally {
      this.busy.delete(stream);
    }
  }
}

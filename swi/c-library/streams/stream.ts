import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { OsArgs, OsGbpb } from "../../../kernel/numbers/filing.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { allocateInRma, free, malloc } from "../allocation.ts";
import type { Client } from "../client.ts";
import { Standard } from "../command-line.ts";
import { Ansi, File, State, Trait } from "../layout.ts";
import { readTerminal, writeTerminal } from "./terminal.ts";

export const EOF = -1;
export const BUFFER_SIZE = 4096;
/** The handle of a stream that is the screen or keyboard. */
export const TERMINAL = 0;

/** Those up to Append are in stdio.h. */
export const enum Flag {
  Read = 0x01,
  Write = 0x02,
  Binary = 0x04,
  /** The file's own pointer is not where the next transfer must be. */
  MustSeek = 0x10,
  End = 0x40,
  Error = 0x80,
  FullyBuffered = 0x100,
  LineBuffered = 0x200,
  Unbuffered = 0x400,
  Buffering = 0x700,
  OwnsBuffer = 0x800,
  Append = 0x8000,
  /** The buffer holds output, up to the pointer. */
  Writing = 0x10000,
  /** It passes everything to the stream whose address is in its Position. */
  Shared = 0x20000,
}

const SPARE_SIZE = 4;
const LONGEST_LINE = 256;

/** A FILE in guest memory. Its position is always that of the buffer, plus how far the pointer is into it. */
export class Stream {
  constructor(
    private readonly client: Client,
    readonly address: number,
  ) {}

  static standard(client: Client, index: number): Stream {
    return new Stream(client, client.get(State.Ansi) + Ansi.Files + index * File.Size);
  }

  get isOpen(): boolean {
    return this.is(Flag.Read | Flag.Write);
  }

  get position(): number {
    return this.get(File.Position) + this.get(File.Pointer) - this.get(File.Buffer);
  }

  /** The file's length, with what is waiting to be written. Undefined if it has none. */
  get extent(): number | undefined {
    if (this.isTerminal || !this.flush()) return undefined;
    return this.client.request(Swi.OS_Args, OsArgs.ReadExtent, this.get(File.Handle))?.[2];
  }

  get isTerminal(): boolean {
    return this.get(File.Handle) === TERMINAL;
  }

  /** Signed, as the counts are. */
  get(field: number): number {
    return this.client.memory.readWord(this.address + field) | 0;
  }

  set(field: number, value: number): void {
    this.client.memory.writeWord(this.address + field, value);
  }

  is(flags: number): boolean {
    return (this.get(File.Flags) & flags) !== 0;
  }

  change(set: number, clear = 0): void {
    this.set(File.Flags, (this.get(File.Flags) & ~clear) | set);
  }

  /** Gives the stream the caller's buffer, or with no address one of that size when it is first needed. */
  useBuffer(address: number, size: number): void {
    const { position } = this;
    if (this.is(Flag.OwnsBuffer)) free(this.client, this.get(File.Buffer));
    this.change(0, Flag.OwnsBuffer);
    this.set(File.Buffer, address);
    this.set(File.BufferSize, size);
    this.empty(position);
  }

  /** Writes what is waiting. Returns false if that failed. */
  flush(): boolean {
    if (this.is(Flag.Shared)) return this.target.flush();
    if (!this.is(Flag.Writing)) return true;
    const buffer = this.get(File.Buffer);
    const length = this.get(File.Pointer) - buffer;
    this.change(0, Flag.Writing);
    this.empty(this.get(File.Position));
    return length <= 0 || this.send(buffer, length);
  }

  seek(position: number): boolean {
    if (this.isTerminal || position < 0 || position >= 2 ** 31 || !this.flush()) return false;
    this.empty(position);
    this.change(Flag.MustSeek, Flag.End);
    return true;
  }

  /** The next byte, which stays unread; or EOF. */
  peek(): number {
    return this.available() > 0 ? this.client.memory.readByte(this.get(File.Pointer)) : EOF;
  }

  readByte(): number {
    const byte = this.peek();
    if (byte !== EOF) this.skip(1);
    return byte;
  }

  /** Reads up to and including a line feed. Returns how many bytes that was. */
  readLine(address: number): number {
    const { memory } = this.client;
    let done = 0;
    for (let ended = false; !ended && this.available() > 0; ) {
      const piece = memory.readBytes(this.get(File.Pointer), Math.min(this.get(File.InCount), LONGEST_LINE));
      const end = piece.indexOf(Ascii.LineFeed);
      ended = end >= 0;
      const length = ended ? end + 1 : piece.length;
      memory.writeBytes(address + done, piece.subarray(0, length));
      this.skip(length);
      done += length;
    }
    return done;
  }

  /** Returns how many bytes there were. */
  read(address: number, length: number): number {
    const { memory } = this.client;
    let done = 0;
    while (done < length) {
      const left = length - done;
      const direct = left >= BUFFER_SIZE && this.get(File.InCount) <= 0 && !this.isTerminal;
      if (direct) return this.startReading() ? done + this.readDirectly(address + done, left) : done;
      const count = Math.min(this.available(), left);
      if (count === 0) break;
      memory.writeBytes(address + done, memory.readBytes(this.get(File.Pointer), count));
      this.skip(count);
      done += count;
    }
    return done;
  }

  unread(byte: number): boolean {
    const { memory } = this.client;
    if (!this.is(Flag.Read) || !this.flush()) return false;
    const buffer = this.buffer();
    let count = Math.max(this.get(File.InCount), 0);
    if (this.get(File.Pointer) === buffer) {
      // What no longer fits will be read from the file again.
      if (count === this.get(File.BufferSize)) this.change(Flag.MustSeek);
      count = Math.min(count, this.get(File.BufferSize) - 1);
      memory.writeBytes(buffer + 1, memory.readBytes(buffer, count));
      this.set(File.Position, this.get(File.Position) - 1);
    } else this.set(File.Pointer, this.get(File.Pointer) - 1);
    memory.writeByte(this.get(File.Pointer), byte);
    this.set(File.InCount, count + 1);
    this.change(0, Flag.End);
    return true;
  }

  /** Returns false if it failed. */
  write(text: string): boolean {
    if (this.is(Flag.Shared)) return this.target.write(text);
    if (!this.is(Flag.Write)) return this.fail();
    if (this.isTerminal && this.is(Flag.Unbuffered)) {
      this.set(File.OutCount, 0);
      return writeTerminal(this.client, text, this.is(Flag.Binary)) || this.fail();
    }
    for (let done = 0; done < text.length; ) {
      if (!this.is(Flag.Writing)) this.startWriting();
      const pointer = this.get(File.Pointer);
      const room = Math.max(this.get(File.Buffer) + this.get(File.BufferSize) - pointer, 0);
      const piece = text.slice(done, done + room);
      this.client.memory.writeText(pointer, piece);
      this.set(File.Pointer, pointer + piece.length);
      // Only a fully buffered stream may let the putc macro work without the library.
      this.set(File.OutCount, this.is(Flag.FullyBuffered) ? room - piece.length : 0);
      done += piece.length;
      if (done === text.length) break;
      if (!this.flush()) return false;
      this.client.keepTime(piece.length);
    }
    return this.is(Flag.Unbuffered) || (this.is(Flag.LineBuffered) && text.includes("\n")) ? this.flush() : true;
  }

  /** Writes from guest memory. A long run goes straight to its file. */
  writeFrom(address: number, length: number): boolean {
    if (length < BUFFER_SIZE || this.isTerminal || !this.is(Flag.Write)) {
      return this.write(this.client.memory.readText(address, length));
    }
    if (!this.is(Flag.Writing)) this.startWriting();
    return this.flush() && this.send(address, length);
  }

  /** The stream that a shared one passes everything to. That is made to share no other, so there can be no loop. */
  private get target(): Stream {
    this.set(File.OutCount, 0);
    const target = new Stream(this.client, this.get(File.Position));
    target.change(0, Flag.Shared);
    return target;
  }

  private fail(): false {
    this.set(File.OutCount, 0);
    this.change(Flag.Error);
    return false;
  }

  private empty(position: number): void {
    this.set(File.Position, position);
    this.set(File.Pointer, this.get(File.Buffer));
    this.set(File.InCount, 0);
    this.set(File.OutCount, 0);
  }

  private skip(count: number): void {
    this.set(File.Pointer, this.get(File.Pointer) + count);
    this.set(File.InCount, this.get(File.InCount) - count);
  }

  /** Makes sure that there is one. When memory is short, a few bytes of the FILE serve. */
  private buffer(): number {
    const { client } = this;
    if (this.get(File.Buffer) !== 0 && this.get(File.BufferSize) > 0) return this.get(File.Buffer);
    const size = Math.max(this.get(File.BufferSize), SPARE_SIZE);
    // A module's stream may outlast its run as an application.
    const address = client.has(Trait.Module) ? allocateInRma(client, size) : malloc(client, size);
    this.useBuffer(address || this.address + File.Spare, address ? size : SPARE_SIZE);
    if (address) this.change(Flag.OwnsBuffer);
    return this.get(File.Buffer);
  }

  /** How many bytes the buffer has for reading, after filling it if need be. */
  private available(): number {
    const waiting = this.get(File.InCount);
    if (waiting > 0) return waiting;
    if (!this.startReading()) return 0;
    const buffer = this.buffer();
    const wanted = this.is(Flag.Unbuffered) && !this.isTerminal ? 1 : this.get(File.BufferSize);
    const count = this.receive(buffer, wanted);
    this.set(File.InCount, count ?? 0);
    if (count === 0) this.change(Flag.End);
    return count ?? 0;
  }

  private readDirectly(address: number, length: number): number {
    const count = this.receive(address, length);
    if (count === undefined) return 0;
    this.empty(this.position + count);
    if (count < length) this.change(Flag.End);
    return count;
  }

  private startReading(): boolean {
    this.set(File.InCount, 0);
    if (!this.is(Flag.Read)) return this.fail();
    if (!this.flush()) return false;
    this.empty(this.position);
    return true;
  }

  private startWriting(): void {
    if (this.get(File.InCount) > 0) this.change(Flag.MustSeek);
    this.empty(this.position);
    if (this.is(Flag.Append)) this.seek(this.extent ?? -1);
    this.buffer();
    this.change(Flag.Writing);
  }

  /** Moves the file's own pointer to the buffer's position, if it is elsewhere. */
  private catchUp(): boolean {
    if (!this.is(Flag.MustSeek)) return true;
    const moved = this.client.request(Swi.OS_Args, OsArgs.SetPointer, this.get(File.Handle), this.get(File.Position));
    if (moved) this.change(0, Flag.MustSeek);
    return moved !== undefined;
  }

  /** Undefined after an error or Escape. */
  private receive(address: number, length: number): number | undefined {
    const { client } = this;
    client.keepTime(0);
    if (this.isTerminal) {
      const output = Stream.standard(client, Standard.Output);
      if (output.isTerminal) output.flush();
      const text = readTerminal(client, Math.min(length, LONGEST_LINE), this.is(Flag.Binary));
      client.memory.writeText(address, text ?? "");
      return text?.length;
    }
    // Moving the pointer past the end would lengthen the file.
    if (this.is(Flag.MustSeek) && this.get(File.Position) > (this.extent ?? Infinity)) return 0;
    const results = this.catchUp() && client.request(Swi.OS_GBPB, OsGbpb.Read, this.get(File.Handle), address, length);
    if (results) return length - results[3];
    this.fail();
    return undefined;
  }

  private send(address: number, length: number): boolean {
    const { client } = this;
    const sent = this.isTerminal
      ? writeTerminal(client, client.memory.readText(address, length), this.is(Flag.Binary))
      : this.catchUp() && client.request(Swi.OS_GBPB, OsGbpb.Write, this.get(File.Handle), address, length);
    if (!sent) return this.fail();
    this.set(File.Position, this.get(File.Position) + length);
    return true;
  }
}

import type { Kernel } from "../../kernel/kernel.ts";
import { Frame } from "../../vectors/frame.ts";
import { Event, Vector } from "../../vectors/numbers.ts";
import { BLOCK_BIT, type RingBuffer } from "./ring-buffer.ts";

export const enum BufferNumber {
  Keyboard = 0,
  SerialInput = 1,
  SerialOutput = 2,
  Printer = 3,
  Mouse = 9,
}

/** Buffers 4 to 8 were the BBC Micro's sound and speech queues. They exist, but nothing reads them. */
const CAPACITIES = [255, 255, 191, 1023, 3, 3, 3, 3, 3, 63];

export const BUFFER_COUNT = CAPACITIES.length;

export function isInputBuffer(buffer: number): boolean {
  return buffer <= BufferNumber.SerialInput || buffer === BufferNumber.Mouse;
}

/** What a device that holds input back needs to know about its buffer. */
export interface BufferFeeder {
  /** Somebody has looked, and found nothing. */
  foundEmpty(): void;
  purged(discarded: readonly number[]): void;
}

/** The system buffers. Every operation goes down InsV, RemV or CnpV, of which this is the default owner. */
export class Buffers {
  keyboardFeeder?: BufferFeeder;
  /** The Buffer Manager's buffers, by handle. */
  readonly managed = new Map<number, RingBuffer>();
  private readonly contents: number[][] = CAPACITIES.map(() => []);

  constructor(private readonly kernel: Pick<Kernel, "vectors" | "events">) {
    const ownerOf = ({ r }: Frame): RingBuffer | this => this.managed.get(r[1] & ~BLOCK_BIT) ?? this;
    kernel.vectors.setDefault(Vector.InsV, (frame) => ownerOf(frame).onInsert(frame));
    kernel.vectors.setDefault(Vector.RemV, (frame) => ownerOf(frame).onRemove(frame));
    kernel.vectors.setDefault(Vector.CnpV, (frame) => ownerOf(frame).onCountOrPurge(frame));
  }

  /** What the buffer itself holds, without the vectors' knowing. */
  held(buffer: BufferNumber): number {
    return this.contents[buffer].length;
  }

  room(buffer: BufferNumber): number {
    return CAPACITIES[buffer] - this.held(buffer);
  }

  /** Returns false if the buffer was full. */
  insert(buffer: number, byte: number): boolean {
    return !this.call(Vector.InsV, Frame.of(byte & 0xff, buffer)).flags.c;
  }

  /** For a port with nothing plugged in: the oldest byte goes out to make room, so that printing never hangs. */
  transmit(buffer: BufferNumber, byte: number): void {
    if (this.room(buffer) === 0) this.remove(buffer);
    this.insert(buffer, byte);
  }

  remove(buffer: number): number | undefined {
    const { r, flags } = this.call(Vector.RemV, Frame.of(0, buffer));
    return flags.c ? undefined : r[2] & 0xff;
  }

  examine(buffer: number): number | undefined {
    const { r, flags } = this.call(Vector.RemV, Frame.of(0, buffer), { v: true });
    return flags.c ? undefined : r[2] & 0xff;
  }

  count(buffer: number, what: "entries" | "spaces"): number {
    const { r } = this.call(Vector.CnpV, Frame.of(0, buffer), { c: what === "spaces" });
    return (r[1] & 0xff) | (r[2] << 8);
  }

  purge(buffer: number): void {
    this.call(Vector.CnpV, Frame.of(0, buffer), { v: true });
  }

  private call(vector: number, frame: Frame, flags?: Partial<Frame["flags"]>): Frame {
    Object.assign(frame.flags, flags);
    this.kernel.vectors.call(vector, frame);
    return frame;
  }

  /** This and the two below are what InsV, RemV and CnpV do for a system buffer. */
  onInsert({ r, flags }: Frame): void {
    const buffer = r[1];
    const byte = r[0] & 0xff;
    flags.c = buffer >= BUFFER_COUNT || this.room(buffer) === 0;
    if (!flags.c) this.contents[buffer].push(byte);
    else if (buffer <= BufferNumber.SerialInput) this.kernel.events.generate(Event.InputBufferFull, buffer, byte);
  }

  onRemove({ r, flags }: Frame): void {
    const buffer = r[1];
    const examining = flags.v;
    flags.v = false;
    const bytes = this.lookAt(buffer);
    flags.c = bytes.length === 0;
    if (flags.c) return;
    r[0] = r[2] = bytes[0];
    if (examining) return;
    bytes.shift();
    if (bytes.length === 0 && !isInputBuffer(buffer)) this.kernel.events.generate(Event.OutputBufferEmpty, buffer);
  }

  onCountOrPurge({ r, flags }: Frame): void {
    const buffer = r[1];
    const purging = flags.v;
    flags.v = false;
    if (purging) {
      const discarded = this.contents[buffer]?.splice(0);
      if (buffer === BufferNumber.Keyboard) this.keyboardFeeder?.purged(discarded);
      return;
    }
    const entries = this.lookAt(buffer).length;
    const count = flags.c ? (CAPACITIES[buffer] ?? 0) - entries : entries;
    r[1] = count & 0xff;
    r[2] = count >> 8;
  }

  private lookAt(buffer: number): number[] {
    const bytes = this.contents[buffer] ?? [];
    if (buffer === BufferNumber.Keyboard && bytes.length === 0) this.keyboardFeeder?.foundEmpty();
    return bytes;
  }
}

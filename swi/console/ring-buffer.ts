import type { Kernel } from "../../kernel/kernel.ts";
import { UpCall } from "../../kernel/numbers/up-calls.ts";
import type { RegisterCall } from "../../kernel/os.ts";
import { Frame } from "../../vectors/frame.ts";
import { Event, Vector } from "../../vectors/numbers.ts";
import type { GuestRoutine } from "../../vectors/routine.ts";

/** Set in a handle, it says that R2 and R3 describe a block. */
export const BLOCK_BIT = 0x80000000;

const enum BufferFlag {
  Awake = 1 << 0,
  EventWhenEmpty = 1 << 1,
  EventWhenFull = 1 << 2,
  ThresholdUpCalls = 1 << 3,
}

/** The driver that Buffer_LinkDevice has attached. */
interface BufferDevice {
  readonly wake?: GuestRoutine;
  readonly detach?: GuestRoutine;
  readonly privateWord: number;
}

type Parts = Pick<Kernel, "memory" | "events" | "vectors" | "processor">;

/** Gives a caller the byte that it asked of a buffer, in R2, or sets carry if there was none. */
export function returnByte({ r, flags }: RegisterCall, byte: number | undefined): void {
  flags.c = byte === undefined;
  if (byte !== undefined) r[2] = byte;
}

/** One of the Buffer Manager's buffers, in guest memory. It holds a byte less than its size. */
export class RingBuffer {
  insertIndex = 0;
  removeIndex = 0;
  threshold = 0;
  device?: BufferDevice;

  constructor(
    private readonly parts: Parts,
    readonly handle: number,
    public flags: number,
    readonly start: number,
    readonly size: number,
  ) {}

  get used(): number {
    return (this.insertIndex - this.removeIndex + this.size) % this.size;
  }

  get free(): number {
    return this.size - 1 - this.used;
  }

  onInsert(frame: Frame): void {
    if (frame.r[1] & BLOCK_BIT) this.insertBlock(frame);
    else frame.flags.c = !this.insertByte(frame.r[0]);
  }

  onRemove(frame: Frame): void {
    const { r, flags } = frame;
    const examining = flags.v;
    flags.v = false;
    if (r[1] & BLOCK_BIT) {
      this.takeBlock(frame, examining);
      return;
    }
    const byte = this.takeByte(examining);
    returnByte(frame, byte);
    if (byte !== undefined) r[0] = byte;
  }

  onCountOrPurge({ r, flags }: Frame): void {
    const count = flags.c ? this.free : this.used;
    if (flags.v) this.purge();
    else r.set([count & 0xff, count >> 8], 1);
    flags.v = false;
  }

  /** Returns false if there was no room. */
  insertByte(byte: number): boolean {
    const inserted = this.insert(Uint8Array.of(byte).subarray(0, this.free));
    if (inserted === 0) this.reportFull(this.handle, byte & 0xff);
    return inserted > 0;
  }

  /** R2 and R3 describe the block, and come back describing what is left of it. */
  insertBlock({ r, flags }: Frame): void {
    const inserted = this.insert(this.parts.memory.readBytes(r[2], Math.min(r[3], this.free)));
    r[2] += inserted;
    r[3] -= inserted;
    flags.c = r[3] > 0;
    if (flags.c) this.reportFull(this.handle | BLOCK_BIT, r[2], r[3]);
  }

  takeByte(examining: boolean): number | undefined {
    const [byte] = this.peek(1);
    if (!examining && byte !== undefined) this.discard(1);
    return byte;
  }

  takeBlock({ r, flags }: Frame, examining: boolean): void {
    const bytes = this.peek(r[3]);
    this.parts.memory.writeBytes(r[2], bytes);
    r[2] += bytes.length;
    r[3] -= bytes.length;
    flags.c = r[3] > 0;
    if (!examining) this.discard(bytes.length);
  }

  discard(count: number): void {
    if (count === 0) return;
    const before = this.free;
    this.removeIndex = (this.removeIndex + count) % this.size;
    if (before < this.threshold && this.free >= this.threshold) this.warn(UpCall.BufferEmptying, -1);
    if (this.used > 0) return;
    this.flags &= ~BufferFlag.Awake;
    if (this.flags & BufferFlag.EventWhenEmpty) this.parts.events.generate(Event.OutputBufferEmpty, this.handle);
  }

  purge(): void {
    this.insertIndex = 0;
    this.removeIndex = 0;
  }

  /** A change of owner leaves the buffer empty and dormant. */
  link(device: BufferDevice | undefined): void {
    this.device = device;
    this.purge();
    this.flags &= ~BufferFlag.Awake;
  }

  callDevice(routine: GuestRoutine): Frame {
    const frame = Frame.of(this.handle);
    frame.r[8] = this.device?.privateWord ?? 0;
    this.parts.processor.call(routine, frame);
    return frame;
  }

  private peek(most: number): Uint8Array {
    const { memory } = this.parts;
    const bytes = new Uint8Array(Math.min(most, this.used));
    const untilEnd = Math.min(bytes.length, this.size - this.removeIndex);
    bytes.set(memory.readBytes(this.start + this.removeIndex, untilEnd));
    bytes.set(memory.readBytes(this.start, bytes.length - untilEnd), untilEnd);
    return bytes;
  }

  private insert(bytes: Uint8Array): number {
    if (bytes.length === 0) return 0;
    const before = this.free;
    const untilEnd = this.size - this.insertIndex;
    this.parts.memory.writeBytes(this.start + this.insertIndex, bytes.subarray(0, untilEnd));
    this.parts.memory.writeBytes(this.start, bytes.subarray(untilEnd));
    this.insertIndex = (this.insertIndex + bytes.length) % this.size;
    if (before >= this.threshold && this.free < this.threshold) this.warn(UpCall.BufferFilling, 0);
    if (!(this.flags & BufferFlag.Awake)) {
      this.flags |= BufferFlag.Awake;
      if (this.device?.wake) this.callDevice(this.device.wake);
    }
    return bytes.length;
  }

  private reportFull(...parameters: number[]): void {
    if (this.flags & BufferFlag.EventWhenFull) this.parts.events.generate(Event.InputBufferFull, ...parameters);
  }

  private warn(upCall: UpCall, direction: number): void {
    if (!(this.flags & BufferFlag.ThresholdUpCalls)) return;
    this.parts.vectors.call(Vector.UpCallV, Frame.of(upCall, this.handle, direction));
  }
}

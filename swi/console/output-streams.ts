import type { Kernel } from "../../kernel/kernel.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Frame } from "../../vectors/frame.ts";
import { Vector } from "../../vectors/numbers.ts";
import type { Vdu } from "../vdu/index.ts";
import { BufferNumber, type Buffers } from "./buffers.ts";
import type { StatusVariables } from "./status-variables.ts";
import type { StreamFiles } from "./stream-files.ts";

/** The bits of *FX 3. */
const enum Stream {
  Serial = 1 << 0,
  NoVdu = 1 << 1,
  NoPrinter = 1 << 2,
  PrinterAlways = 1 << 3,
  NoSpool = 1 << 4,
  VduExtension = 1 << 5,
  PrinterByVdu1Only = 1 << 6,
}

const enum PrinterType {
  Sink = 0,
  Serial = 2,
}

export const NO_IGNORE_BIT = 0x80;
/** Long strings are written in pieces of this size, with interrupts between. */
const PIECE = 4096;
const WORK_PER_CHARACTER = 20;

/** VDU 2 copies text and cursor movements to the printer, but no other control codes. */
function isPrintable(byte: number): boolean {
  return byte >= Ascii.Space ? byte !== Ascii.Delete : byte >= Ascii.Backspace && byte <= Ascii.Return;
}

/** Sends characters down WrchV and, as its default owner, on to the screen, printer, serial port and files. */
export class OutputStreams {
  /** Set by VDU 2. */
  printing = false;

  constructor(
    private readonly kernel: Pick<Kernel, "vectors" | "scheduler">,
    private readonly variables: StatusVariables,
    private readonly buffers: Buffers,
    private readonly files: StreamFiles,
    private readonly vdu: Vdu,
  ) {
    kernel.vectors.setDefault(Vector.WrchV, ({ r }) => this.distribute(r[0] & 0xff));
  }

  /** `registers` are the caller's, which a claimant of WrchV sees. */
  writeByte(byte: number, registers?: Uint32Array): void {
    if (this.direct) {
      this.vdu.write(byte & 0xff);
      return;
    }
    const frame = new Frame();
    if (registers) frame.r.set(registers);
    frame.r[0] = byte;
    this.kernel.vectors.call(Vector.WrchV, frame);
  }

  write(text: string, registers?: Uint32Array): void {
    for (let start = 0; start < text.length; start += PIECE) {
      if (start > 0) this.kernel.scheduler.poll(PIECE * WORK_PER_CHARACTER);
      const piece = text.length > PIECE ? text.slice(start, start + PIECE) : text;
      // VDU 2 in the text would divert what follows it.
      if (this.direct && !piece.includes("\x02")) this.vdu.writeText(piece);
      else for (let index = 0; index < piece.length; index++) this.writeByte(piece.charCodeAt(index), registers);
    }
  }

  /** Sends a byte to the printer, whatever the streams and the ignore character. */
  print(byte: number): void {
    const type = this.variables.get(ByteVariable.PrinterType);
    if (type === PrinterType.Sink) return;
    this.buffers.transmit(type === PrinterType.Serial ? BufferNumber.SerialOutput : BufferNumber.Printer, byte);
  }

  printByVdu1(byte: number): void {
    if (this.printing && !(this.variables.get(ByteVariable.OutputStreams) & Stream.NoPrinter)) this.print(byte);
  }

  /** True while the VDU driver is the only one who would see a character. */
  get direct(): boolean {
    const { variables } = this;
    const diversions =
      variables.get(ByteVariable.OutputStreams) |
      variables.get(ByteVariable.SpoolHandle) |
      variables.get(ByteVariable.RedirectedOutput);
    return diversions === 0 && !this.printing && !this.kernel.vectors.isClaimed(Vector.WrchV);
  }

  private distribute(byte: number): void {
    const { variables, files } = this;
    if (files.write(ByteVariable.RedirectedOutput, byte)) return;
    const streams = variables.get(ByteVariable.OutputStreams);
    const forPrinter = this.display(byte, streams) || streams & Stream.PrinterAlways;
    if (forPrinter && !(streams & (Stream.NoPrinter | Stream.PrinterByVdu1Only)) && !this.ignores(byte)) {
      this.print(byte);
    }
    if (streams & Stream.Serial) this.buffers.transmit(BufferNumber.SerialOutput, byte);
    if (!(streams & Stream.NoSpool)) files.write(ByteVariable.SpoolHandle, byte);
  }

  /** Returns whether the VDU driver, or its stand-in, wants the byte printed too. */
  private display(byte: number, streams: number): boolean {
    if (streams & Stream.NoVdu) return false;
    if (streams & Stream.VduExtension) {
      const frame = Frame.of(byte);
      this.kernel.vectors.call(Vector.VDUXV, frame);
      return frame.flags.c;
    }
    const isParameter = this.vdu.queued > 0;
    this.vdu.write(byte);
    return this.printing && !isParameter && isPrintable(byte);
  }

  private ignores(byte: number): boolean {
    const { variables } = this;
    return (
      byte === variables.get(ByteVariable.PrinterIgnore) && !(variables.get(ByteVariable.NoIgnore) & NO_IGNORE_BIT)
    );
  }
}

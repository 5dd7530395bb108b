import type { PhysicalMemory } from "../../../arm/physical-memory.ts";
import type { ApplicationSpace } from "../../../kernel/address-space.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { wordAligned } from "../../../kernel/words.ts";
import { type ErrorName, fail } from "../errors.ts";

/** Where BASIC keeps things below the program. They are where Acorn's are, since machine code looks for them. */
export const enum Place {
  /** The string accumulator, and the buffer for the system's errors. */
  Accumulator = 0x8100,
  InputLine = 0x8200,
  Tokenised = 0x8300,
  /** A list of variables for each first character, from this address plus four times its code. */
  VariableLists = 0x8400,
  Count = 0x85f8,
  Width = 0x85fc,
  /** @%, then A% to Z%. */
  StaticIntegers = 0x8600,
  Page = 0x866c,
  Top = 0x8670,
  HeapTop = 0x8674,
  Lomem = 0x8678,
  Himem = 0x867c,
  EscapeWord = 0x8690,
  TraceFlags = 0x8698,
  MemoryLimit = 0x86ac,
  /** What R8 holds for machine code. */
  Base = 0x8700,
  /** Stands in for an unknown variable during the assembler's first pass. */
  Spare = 0x8710,
  /** What compiled code keeps in memory, so that WebAssembly can reach it. */
  StackPointer = 0x8720,
  StackLimit = 0x8724,
  Fuel = 0x8728,
  Position = 0x872c,
  ResultType = 0x8730,
  CodeEnd = 0x8734,
  ResultNumber = 0x8738,
  /** A bit for each procedure or function that has been called. */
  CalledFlags = 0x8740,
  ErrorBuffer = 0x8800,
  /** Every character in order, so that CHR$ need not make a string. */
  Characters = 0x8900,
  Output = 0x8a00,
  /** Where `$address` is gathered on its way to being a JavaScript string. */
  FetchedText = 0x8b00,
  /** From here to the page are the strings that a statement builds on its way. */
  StringBuffers = 0x8c00,
  DefaultPage = 0x8f00,
}

/** The bytes kept free between the heap and the stack, for the stack that machine code and interrupts use. */
export const STACK_MARGIN = 512;

/** Calling into Node costs more than gathering this many characters does. */
const LONGEST_SHORT_TEXT = 12;

export function staticInteger(letter: string): number {
  return Place.StaticIntegers + 4 * (letter.charCodeAt(0) - "@".charCodeAt(0));
}

/**
 * One BASIC's application space: the program from PAGE to TOP, a heap that rises from LOMEM and a stack that falls
 * from HIMEM. The space is contiguous in RAM, so these views reach it by logical address without the MMU.
 */
export class Workspace {
  readonly bytes: Buffer;
  readonly words: Int32Array;
  readonly view: DataView;
  page: number = Place.DefaultPage;
  top = 0;
  lomem = 0;
  himem = 0;
  /** Above HIMEM when libraries are installed. */
  limit = 0;
  private heapEnd = 0;

  constructor(
    private readonly ram: PhysicalMemory,
    private readonly space: ApplicationSpace,
    limit: number,
  ) {
    const start = ram.bytes.byteOffset + space.physical - Address.Application;
    const size = Address.Application + space.capacity;
    this.bytes = Buffer.from(ram.bytes.buffer, start, size);
    this.words = new Int32Array(ram.bytes.buffer, start, size / 4);
    this.view = new DataView(ram.bytes.buffer, start, size);
    this.limit = this.himem = Math.min(limit, this.mappedEnd) & ~3;
    this.bytes.fill(0, Place.Accumulator, Place.DefaultPage);
    for (let code = 0; code < 256; code++) this.bytes[Place.Characters + code] = code;
    this.sp = this.himem >> 2;
    // Code that an earlier program ran here may still be compiled.
    this.codeEnd = ram.mayHoldCode(space.physical, space.capacity) ? size : Address.Application;
  }

  get mappedEnd(): number {
    return Address.Application + this.space.size;
  }

  get heapTop(): number {
    return this.heapEnd;
  }

  set heapTop(address: number) {
    this.heapEnd = address;
    this.words[Place.StackLimit >> 2] = (address + STACK_MARGIN) >> 2;
  }

  /** The stack pointer, as an index of `words`. */
  get sp(): number {
    return this.words[Place.StackPointer >> 2];
  }

  set sp(index: number) {
    this.words[Place.StackPointer >> 2] = index;
  }

  /** The lowest that `sp` may go. */
  get stackLimit(): number {
    return this.words[Place.StackLimit >> 2];
  }

  /** No ARM code has been compiled from this address up, so a write there need not be reported. */
  get codeEnd(): number {
    return this.words[Place.CodeEnd >> 2];
  }

  private set codeEnd(address: number) {
    this.words[Place.CodeEnd >> 2] = address;
  }

  get memory(): WebAssembly.Memory {
    return this.ram.memory;
  }

  /** The bytes that the heap and the stack may still take between them. */
  get free(): number {
    return 4 * (this.sp - this.stackLimit);
  }

  allocate(size: number, whenFull: ErrorName = "noRoom"): number {
    if (size > this.free) fail(whenFull);
    const address = this.heapEnd;
    this.heapTop = address + wordAligned(size);
    return address;
  }

  /** The ARM's compiler is about to take the word at this physical address. */
  noteCode(physical: number): void {
    const offset = physical - this.space.physical;
    if (offset < 0 || offset >= this.space.capacity) return;
    this.codeEnd = Math.max(this.codeEnd, Address.Application + offset + 4);
  }

  /** Copies in something that may be run as machine code. */
  place(address: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, address);
    this.ram.noteWrite(this.space.physical + address - Address.Application, bytes.length);
  }

  readText(address: number, length: number): string {
    const { bytes } = this;
    const end = address + length;
    if (length > LONGEST_SHORT_TEXT) return bytes.toString("latin1", address, end);
    let text = "";
    let at = address;
    for (; at + 4 <= end; at += 4) text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
    for (; at < end; at++) text += String.fromCharCode(bytes[at]);
    return text;
  }

  writeText(address: number, text: string): void {
    const { bytes } = this;
    for (let index = 0; index < text.length; index++) bytes[address + index] = text.charCodeAt(index);
  }
}

import type { Mmu } from "../arm/mmu.ts";
import type { PhysicalMemory } from "../arm/physical-memory.ts";
import { hex8 } from "../arm/text/hex.ts";
import { toAcorn } from "../arm/text/latin1.ts";
import { dataAbort, ERROR_TEXT_LIMIT, OsError } from "./errors.ts";
import { Address, PAGE_SIZE } from "./memory-map.ts";
import type { Memory, Terminator } from "./os.ts";

const PAGE_MASK = PAGE_SIZE - 1;

/** Bit n is set if control code n ends the string. */
const TERMINATORS: Record<Terminator, number> = { control: -1, line: (1 << 0) | (1 << 10) | (1 << 13), zero: 1 };

/** The bytes of a string of Acorn codes. */
export function bytesOf(acorn: string): Uint8Array {
  return Buffer.from(acorn, "latin1");
}

/** The string of Acorn codes that these bytes are. */
export function textOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** Guest memory as a SWI sees it: through the MMU, with a supervisor's rights. */
export class GuestMemory implements Memory {
  private readonly bytes: Buffer;

  constructor(
    private readonly ram: PhysicalMemory,
    private readonly mmu: Mmu,
    private readonly callerAddress: () => number,
  ) {
    this.bytes = Buffer.from(ram.bytes.buffer, ram.bytes.byteOffset, ram.size);
  }

  /** The physical address, or the error for an abort. After writing there, tell `ram.noteWrite`. */
  translate(address: number, write: boolean): number {
    const physical = this.tryTranslate(address >>> 0, write);
    if (physical >= 0) return physical;
    throw dataAbort(this.callerAddress(), `A system call could not ${write ? "write to" : "read"} &${hex8(address)}.`);
  }

  isAccessible(address: number, length: number, write = false): boolean {
    for (let page = address - (address & PAGE_MASK); page < address + length; page += PAGE_SIZE) {
      if (page > 0xffffffff || this.tryTranslate(page, write) < 0) return false;
    }
    return true;
  }

  /** Throws the abort that touching this range would, before anything is changed or allocated for it. */
  check(address: number, length: number, write: boolean): void {
    for (let done = 0; done < length; done += PAGE_SIZE - ((address + done) & PAGE_MASK)) {
      this.translate(address + done, write);
    }
  }

  readByte(address: number): number {
    return this.bytes[this.translate(address, false)];
  }

  writeByte(address: number, value: number): void {
    const physical = this.translate(address, true);
    this.bytes[physical] = value;
    this.ram.noteWrite(physical, 1);
  }

  readWord(address: number): number {
    if ((address & PAGE_MASK) <= PAGE_SIZE - 4) return this.ram.view.getUint32(this.translate(address, false), true);
    return new DataView(this.readBytes(address, 4).buffer).getUint32(0, true);
  }

  writeWord(address: number, value: number): void {
    if ((address & PAGE_MASK) > PAGE_SIZE - 4) {
      this.writeBytes(address, [value, value >>> 8, value >>> 16, value >>> 24]);
      return;
    }
    const physical = this.translate(address, true);
    this.ram.view.setUint32(physical, value, true);
    this.ram.noteWrite(physical, 4);
  }

  readBytes(address: number, length: number): Uint8Array {
    this.check(address, length, false);
    const copy = new Uint8Array(Math.max(length, 0));
    this.eachRun(address, length, false, (physical, offset, size) =>
      copy.set(this.ram.bytes.subarray(physical, physical + size), offset),
    );
    return copy;
  }

  writeBytes(address: number, bytes: ArrayLike<number>): void {
    const source = bytes instanceof Uint8Array ? bytes : Uint8Array.from(bytes);
    this.eachRun(address, source.length, true, (physical, offset, size) =>
      this.bytes.set(size === source.length ? source : source.subarray(offset, offset + size), physical),
    );
  }

  fill(address: number, length: number, byte: number): void {
    this.eachRun(address, length, true, (physical, _, size) => this.ram.bytes.fill(byte, physical, physical + size));
  }

  readText(address: number, length: number): string {
    this.check(address, length, false);
    let text = "";
    this.eachRun(address, length, false, (physical, _, size) => {
      text += this.bytes.toString("latin1", physical, physical + size);
    });
    return text;
  }

  writeText(address: number, acorn: string): void {
    this.eachRun(address, acorn.length, true, (physical, offset, size) => {
      for (let index = 0; index < size; index++) this.bytes[physical + index] = acorn.charCodeAt(offset + index);
    });
  }

  readString(address: number, terminator: Terminator = "control"): string {
    const { bytes } = this;
    const ends = TERMINATORS[terminator];
    let text = "";
    for (;;) {
      const start = this.translate(address + text.length, false);
      const pageEnd = (start | PAGE_MASK) + 1;
      let end = start;
      while (end < pageEnd && (bytes[end] >= 32 || ((ends >>> bytes[end]) & 1) === 0)) end++;
      text += bytes.toString("latin1", start, end);
      if (end < pageEnd) return text;
      if (text.length > this.ram.size) throw dataAbort(this.callerAddress(), "A string has no end.");
    }
  }

  writeString(address: number, text: string): number {
    const acorn = toAcorn(text);
    this.writeText(address, `${acorn}\0`);
    return address + acorn.length;
  }

  /** The error in the block at this address. */
  readError(address: number): OsError {
    return new OsError(this.readWord(address), this.readString(address + 4, "zero").slice(0, ERROR_TEXT_LIMIT), {
      address,
    });
  }

  writeError(address: number, error: OsError): void {
    this.writeWord(address, error.number);
    this.writeText(address + 4, `${toAcorn(error.message).slice(0, ERROR_TEXT_LIMIT)}\0`);
  }

  private tryTranslate(address: number, write: boolean): number {
    // The MMU lets a supervisor write to these, but a SWI that did so would be following a wild pointer.
    const vital = address < Address.SharedWorkspace || (address >= Address.Level2Tables && address < Address.HighAreas);
    return write && vital ? -1 : this.mmu.translate(address, write, false);
  }

  private eachRun(
    address: number,
    length: number,
    write: boolean,
    visit: (physical: number, offset: number, size: number) => void,
  ): void {
    if (write) this.check(address, length, true);
    for (let offset = 0; offset < length; ) {
      const physical = this.translate(address + offset, write);
      const size = Math.min(length - offset, PAGE_SIZE - (physical & PAGE_MASK));
      visit(physical, offset, size);
      if (write) this.ram.noteWrite(physical, size);
      offset += size;
    }
  }
}

import { hex8 } from "../../../arm/text/hex.ts";
import { dataAbort } from "../../../kernel/errors.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Address, PAGE_SIZE } from "../../../kernel/memory-map.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { fail } from "../errors.ts";
import { truncate } from "../numbers/arithmetic.ts";
import { bytesOfReal, REAL_SIZE, readReal, realFromBytes, writeReal } from "../numbers/real.ts";
import { CR } from "../program/tokens.ts";
import { concatenate, MAX_STRING_LENGTH } from "./string-functions.ts";
import type { Strings } from "./strings.ts";
import { Kind } from "./variables.ts";
import { Place, type Workspace } from "./workspace.ts";

const RESULT_ENDS = [Ascii.Null, Ascii.LineFeed, Ascii.Return];

/** Anything that can be assigned to, by its kind and address. Indirection goes through the MMU, with the program's rights. */
export class Storage {
  constructor(
    private readonly kernel: Pick<Kernel, "ram" | "mmu" | "cpu">,
    private readonly space: Workspace,
    private readonly strings: Strings,
  ) {}

  readByte(address: number): number {
    return this.kernel.ram.bytes[this.translate(address, false)];
  }

  writeByte(address: number, value: number): void {
    const { ram } = this.kernel;
    const physical = this.translate(address, true);
    ram.bytes[physical] = value;
    ram.noteWrite(physical, 1);
  }

  readWord(address: number): number {
    if (straddlesPages(address)) return Buffer.from(this.readBytes(address, 4)).readInt32LE();
    return this.kernel.ram.view.getInt32(this.translate(address, false), true);
  }

  writeWord(address: number, value: number): void {
    if (straddlesPages(address)) {
      this.writeBytes(address, [value, value >> 8, value >> 16, value >> 24]);
      return;
    }
    const { ram } = this.kernel;
    const physical = this.translate(address, true);
    ram.view.setInt32(physical, value, true);
    ram.noteWrite(physical, 4);
  }

  readBytes(address: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let index = 0; index < length; index++) bytes[index] = this.readByte(address + index);
    return bytes;
  }

  writeBytes(address: number, bytes: ArrayLike<number>): void {
    for (let index = 0; index < bytes.length; index++) this.writeByte(address + index, bytes[index]);
  }

  /** Copies `$address`, which runs up to a CR, into the workspace. Returns its length: 0 with no CR in reach. */
  fetchText(address: number, target: number): number {
    const { bytes } = this.space;
    const isDirect = this.isInHeap(address, Address.Application);
    for (let length = 0; length <= MAX_STRING_LENGTH; length++) {
      const code = isDirect ? bytes[address + length] : this.readByte(address + length);
      if (code === CR) return length;
      bytes[target + length] = code;
    }
    return 0;
  }

  readText(address: number): string {
    return this.space.readText(Place.FetchedText, this.fetchText(address, Place.FetchedText));
  }

  /** A string that a SWI has returned, which ends at a NUL, LF or CR. */
  readResult(address: number): string {
    let text = "";
    for (let code = this.readByte(address); !RESULT_ENDS.includes(code); code = this.readByte(address + text.length)) {
      text = concatenate(text, String.fromCharCode(code));
    }
    return text;
  }

  writeText(address: number, text: string): void {
    if (address >= 0 && address < Address.Application) fail("stringAddressTooLow");
    const { space } = this;
    if (this.isInHeap(address, space.codeEnd)) {
      space.writeText(address, text);
      space.bytes[address + text.length] = CR;
      return;
    }
    for (let index = 0; index < text.length; index++) this.writeByte(address + index, text.charCodeAt(index));
    this.writeByte(address + text.length, CR);
  }

  /** The value of a whole array is the address of its block. */
  loadNumber(kind: Kind, address: number): number {
    if (kind === Kind.Real) return readReal(this.space.view, address);
    if (kind === Kind.Float) return realFromBytes(this.readBytes(address, REAL_SIZE));
    return kind === Kind.Byte ? this.readByte(address) : this.readWord(address);
  }

  storeNumber(kind: Kind, address: number, value: number): void {
    if (kind === Kind.Real) writeReal(this.space.view, address, value);
    else if (kind === Kind.Float) this.writeBytes(address, bytesOfReal(value));
    else if (kind === Kind.Byte) this.writeByte(address, truncate(value));
    else this.writeWord(address, truncate(value));
  }

  loadString(kind: Kind, address: number): string {
    return kind === Kind.String ? this.strings.read(address) : this.readText(address);
  }

  storeString(kind: Kind, address: number, text: string): void {
    if (kind === Kind.String) this.strings.assign(address, text);
    else this.writeText(address, text);
  }

  /** Whether the longest string would lie within the heap, where it need not go through the MMU. */
  private isInHeap(address: number, lowest: number): boolean {
    return address >= lowest && address + MAX_STRING_LENGTH < 4 * this.space.stackLimit;
  }

  private translate(address: number, write: boolean): number {
    const physical = this.kernel.mmu.translate(address >>> 0, write, true);
    return physical >= 0 ? physical : this.abort(address, write);
  }

  private abort(address: number, write: boolean): never {
    throw dataAbort(this.kernel.cpu.r[15], `BASIC could not ${write ? "write to" : "read"} &${hex8(address)}.`);
  }
}

function straddlesPages(address: number): boolean {
  return (address & (PAGE_SIZE - 1)) > PAGE_SIZE - 4;
}

export function holdsString(kind: Kind): boolean {
  return kind === Kind.String || kind === Kind.Text;
}

export function holdsReal(kind: Kind): boolean {
  return kind === Kind.Real || kind === Kind.Float;
}

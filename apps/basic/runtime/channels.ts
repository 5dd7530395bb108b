import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { OsGbpb } from "../../../kernel/numbers/filing.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { fail } from "../errors.ts";
import { round } from "../numbers/arithmetic.ts";
import { bytesOfReal, REAL_SIZE, realFromBytes } from "../numbers/real.ts";
import { CR } from "../program/tokens.ts";
import { ValueType } from "./execution.ts";
import { MAX_STRING_LENGTH } from "./string-functions.ts";
import type { System } from "./system.ts";

/** The byte that PRINT# puts before each value. Any other is read as an integer's, or from &80 up as a real's. */
const enum Marker {
  String = 0x00,
  Integer = 0x40,
  Real = 0x80,
  /** Written by BASIC VI. */
  Double = 0x88,
}

/** Reading and writing open files. */
export class Channels {
  constructor(private readonly system: System) {}

  get(handle: number): number {
    return this.system.swi(Swi.OS_BGet, 0, handle)[0] & 0xff;
  }

  put(handle: number, byte: number): void {
    this.system.swi(Swi.OS_BPut, byte & 0xff, handle);
  }

  /** GET$# */
  getLine(handle: number): string {
    let text = "";
    while (text.length < MAX_STRING_LENGTH) {
      const code = this.get(handle);
      if (this.system.carry || code === Ascii.LineFeed || code === CR) break;
      text += String.fromCharCode(code);
    }
    return text;
  }

  putText(handle: number, text: string, endLine: boolean): void {
    const { system } = this;
    system.swi(Swi.OS_GBPB, OsGbpb.Write, handle, system.stage(text, Ascii.LineFeed), text.length + Number(endLine));
  }

  printNumber(handle: number, value: number, type: ValueType): void {
    const integer = [Marker.Integer, value >> 24, value >> 16, value >> 8, value];
    for (const byte of type === ValueType.Integer ? integer : [Marker.Real, ...bytesOfReal(value)]) {
      this.put(handle, byte);
    }
  }

  printString(handle: number, text: string): void {
    for (const byte of [Marker.String, text.length, ...Buffer.from(text, "latin1").reverse()]) this.put(handle, byte);
  }

  inputNumber(handle: number): number {
    const marker = this.getMarker(handle);
    if (marker === Marker.String) fail("numberNeeded");
    if (marker < Marker.Real) return this.getBytes(handle, 4).readInt32BE();
    // The FPA stores the high word first.
    if (marker === Marker.Double) return round(this.getBytes(handle, 8).swap32().readDoubleBE());
    return realFromBytes(this.getBytes(handle, REAL_SIZE));
  }

  inputString(handle: number): string {
    if (this.getMarker(handle) !== Marker.String) fail("stringNeeded");
    return this.getBytes(handle, this.get(handle)).reverse().toString("latin1");
  }

  /** The first read at the end of a file only sets the carry. The second gives the error that INPUT# must. */
  private getMarker(handle: number): number {
    const marker = this.get(handle);
    return this.system.carry ? this.get(handle) : marker;
  }

  private getBytes(handle: number, count: number): Buffer {
    return Buffer.from(Array.from({ length: count }, () => this.get(handle)));
  }
}

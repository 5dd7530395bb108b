import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { OsGbpb } from "../../../kernel/numbers/filing.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { fail } from "../errors.ts";
import { round } from "../numbers/arithmetic.ts";
import { REAL_SIZE, readReal, writeReal } from "../numbers/real.ts";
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

const DOUBLE_SIZE = 8;

/** Reading and writing open files. */
export class Channels {
  /** The bytes of the number that is being read or written. */
  private readonly number = new DataView(new ArrayBuffer(DOUBLE_SIZE));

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
    if (type === ValueType.Integer) {
      this.put(handle, Marker.Integer);
      for (let shift = 24; shift >= 0; shift -= 8) this.put(handle, value >> shift);
      return;
    }
    this.put(handle, Marker.Real);
    writeReal(this.number, 0, value);
    for (let index = 0; index < REAL_SIZE; index++) this.put(handle, this.number.getUint8(index));
  }

  /** The last character goes first. */
  printString(handle: number, text: string): void {
    this.put(handle, Marker.String);
    this.put(handle, text.length);
    for (let index = text.length - 1; index >= 0; index--) this.put(handle, text.charCodeAt(index));
  }

  inputNumber(handle: number): number {
    const marker = this.getMarker(handle);
    if (marker === Marker.String) fail("numberNeeded");
    if (marker < Marker.Real) return this.getNumber(handle, 4).getInt32(0);
    if (marker !== Marker.Double) return readReal(this.getNumber(handle, REAL_SIZE), 0);
    // The FPA stores the high word first.
    const double = this.getNumber(handle, DOUBLE_SIZE);
    for (const word of [0, 4]) double.setInt32(word, double.getInt32(word, true));
    return round(double.getFloat64(0));
  }

  inputString(handle: number): string {
    if (this.getMarker(handle) !== Marker.String) fail("stringNeeded");
    let text = "";
    for (let left = this.get(handle); left > 0; left--) text = String.fromCharCode(this.get(handle)) + text;
    return text;
  }

  /** The first read at the end of a file only sets the carry. The second gives the error that INPUT# must. */
  private getMarker(handle: number): number {
    const marker = this.get(handle);
    return this.system.carry ? this.get(handle) : marker;
  }

  private getNumber(handle: number, size: number): DataView {
    for (let index = 0; index < size; index++) this.number.setUint8(index, this.get(handle));
    return this.number;
  }
}

import { type ErrorName, fail } from "../errors.ts";
import { add } from "../numbers/arithmetic.ts";
import { EXPONENT_OFFSET } from "../numbers/real.ts";
import type { DataReader } from "./data.ts";
import {
  ForWord,
  Frame,
  FrameWord,
  IntegerForWord,
  LocalArrayWord,
  LocalDataWord,
  LocalErrorWord,
  LocalNumberWord,
  LocalWord,
  NO_EXPONENT,
  WhileWord,
} from "./frames.ts";
import { holdsReal, type Storage } from "./storage.ts";
import { copyRange, MAX_STRING_LENGTH } from "./string-functions.ts";
import { DESCRIPTOR_SIZE, LENGTH_OFFSET, type Strings, wordsFor } from "./strings.ts";
import type { Traps } from "./traps.ts";
import { type ElementKind, Kind, LOCAL_ARRAY } from "./variables.ts";
import type { Workspace } from "./workspace.ts";

/** What NEXT returns instead of a label when its loop has ended. */
export const LOOP_ENDED = 0;

const NOT_INSIDE: Partial<Record<Frame, ErrorName>> = {
  [Frame.Repeat]: "notInRepeat",
  [Frame.While]: "notInWhile",
  [Frame.Gosub]: "notInSubroutine",
  [Frame.Procedure]: "notInProcedure",
  [Frame.Function]: "notInFunction",
};
const DISCARDABLE_SIZES = new Map<Frame, number>([
  [Frame.IntegerFor, IntegerForWord.Size],
  [Frame.For, ForWord.Size],
  [Frame.While, WhileWord.Size],
  [Frame.Repeat, FrameWord.Size],
  [Frame.LocalError, LocalErrorWord.Size],
  [Frame.LocalData, LocalDataWord.Size],
]);

/** The control stack, in guest memory below HIMEM. Nothing that must outlive a SWI or a CALL is kept anywhere else. */
export class Stack {
  constructor(
    private readonly space: Workspace,
    private readonly storage: Storage,
    private readonly strings: Strings,
    private readonly traps: Traps,
    private readonly data: DataReader,
  ) {}

  get top(): number {
    const { words, sp, himem } = this.space;
    return sp < himem >> 2 ? words[sp] : 0;
  }

  /** The number of words in use. */
  get depth(): number {
    return (this.space.himem >> 2) - this.space.sp;
  }

  set depth(words: number) {
    this.space.sp = (this.space.himem >> 2) - words;
  }

  /** Makes room for so many words, and returns the index of the first. */
  reserve(count: number, whenFull: ErrorName = "nestedTooDeeply"): number {
    const { space } = this;
    if (space.sp - count < space.stackLimit) fail(whenFull);
    space.sp -= count;
    return space.sp;
  }

  push(...words: number[]): void {
    const first = this.reserve(words.length);
    for (let index = 0; index < words.length; index++) this.space.words[first + index] = words[index];
  }

  /** Pushes doubles, with the first on top. */
  pushNumbers(numbers: readonly number[]): void {
    const { view } = this.space;
    const address = 4 * this.reserve(2 * numbers.length);
    for (let index = 0; index < numbers.length; index++) view.setFloat64(address + 8 * index, numbers[index], true);
  }

  /** Pops a frame that has only a label, and returns the label. */
  pop(frame: Frame): number {
    const { space } = this;
    if (this.top !== frame) fail("corruptStack");
    const label = space.words[space.sp + FrameWord.Label];
    space.sp += FrameWord.Size;
    return label;
  }

  /** Returns the address of the characters. The caller must remember how many there are. */
  pushText(text: string): number {
    const address = 4 * this.reserve(wordsFor(text.length), "noRoomForCall");
    this.space.writeText(address, text);
    return address;
  }

  popText(length: number): string {
    const { space } = this;
    const text = space.readText(4 * space.sp, length & MAX_STRING_LENGTH);
    space.sp += wordsFor(text.length);
    return text;
  }

  /** Pushes the characters of a string variable, and returns their number. */
  saveString(descriptor: number): number {
    const { bytes, view } = this.space;
    const length = bytes[descriptor + LENGTH_OFFSET];
    copyRange(bytes, 4 * this.reserve(wordsFor(length), "noRoomForCall"), view.getInt32(descriptor, true), length);
    return length;
  }

  restoreString(descriptor: number, savedLength: number): void {
    const { space } = this;
    const length = savedLength & MAX_STRING_LENGTH;
    this.strings.assignRange(descriptor, 4 * space.sp, length);
    space.sp += wordsFor(length);
  }

  /** Ends whatever has been left open above the innermost frame of this type, and returns that frame's index. */
  unwindTo(frame: Frame): number {
    const leavesCall = frame === Frame.Procedure || frame === Frame.Function;
    while (this.top !== frame) {
      const dropped = (leavesCall && this.restoreLocal()) || this.discard();
      if (!dropped) fail(NOT_INSIDE[frame] ?? "corruptStack");
    }
    return this.space.sp;
  }

  beginFor(body: number, kind: Kind, variable: number, limit: number, step: number): void {
    const { words, view } = this.space;
    const frame = this.reserve(ForWord.Size);
    words[frame] = Frame.For;
    words[frame + FrameWord.Label] = body;
    words[frame + ForWord.Variable] = variable;
    words[frame + ForWord.Kind] = kind;
    view.setFloat64(4 * (frame + ForWord.Limit), limit, true);
    view.setFloat64(4 * (frame + ForWord.Step), step, true);
  }

  /** Steps the innermost loop, or the one with this variable. Returns the label of its body, or LOOP_ENDED. */
  next(variable?: number): number {
    const { space, storage } = this;
    const { words, view } = space;
    const frame = this.findFor(variable);
    const isInteger = words[frame] === Frame.IntegerFor;
    const address = words[frame + ForWord.Variable];
    const kind = isInteger ? Kind.Integer : words[frame + ForWord.Kind];
    const limit = isInteger ? words[frame + IntegerForWord.Limit] : view.getFloat64(4 * (frame + ForWord.Limit), true);
    const step = isInteger ? words[frame + IntegerForWord.Step] : view.getFloat64(4 * (frame + ForWord.Step), true);
    const old = storage.loadNumber(kind, address);
    const value = holdsReal(kind) ? add(old, step) : old + step;
    // An integer that would overflow ends the loop, and stays as it was.
    if (holdsReal(kind) || value === (value | 0)) storage.storeNumber(kind, address, value);
    if (step > 0 ? value <= limit : value >= limit) return words[frame + FrameWord.Label];
    space.sp += isInteger ? IntegerForWord.Size : ForWord.Size;
    return LOOP_ENDED;
  }

  /** Saves a variable until the call ends. */
  pushLocal(kind: Kind, address: number): void {
    const { space } = this;
    const value = this.saveValue(kind, address);
    const frame = this.reserve(LocalWord.Size, "noRoomForCall");
    space.words[frame] = Frame.Local;
    space.words[frame + LocalWord.Kind] = kind;
    space.words[frame + LocalWord.Address] = address;
    space.view.setFloat64(4 * (frame + LocalWord.Value), value, true);
  }

  /** Returns the address of a block that lasts until the call ends. */
  pushArray(variable: number, kind: ElementKind, size: number): number {
    const count = Math.ceil(size / 4);
    const frame = this.reserve(LocalArrayWord.Size + count, "noRoomForArray");
    this.space.words.set([Frame.LocalArray, kind, count, variable], frame);
    return 4 * (frame + LocalArrayWord.Size);
  }

  pushErrorStatus(): void {
    this.push(Frame.LocalError, this.traps.handler, this.traps.handlerDepth);
  }

  pushDataPointer(): void {
    this.push(Frame.LocalData, this.data.position);
  }

  /** RESTORE ERROR and RESTORE DATA */
  restore(frame: Frame.LocalError | Frame.LocalData): void {
    if (this.top !== frame) fail(frame === Frame.LocalError ? "noErrorStatus" : "noDataPointer");
    this.discard();
  }

  /** Returns a number, or the length of a string that it has pushed. */
  private saveValue(kind: Kind, address: number): number {
    if (kind === Kind.String) return this.saveString(address);
    if (kind !== Kind.Text) return this.storage.loadNumber(kind, address);
    const text = this.storage.readText(address);
    this.pushText(text);
    return text.length;
  }

  private findFor(variable: number | undefined): number {
    const { space } = this;
    for (let passedOne = false; ; ) {
      const isFor = this.top === Frame.IntegerFor || this.top === Frame.For;
      if (isFor && (variable === undefined || space.words[space.sp + ForWord.Variable] === variable)) return space.sp;
      passedOne ||= isFor;
      if (!this.discard()) fail(passedOne ? "unmatchedFor" : "notInFor");
    }
  }

  /** Drops a loop, a local array, or a saved handler or DATA pointer. Returns false if something else is on top. */
  private discard(): boolean {
    const { space, top } = this;
    const { words, sp } = space;
    if (top === Frame.LocalArray) {
      this.releaseArray();
      return true;
    }
    if (top === Frame.LocalError) {
      this.traps.setHandler(words[sp + FrameWord.Label], words[sp + LocalErrorWord.HandlerDepth]);
    }
    if (top === Frame.LocalData) this.data.position = words[sp + LocalDataWord.Position];
    const size = DISCARDABLE_SIZES.get(top);
    space.sp += size ?? 0;
    return size !== undefined;
  }

  /** Gives a local variable its old value back. Returns false if something else is on top. */
  private restoreLocal(): boolean {
    const { space, storage, top } = this;
    const { words, sp } = space;
    if (top === Frame.LocalNumber) {
      const address = words[sp + LocalNumberWord.Address];
      const exponent = words[sp + LocalNumberWord.Exponent];
      space.view.setInt32(address, words[sp + LocalNumberWord.FirstFourBytes], true);
      if (exponent !== NO_EXPONENT) space.bytes[address + EXPONENT_OFFSET] = exponent;
      space.sp += LocalNumberWord.Size;
      return true;
    }
    if (top !== Frame.Local) return false;
    const kind = words[sp + LocalWord.Kind];
    const address = words[sp + LocalWord.Address];
    const value = space.view.getFloat64(4 * (sp + LocalWord.Value), true);
    space.sp += LocalWord.Size;
    if (kind === Kind.String) this.restoreString(address, value);
    else if (kind === Kind.Text) storage.writeText(address, this.popText(value));
    else storage.storeNumber(kind, address, value);
    return true;
  }

  private releaseArray(): void {
    const { space } = this;
    const { words, sp } = space;
    const block = sp + LocalArrayWord.Size;
    const end = block + words[sp + LocalArrayWord.BlockSize];
    if (!(end > sp && end <= space.himem >> 2)) fail("corruptStack");
    if (words[sp + LocalArrayWord.Kind] === Kind.String) {
      // The elements follow the zero that ends the dimensions, and their count.
      const elements = words.indexOf(0, block) + 2;
      for (let address = 4 * elements; address + DESCRIPTOR_SIZE <= 4 * end; address += DESCRIPTOR_SIZE) {
        this.strings.assign(address, "");
      }
    }
    const variable = words[sp + LocalArrayWord.Variable] >> 2;
    if (words[variable] === 4 * block) words[variable] = LOCAL_ARRAY;
    space.sp = end;
  }
}

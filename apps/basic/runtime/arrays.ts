// An array variable points at a block: the size of each dimension, a zero, the number of elements, then the elements.
import { fail } from "../errors.ts";
import { squareRoot } from "../numbers/arithmetic.ts";
import { type ArrayLoops, arrayLoopsIn, type ElementLoops, type Operator } from "../numbers/array-loops.ts";
import { REAL_SIZE, readReal, writeReal } from "../numbers/real.ts";
import type { Stack } from "./stack.ts";
import { concatenate } from "./string-functions.ts";
import { DESCRIPTOR_SIZE, LENGTH_OFFSET, type Strings } from "./strings.ts";
import { type ElementKind, Kind, LOCAL_ARRAY, sizeOf } from "./variables.ts";
import { Place, type Workspace } from "./workspace.ts";

/** One side of a whole-array operation. */
export type Operand = { readonly block: number } | { readonly scalar: number | string };

interface Shape {
  readonly sizes: readonly number[];
  readonly count: number;
  readonly data: number;
}

const MAX_DIMENSIONS = 128;
const ELEMENTS_BETWEEN_PAUSES = 20_000;

/** Where a number waits while it is one side of an operation, or until it has somewhere to go. */
const SPARE_ELEMENT = Place.Accumulator;

function sameSizes(one: readonly number[], other: readonly number[]): boolean {
  return one.length === other.length && one.every((size, index) => size === other[index]);
}

/** Whether a matrix product has the sizes of its left operand but the last, then those of its right but the first. */
function isProductOf(product: readonly number[], left: readonly number[], right: readonly number[]): boolean {
  if (left.length > 2 || right.length > 2 || left[left.length - 1] !== right[0]) return false;
  if (product.length !== left.length + right.length - 2) return false;
  return (left.length < 2 || product[0] === left[0]) && (right.length < 2 || product[product.length - 1] === right[1]);
}

/** DIM, and the operations on whole arrays. */
export class Arrays {
  private workSincePause = 0;
  private readonly loops: ArrayLoops;
  /** Added to an address to give the one that the loops know. */
  private readonly base: number;

  constructor(
    private readonly space: Workspace,
    private readonly strings: Strings,
    private readonly stack: Stack,
    /** Lets interrupts and Escape happen, given the number of elements dealt with. */
    private readonly pause: (elements: number) => void,
  ) {
    this.loops = arrayLoopsIn(space.memory);
    this.base = space.bytes.byteOffset;
  }

  dimension(variable: number, kind: ElementKind, bounds: readonly number[]): void {
    const { space } = this;
    const sizes = bounds.map((bound) => (bound < 0 ? fail("impossibleDimension") : bound + 1));
    const count = sizes.reduce((product, size) => product * size, 1);
    const size = 4 * (sizes.length + 2) + count * sizeOf(kind);
    const isLocal = space.words[variable >> 2] === LOCAL_ARRAY;
    const block = isLocal ? this.stack.pushArray(variable, kind, size) : space.allocate(size, "noRoomForArray");
    space.bytes.fill(0, block, block + size);
    space.words.set([...sizes, 0, count], block >> 2);
    space.words[variable >> 2] = block;
    this.work(count);
  }

  /** The program can overwrite a block, so it is checked to lie within the workspace. */
  shapeOf(block: number): Shape {
    const { words } = this.space;
    const sizes: number[] = [];
    let index = block >> 2;
    let count = 1;
    for (; words[index] > 0 && sizes.length < MAX_DIMENSIONS; index++) {
      sizes.push(words[index]);
      count *= words[index];
    }
    const data = 4 * (index + 2);
    const isSound = words[index] === 0 && words[index + 1] === count && index + count < words.length;
    return isSound ? { sizes, count, data } : fail("badArrayReference");
  }

  /** DIM(array(), dimension) */
  bound(block: number, dimension: number): number {
    return (this.shapeOf(block).sizes[dimension - 1] ?? fail("subscriptCount")) - 1;
  }

  /** The address of an element, counting through all the dimensions. */
  elementAddress(kind: ElementKind, block: number, index: number): number {
    const { count, data } = this.shapeOf(block);
    return index < count ? data + index * sizeOf(kind) : fail("subscriptRange");
  }

  assign(kind: ElementKind, block: number, source: Operand): void {
    const shape = this.shapeOf(block);
    if (kind === Kind.String) {
      this.setStrings(shape, this.stringReader(shape, source));
      return;
    }
    const { bytes, words } = this.space;
    const { data, count } = shape;
    const size = count * sizeOf(kind);
    const start = this.startOf(kind, shape, source);
    if ("block" in source) bytes.copyWithin(data, start, start + size);
    else if (kind === Kind.Integer) words.fill(words[start >> 2], data >> 2, (data >> 2) + count);
    else bytes.fill(bytes.subarray(start, start + REAL_SIZE), data, data + size);
    this.work(kind === Kind.Integer && "scalar" in source ? count >> 4 : count);
  }

  /** At most one of the operands is a scalar. */
  combine(kind: ElementKind, block: number, left: Operand, operator: Operator, right: Operand): void {
    const shape = this.shapeOf(block);
    if (kind === Kind.String) {
      const [readLeft, readRight] = [left, right].map((operand) => this.stringReader(shape, operand));
      this.setStrings(shape, (index) => concatenate(readLeft(index), readRight(index)));
      return;
    }
    const { base } = this;
    const stepOf = (operand: Operand): number => ("block" in operand ? sizeOf(kind) : 0);
    const leftStart = base + this.startOf(kind, shape, left);
    const rightStart = base + this.startOf(kind, shape, right);
    const loop = this.loopsFor(kind).combine(operator);
    loop(shape.count, base + this.elementsOf(kind, shape), leftStart, stepOf(left), rightStart, stepOf(right));
    this.work(shape.count);
  }

  /** A vector on the left is a row, and one on the right a column. */
  matrixProduct(kind: ElementKind, block: number, leftBlock: number, rightBlock: number): void {
    const target = this.shapeOf(block);
    const left = this.shapeOf(leftBlock);
    const right = this.shapeOf(rightBlock);
    if (!isProductOf(target.sizes, left.sizes, right.sizes)) fail("arraySizesDiffer");
    const { base, space } = this;
    const { dotProduct } = this.loopsFor(kind);
    const size = sizeOf(kind);
    const inner = right.sizes[0];
    const columns = right.count / inner;
    const rows = base + this.elementsOf(kind, left);
    const factors = base + this.elementsOf(kind, right);
    const data = this.elementsOf(kind, target);
    // A target that is also an operand must stay as it is until the end.
    const waiting = block === leftBlock || block === rightBlock ? new Uint8Array(target.count * size) : undefined;
    for (let index = 0; index < target.count; index++) {
      const row = rows + Math.floor(index / columns) * inner * size;
      const place = waiting ? SPARE_ELEMENT : data + index * size;
      dotProduct(inner, base + place, row, factors + (index % columns) * size, columns * size);
      for (let byte = 0; waiting && byte < size; byte++) waiting[index * size + byte] = space.bytes[place + byte];
      this.work(inner + 1);
    }
    if (waiting) space.bytes.set(waiting, data);
  }

  sum(kind: ElementKind, block: number): number {
    const shape = this.shapeOf(block);
    const sum = this.loopsFor(kind).sum(shape.count, this.base + this.elementsOf(kind, shape));
    this.work(shape.count);
    return sum;
  }

  /** MOD: the square root of the sum of the squares. */
  modulus(kind: ElementKind, block: number): number {
    const { base, space } = this;
    const shape = this.shapeOf(block);
    const elements = base + this.elementsOf(kind, shape);
    this.loopsFor(kind).dotProduct(shape.count, base + SPARE_ELEMENT, elements, elements, sizeOf(kind));
    const squares = kind === Kind.Integer ? space.words[SPARE_ELEMENT >> 2] : readReal(space.view, SPARE_ELEMENT);
    this.work(shape.count);
    return squareRoot(squares);
  }

  join(block: number): string {
    const shape = this.shapeOf(block);
    return this.fold(shape, "", (text, index) => concatenate(text, this.string(shape, index)));
  }

  allStrings(block: number): string[] {
    const shape = this.shapeOf(block);
    return Array.from({ length: shape.count }, (_, index) => this.string(shape, index));
  }

  totalLength(block: number): number {
    const shape = this.shapeOf(block);
    const { bytes } = this.space;
    return this.fold(shape, 0, (sum, index) => sum + bytes[shape.data + index * DESCRIPTOR_SIZE + LENGTH_OFFSET]);
  }

  private fold<Result>({ count }: Shape, initial: Result, step: (result: Result, index: number) => Result): Result {
    let result = initial;
    for (let index = 0; index < count; index++) result = step(result, index);
    this.work(count);
    return result;
  }

  private loopsFor(kind: ElementKind): ElementLoops {
    return kind === Kind.Integer ? this.loops.integers : this.loops.reals;
  }

  /** The address of the first element. The loops rely on the check that the last is within the workspace. */
  private elementsOf(kind: ElementKind, { data, count }: Shape): number {
    return data + count * sizeOf(kind) <= this.space.bytes.length ? data : fail("badArrayReference");
  }

  private shapeLike(target: Shape, block: number): Shape {
    const shape = this.shapeOf(block);
    return sameSizes(shape.sizes, target.sizes) ? shape : fail("arraySizesDiffer");
  }

  /** The address of a numeric operand. */
  private startOf(kind: ElementKind, target: Shape, operand: Operand): number {
    if ("block" in operand) return this.elementsOf(kind, this.shapeLike(target, operand.block));
    const { words, view } = this.space;
    if (kind === Kind.Integer) words[SPARE_ELEMENT >> 2] = Number(operand.scalar);
    else writeReal(view, SPARE_ELEMENT, Number(operand.scalar));
    return SPARE_ELEMENT;
  }

  private string({ data }: Shape, index: number): string {
    return this.strings.read(data + index * DESCRIPTOR_SIZE);
  }

  private stringReader(target: Shape, operand: Operand): (index: number) => string {
    if ("scalar" in operand) return () => `${operand.scalar}`;
    const shape = this.shapeLike(target, operand.block);
    return (index) => this.string(shape, index);
  }

  private setStrings({ count, data }: Shape, textAt: (index: number) => string): void {
    for (let index = 0; index < count; index++) this.strings.assign(data + index * DESCRIPTOR_SIZE, textAt(index));
    this.work(count);
  }

  private work(elements: number): void {
    this.workSincePause += elements;
    if (this.workSincePause < ELEMENTS_BETWEEN_PAUSES) return;
    const done = this.workSincePause;
    this.workSincePause = 0;
    this.pause(done);
  }
}

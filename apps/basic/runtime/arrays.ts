// An array variable points at a block: the size of each dimension, a zero, the number of elements, then the elements.
import { fail } from "../errors.ts";
import { add, divide, multiply, squareRoot } from "../numbers/arithmetic.ts";
import { REAL_SIZE, readReal, writeReal } from "../numbers/real.ts";
import type { Stack } from "./stack.ts";
import { concatenate } from "./string-functions.ts";
import { DESCRIPTOR_SIZE, LENGTH_OFFSET, type Strings } from "./strings.ts";
import { type ElementKind, Kind, LOCAL_ARRAY, sizeOf } from "./variables.ts";
import type { Workspace } from "./workspace.ts";

export type Operator = "+" | "-" | "*" | "/";
type Element = number | string;

/** One side of a whole-array operation. */
export type Operand = { readonly block: number } | { readonly scalar: Element };

interface Shape {
  readonly sizes: readonly number[];
  readonly count: number;
  readonly data: number;
}

const MAX_DIMENSIONS = 128;
const ELEMENTS_BETWEEN_PAUSES = 20_000;

const INTEGER_OPERATIONS: Record<Operator, (a: number, b: number) => number> = {
  "+": (a, b) => (a + b) | 0,
  "-": (a, b) => (a - b) | 0,
  "*": Math.imul,
  "/": (a, b) => (b === 0 ? fail("divisionByZero") : (a / b) | 0),
};

const REAL_OPERATIONS: Record<Operator, (a: number, b: number) => number> = {
  "+": add,
  "-": (a, b) => add(a, -b),
  "*": multiply,
  "/": divide,
};

function numericOperations(kind: ElementKind): typeof REAL_OPERATIONS {
  return kind === Kind.Integer ? INTEGER_OPERATIONS : REAL_OPERATIONS;
}

function sameSizes(one: readonly number[], other: readonly number[]): boolean {
  return one.length === other.length && one.every((size, index) => size === other[index]);
}

/** DIM, and the operations on whole arrays. */
export class Arrays {
  private workSincePause = 0;

  constructor(
    private readonly space: Workspace,
    private readonly strings: Strings,
    private readonly stack: Stack,
    /** Lets interrupts and Escape happen, given the number of elements dealt with. */
    private readonly pause: (elements: number) => void,
  ) {}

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

  shapeOf(block: number): Shape {
    const { words } = this.space;
    const sizes: number[] = [];
    let index = block >> 2;
    while (words[index] > 0 && sizes.length < MAX_DIMENSIONS) sizes.push(words[index++]);
    const count = words[index + 1];
    if (words[index] !== 0 || !(count > 0 && index + count < words.length)) fail("badArrayReference");
    return { sizes, count, data: 4 * (index + 2) };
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
    if (kind === Kind.Integer && "scalar" in source) {
      this.space.words.fill(Number(source.scalar), shape.data >> 2, (shape.data >> 2) + shape.count);
      this.work(shape.count >> 4);
    } else this.setEach(kind, shape, this.reader(kind, shape, source));
  }

  combine(kind: ElementKind, block: number, left: Operand, operator: Operator, right: Operand): void {
    const shape = this.shapeOf(block);
    const readLeft = this.reader(kind, shape, left);
    const readRight = this.reader(kind, shape, right);
    const operate = numericOperations(kind)[operator];
    this.setEach(kind, shape, (index) => {
      const a = readLeft(index);
      const b = readRight(index);
      return typeof a === "number" && typeof b === "number" ? operate(a, b) : concatenate(`${a}`, `${b}`);
    });
  }

  /** A vector on the left is a row, and one on the right a column. */
  matrixProduct(kind: ElementKind, block: number, leftBlock: number, rightBlock: number): void {
    const [target, left, right] = [block, leftBlock, rightBlock].map((address) => this.shapeOf(address));
    const inner = right.sizes[0];
    const sizes = [...left.sizes.slice(0, -1), ...right.sizes.slice(1)];
    const fits = left.sizes.length <= 2 && right.sizes.length <= 2 && left.sizes.at(-1) === inner;
    if (!fits || !sameSizes(sizes, target.sizes)) fail("arraySizesDiffer");
    const columns = right.sizes[1] ?? 1;
    const { "+": plus, "*": times } = numericOperations(kind);
    const [rows, factors] = [left, right].map((shape) => this.numbers(kind, shape));
    this.setEach(kind, target, (index) => {
      const rowStart = Math.floor(index / columns) * inner;
      const column = index % columns;
      let sum = 0;
      for (let step = 0; step < inner; step++) {
        sum = plus(sum, times(rows[rowStart + step], factors[step * columns + column]));
      }
      this.work(inner);
      return sum;
    });
  }

  sum(kind: ElementKind, block: number): number {
    const shape = this.shapeOf(block);
    const plus = numericOperations(kind)["+"];
    return this.fold(shape, 0, (sum, index) => plus(sum, this.number(kind, shape, index)));
  }

  /** MOD: the square root of the sum of the squares. */
  modulus(kind: ElementKind, block: number): number {
    const shape = this.shapeOf(block);
    const { "+": plus, "*": times } = numericOperations(kind);
    const squares = this.fold(shape, 0, (sum, index) => {
      const element = this.number(kind, shape, index);
      return plus(sum, times(element, element));
    });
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

  private number(kind: ElementKind, { data }: Shape, index: number): number {
    const { space } = this;
    return kind === Kind.Integer ? space.words[(data >> 2) + index] : readReal(space.view, data + index * REAL_SIZE);
  }

  /** A copy of the elements, which stays as it is while they are assigned to. */
  private numbers(kind: ElementKind, shape: Shape): Float64Array {
    return new Float64Array(shape.count).map((_, index) => this.number(kind, shape, index));
  }

  private string({ data }: Shape, index: number): string {
    return this.strings.read(data + index * DESCRIPTOR_SIZE);
  }

  private reader(kind: ElementKind, target: Shape, operand: Operand): (index: number) => Element {
    if ("scalar" in operand) return () => operand.scalar;
    const shape = this.shapeOf(operand.block);
    if (!sameSizes(shape.sizes, target.sizes)) fail("arraySizesDiffer");
    return kind === Kind.String ? (index) => this.string(shape, index) : (index) => this.number(kind, shape, index);
  }

  private setEach(kind: ElementKind, { count, data }: Shape, valueAt: (index: number) => Element): void {
    const { words, view } = this.space;
    for (let index = 0; index < count; index++) {
      const value = valueAt(index);
      if (typeof value === "string") this.strings.assign(data + index * DESCRIPTOR_SIZE, value);
      else if (kind === Kind.Integer) words[(data >> 2) + index] = value;
      else writeReal(view, data + index * REAL_SIZE, value);
    }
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

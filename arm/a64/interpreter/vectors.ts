/** Runs the floating point and Advanced SIMD instructions, an element at a time. */
import { Psr } from "../../psr.ts";
import type { Instruction } from "../encoding/form.ts";
import { Kind, type Operand } from "../encoding/operand.ts";
import { Arithmetic } from "../float/arithmetic.ts";
import { FORMATS } from "../float/format.ts";
import { constantOf, laneShape, permutation } from "../lane-shapes.ts";
import { VECTOR_SIZE, vectorAddress } from "../state.ts";
import { addressOf, type Core, type Step } from "./core.ts";
import { floatLaneOperations } from "./float-lanes.ts";
import { integerLaneOperations } from "./integer-lanes.ts";
import { type Compute, Lane } from "./lane.ts";

type Reader = (lane: number) => bigint;

/** By Order. */
const COMPARISON_FLAGS = [Psr.N, Psr.Z | Psr.C, Psr.C, Psr.C | Psr.V];

function getElement(view: DataView, at: number, bits: number): bigint {
  if (bits === 64) return view.getBigUint64(at, true);
  return BigInt(bits === 32 ? view.getUint32(at, true) : bits === 16 ? view.getUint16(at, true) : view.getUint8(at));
}

function setElement(view: DataView, at: number, bits: number, value: bigint): void {
  if (bits === 64) view.setBigUint64(at, value, true);
  else if (bits === 32) view.setUint32(at, Number(value & 0xffffffffn), true);
  else if (bits === 16) view.setUint16(at, Number(value & 0xffffn), true);
  else view.setUint8(at, Number(value & 0xffn));
}

export class VectorUnit {
  private readonly operations = { ...integerLaneOperations(), ...floatLaneOperations() };

  constructor(private readonly core: Core) {}

  lanes(instruction: Instruction): Step {
    const { result, sources, count, firstOf } = laneShape(instruction);
    const [compute, lane] = this.operationOf(instruction);
    // A conversion to an integer is signed by its result alone.
    const signed = lane.signed && !instruction.form.operation.startsWith("fcvt");
    const read = (operand: Operand | undefined): Reader =>
      operand ? this.reader(operand, firstOf(operand), signed, result.bits) : () => 0n;
    const [n, m] = [read(sources[0]), read(sources[1])];
    // Reading an element makes a BigInt, so the third is read only for an operation that has a parameter for it.
    const d = read(compute.length > 2 ? (sources[2] ?? result) : undefined);
    return this.writer(result, firstOf(result), count, (index) => compute(n(index), m(index), d(index), lane));
  }

  pairs(instruction: Instruction): Step {
    const [result, ...sources] = instruction.operands;
    const [compute, lane] = this.operationOf(instruction);
    const joined = this.joined(sources, lane.signed);
    const d = this.reader(result, 0, lane.signed);
    return this.writer(result, 0, result.lanes, (index) =>
      compute(joined(2 * index), joined(2 * index + 1), d(index), lane),
    );
  }

  across(instruction: Instruction): Step {
    const [result, source] = instruction.operands;
    const [compute, lane] = this.operationOf(instruction);
    const n = this.reader(source, 0, lane.signed);
    // The order of the halves decides which NaN wins.
    const reduce = (first: number, count: number): bigint =>
      count === 1 ? n(first) : compute(reduce(first, count / 2), reduce(first + count / 2, count / 2), 0n, lane);
    return this.writer(result, 0, 1, () => reduce(0, source.lanes));
  }

  permute(instruction: Instruction): Step {
    const [result, first, second] = instruction.operands;
    if (first.count > 0) return this.lookUp(instruction);
    const places = permutation(instruction);
    const joined = this.joined(second ? [first, second] : [first], false);
    return this.writer(result, 0, result.lanes, (index) => joined(places[index]));
  }

  floatFlags({ form: { operation }, operands }: Instruction): Step {
    const { core } = this;
    const { bits } = operands[0];
    const condition = operands[3]?.number;
    if (operation === "fcsel") {
      const [n, m] = [this.reader(operands[1], 0, false), this.reader(operands[2], 0, false)];
      return this.writer(operands[0], 0, 1, () => (core.holds(condition) ? n(0) : m(0)));
    }
    const [n, m] = [this.reader(operands[0], 0, false), this.reader(operands[1], 0, false, bits)];
    const arithmetic = new Arithmetic(core.float, FORMATS[bits]);
    return () => {
      if (operands.length > 2 && !core.holds(condition)) core.setFlags(Number(operands[2].value) << 28);
      else core.setFlags(COMPARISON_FLAGS[arithmetic.compare(n(0), m(0), operation.endsWith("e"))]);
    };
  }

  private lookUp({ form, operands: [result, table, indexes] }: Instruction): Step {
    const { view } = this.core;
    const m = this.reader(indexes, 0, false);
    const outside: Reader = form.operation === "tbx" ? this.reader(result, 0, false) : () => 0n;
    return this.writer(result, 0, result.lanes, (lane) => {
      const index = Number(m(lane));
      if (index >= table.count * VECTOR_SIZE) return outside(lane);
      return getElement(view, vectorAddress(table.number + (index >> 4)) + (index & 15), 8);
    });
  }

  private operationOf({ form, operands: [result, source] }: Instruction): [Compute, Lane] {
    const { signed, compute } = this.operations[form.operation];
    return [compute, new Lane(this.core.float, source.bits, result.bits, signed)];
  }

  /** An immediate, a scalar or a single element serves for every lane. */
  private reader(operand: Operand, first: number, signed: boolean, constantBits = 0): Reader {
    const constant = constantOf(operand, constantBits);
    if (constant !== undefined) return () => constant;
    const { view } = this.core;
    const { bits } = operand;
    const start = addressOf(operand, false) + (first * bits) / 8;
    const stride = operand.lanes > 1 ? bits / 8 : 0;
    const read: Reader = (lane) => getElement(view, start + lane * stride, bits);
    return signed ? (lane) => BigInt.asIntN(bits, read(lane)) : read;
  }

  /** Reads the first source's elements and then the second's. */
  private joined(sources: readonly Operand[], signed: boolean): Reader {
    const [n, m] = sources.map((source) => this.reader(source, 0, signed));
    const { lanes } = sources[0];
    return (lane) => (lane < lanes ? n(lane) : m(lane - lanes));
  }

  /** Works out every element before it writes any. The register is cleared above them, unless one is being inserted. */
  private writer(result: Operand, first: number, count: number, element: Reader): Step {
    const { view, words } = this.core;
    const { bits } = result;
    const register = addressOf(result, true);
    const start = register + (first * bits) / 8;
    const end = result.index !== undefined ? 0 : register + (result.kind === Kind.General ? 8 : VECTOR_SIZE);
    const values = new Array<bigint>(count).fill(0n);
    return () => {
      for (let lane = 0; lane < count; lane++) values[lane] = element(lane);
      for (let at = start; at < end; at += 4) words[at >> 2] = 0;
      for (let lane = 0; lane < count; lane++) setElement(view, start + (lane * bits) / 8, bits, values[lane]);
    };
  }
}

/** Compiles the integer SIMD instructions: fetches their operands in the shape that each wants, and writes the result. */
import type { Expression } from "../../compiler/wasm/expression.ts";
import { Kind } from "../encoding/operand.ts";
import { laneShape, permutation } from "../lane-shapes.ts";
import { VECTOR_SIZE } from "../state.ts";
import { INTEGER_LANE_OPERATIONS } from "./integer-lanes.ts";
import { integersOf } from "./integers.ts";
import { LaneWork } from "./lane-work.ts";
import { Lanes, Simd, simd, zeroVector } from "./simd.ts";
import { extendWord, type Translator } from "./state.ts";
import { readVector, writeVector } from "./vector-registers.ts";

/** WebAssembly saturates only bytes and halfwords. */
const isTooWide = (operation: string, bits: number): boolean => /^.q(add|sub)$/.test(operation) && bits > 16;

const evenLanes = (count: number): number[] => Array.from({ length: count }, (_, lane) => 2 * lane);

/** From a lane of two sources joined end to end to its place for `gather`, to which every source is 128 bits long. */
const placeAmongSources = (lane: number, perSource: number, bits: number): number =>
  lane < perSource ? lane : lane - perSource + 128 / bits;

export const laneTranslator: Translator = (instruction) => {
  const { operation } = instruction.form;
  const { result, sources, count, firstOf } = laneShape(instruction);
  const [source] = sources;
  if (result.kind === Kind.General && (operation === "move" || operation === "smov")) {
    return (state) => {
      const element = new Lanes(source.bits).extract(state.vector(source.number), firstOf(source));
      const value =
        operation === "move" ? element : integersOf(result.bits).widen(extendWord(element, source.bits, true), true);
      state.write(result.number, result.bits, value);
    };
  }
  const found = INTEGER_LANE_OPERATIONS[operation];
  if (!found || isTooWide(operation, result.bits)) return undefined;
  const lanes = new Lanes(source.kind === Kind.General ? result.bits : Math.max(result.bits, source.bits));
  return (state) => {
    const amount = Number(sources[1]?.value ?? 0);
    const work = new LaneWork(state, lanes, { signed: found.signed, resultBits: result.bits, count, amount });
    const [n, m] = sources.map((operand) => readVector(state, operand, firstOf(operand), lanes, found.signed));
    const value = found.compute(work, n, m, state.vector(result.number));
    const narrowed =
      result.bits < lanes.bits ? new Lanes(result.bits).gather([work.hold(value)], evenLanes(count)) : value;
    writeVector(state, result, firstOf(result), count, narrowed);
  };
};

/** The even elements of some vectors, and the odd ones. Each vector has `perSource` elements of `bits` bits. */
function splitPairs(work: LaneWork, sources: Expression[], bits: number, perSource: number): Expression[] {
  const { lanes } = work;
  // When the result's elements are twice as wide, each already lies over its pair.
  if (lanes.bits > bits)
    return [lanes.shift(Simd.Shl, sources[0], bits), sources[0]].map((half) => work.right(half, bits));
  const evens = evenLanes((perSource * sources.length) / 2).map((lane) => placeAmongSources(lane, perSource, bits));
  const odds = evens.map((place) => place + 1);
  return [evens, odds].map((places) => work.hold(lanes.gather(sources, places)));
}

/** Across a vector is pairs, again and again. */
function reduction({ repeats = false }): Translator {
  return ({ form, operands: [result, ...sources] }) => {
    const found = INTEGER_LANE_OPERATIONS[form.operation];
    if (!found) return undefined;
    const elements = { signed: found.signed, resultBits: result.bits, count: result.lanes };
    return (state) => {
      const work = new LaneWork(state, new Lanes(result.bits), elements);
      const d = state.vector(result.number);
      const combine = ([even, odd]: Expression[]): Expression => found.compute(work, even, odd, d);
      const [{ bits, lanes }] = sources;
      const vectors = sources.map(({ number }) => state.vector(number));
      let value = combine(splitPairs(work, vectors, bits, lanes));
      for (let left = lanes / 2; repeats && left > 1; left /= 2) {
        value = combine(splitPairs(work, [work.hold(value)], result.bits, left));
      }
      writeVector(state, result, 0, result.lanes, value);
    };
  };
}

export const pairTranslator = reduction({});
export const acrossTranslator = reduction({ repeats: true });

const rearrangement: Translator = (instruction) => {
  const [result, ...rest] = instruction.operands;
  const sources = rest.filter(({ kind }) => kind === Kind.Vector);
  const places = permutation(instruction).map((lane) => placeAmongSources(lane, result.lanes, result.bits));
  return (state) => {
    const vectors = sources.map(({ number }) => state.vector(number));
    state.block.assign(state.vector(result.number), new Lanes(result.bits).gather(vectors, places));
  };
};

/** TBL and TBX. A swizzle gives zero for an index outside its one register, so those of the table can be ORed. */
const tableLookUp: Translator =
  ({ form, operands: [result, table, source] }) =>
  (state) => {
    const lanes = new Lanes(result.bits);
    const indexes = state.vector(source.number);
    const outside = lanes.greater(indexes, lanes.constant(BigInt(table.count * VECTOR_SIZE - 1)), false);
    let value = form.operation === "tbx" ? simd(Simd.And, state.vector(result.number), outside) : zeroVector();
    for (let member = 0; member < table.count; member++) {
      const within = lanes.apply(Simd.Sub, indexes, lanes.constant(BigInt(member * VECTOR_SIZE)));
      value = simd(Simd.Or, value, simd(Simd.Swizzle, state.vector(table.number + member), within));
    }
    writeVector(state, result, 0, result.lanes, value);
  };

export const permuteTranslator: Translator = (instruction, variant) =>
  (instruction.operands[1].count > 0 ? tableLookUp : rearrangement)(instruction, variant);

/** Which elements go where in a vector instruction. The interpreter and the compiler both follow this. */
import type { Instruction } from "./encoding/form.ts";
import { Kind, type Operand, shiftedValue } from "./encoding/operand.ts";
import { FORMATS } from "./float/format.ts";

interface LaneShape {
  readonly result: Operand;
  /** ORR and BIC with an immediate have their result as their first source. */
  readonly sources: readonly Operand[];
  /** How many elements are worked out. */
  readonly count: number;
  /** The first element of an operand that takes part. In a "2" instruction that is halfway up the narrow ones. */
  firstOf(operand: Operand): number;
}

export function laneShape({ form, operands: [result, ...rest] }: Instruction): LaneShape {
  const upper = form.mnemonic.endsWith("2");
  const count = upper ? Math.min(result.lanes, rest[0].lanes) : result.lanes;
  const sources =
    rest.length === 1 && (form.operation === "orr" || form.operation === "bic") ? [result, ...rest] : rest;
  return { result, sources, count, firstOf: ({ index, lanes }) => index ?? (lanes > count ? count : 0) };
}

/** An immediate as an element of `bits` bits, or undefined for a register. */
export function constantOf(operand: Operand, bits: number): bigint | undefined {
  if (operand.kind === Kind.Float) return FORMATS[bits].of(operand.number);
  return operand.kind === Kind.Immediate ? shiftedValue(operand) : undefined;
}

/** For each element of a rearrangement's result, its place among the elements of the first source and then the second. */
export function permutation({ form: { operation }, operands }: Instruction): number[] {
  const { lanes, bits } = operands[0];
  // The 1 or 2 of ZIP1 and its like, or the 16, 32 or 64 of REV.
  const number = Number(operation.slice(3));
  const part = number - 1;
  const sources: Readonly<Record<string, (lane: number) => number>> = {
    uzp: (lane) => 2 * lane + part,
    zip: (lane) => (lane >> 1) + (part * lanes) / 2 + (lane & 1) * lanes,
    trn: (lane) => (lane & ~1) + part + (lane & 1) * lanes,
    rev: (lane) => lane ^ (number / bits - 1),
    ext: (lane) => lane + Number(operands[3].value),
  };
  return Array.from({ length: lanes }, (_, lane) => sources[operation.slice(0, 3)](lane));
}

/** Each element that a structure transfer moves: its register in the list, its lane there, and its place in memory. */
export function structureLayout({
  form,
  operands: [list],
}: Instruction): { member: number; lane: number; place: number }[] {
  const { lanes, index, count } = list;
  return Array.from({ length: count * lanes }, (_, order) => {
    const [member, lane] = [Math.floor(order / lanes), order % lanes];
    const place = form.operation === "replicate" ? member : form.detail > 1 ? lane * count + member : order;
    return { member, lane: index ?? lane, place };
  });
}

/**
 * Spreads out a table of operations. A key may list several names. In a name, ? stands for both S and U, which then
 * say whether elements are signed.
 */
export function withSigns<Compute>(
  signed: boolean,
  table: Readonly<Record<string, Compute>>,
): Record<string, { signed: boolean; compute: Compute }> {
  const result: Record<string, { signed: boolean; compute: Compute }> = {};
  for (const [names, compute] of Object.entries(table)) {
    for (const name of names.split(" ")) {
      if (!name.includes("?")) result[name] = { signed, compute };
      else for (const sign of "su") result[name.replace("?", sign)] = { signed: sign === "s", compute };
    }
  }
  return result;
}

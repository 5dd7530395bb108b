// The runtime's commonest loops over characters, as WebAssembly, which spells them out where they are used.
import {
  add,
  and,
  Expression,
  geS,
  gtS,
  i32,
  load,
  ltS,
  not,
  select,
  sub,
} from "../../../arm/compiler/wasm/expression.ts";
import { Op, Type } from "../../../arm/compiler/wasm/opcodes.ts";
import { compareRanges, copyRange } from "../runtime/string-functions.ts";
import type { Body } from "./routines.ts";

/** It is given the offset of the workspace in place of its bytes, and locals that it may change. It gives an integer. */
export type RangeLoop = (body: Body, base: number, ...operands: Expression[]) => Expression;

const COPY_UNITS = [
  { size: 4, read: Op.I32Load, write: Op.I32Store },
  { size: 1, read: Op.I32Load8U, write: Op.I32Store8 },
];

const copy: RangeLoop = (body, base, target, source, length) => {
  for (const { size, read, write } of COPY_UNITS) {
    body.while(geS(length, size), () => {
      body.add(new Expression(write, [target, load(read, source, base)], base, undefined));
      for (const address of [target, source]) body.set(address, add(address, size));
      body.set(length, sub(length, size));
    });
  }
  return target;
};

const compare: RangeLoop = (body, base, first, firstLength, second, secondLength) => {
  const left = body.keep(Type.I32, select(ltS(firstLength, secondLength), firstLength, secondLength));
  const difference = body.keep(Type.I32, i32(0));
  body.while(and(gtS(left, 0), not(difference)), () => {
    body.set(difference, sub(load(Op.I32Load8U, first, base), load(Op.I32Load8U, second, base)));
    for (const address of [first, second]) body.set(address, add(address, 1));
    body.set(left, sub(left, 1));
  });
  return select(difference, difference, sub(firstLength, secondLength));
};

export const RANGE_LOOPS: ReadonlyMap<unknown, RangeLoop> = new Map<unknown, RangeLoop>([
  [copyRange, copy],
  [compareRanges, compare],
]);

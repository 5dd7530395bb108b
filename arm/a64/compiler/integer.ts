import { type Expression, select } from "../../compiler/wasm/expression.ts";
import { Op, Type } from "../../compiler/wasm/opcodes.ts";
import { Shift } from "../../decoder.ts";
import { Kind, type Operand, ones, shiftedValue, ZR } from "../encoding/operand.ts";
import { constantIn, type Integers, integersOf, LONGS } from "./integers.ts";
import { extendWord, SHIFT_OPS, type State, type Translator } from "./state.ts";

type Compute = (state: State, integers: Integers, sources: readonly Operand[], d: Operand) => Expression;

/** For an instruction that puts one value in its first operand. */
function result(compute: Compute): Translator {
  return ({ operands: [d, ...sources] }) =>
    (state) =>
      state.write(d.number, d.bits, compute(state, integersOf(d.bits), sources, d));
}

/** The same, when its sources are plain registers that may be used many times. */
function ofRegisters(compute: (integers: Integers, values: Expression[], state: State) => Expression): Translator {
  return result((state, integers, sources) =>
    compute(
      integers,
      sources.map(({ number }) => state.block.share(state.read(number, integers.bits), integers.type)),
      state,
    ),
  );
}

const invert = (integers: Integers, value: Expression): Expression => integers.apply(Op.I32Xor, value, -1);

function addOrSubtract(op: Op.I32Add | Op.I32Sub): Translator {
  const general = result((state, integers, [n, m]) =>
    integers.apply(op, state.operand(n, integers), state.operand(m, integers)),
  );
  return (instruction, variant) => {
    const [d, n, m] = instruction.operands;
    if (d.bits === 32 || m.kind !== Kind.Immediate) return general(instruction, variant);
    return (state) => state.advance(d.number, n.number, op === Op.I32Add ? shiftedValue(m) : -shiftedValue(m));
  };
}

function settingFlags(state: State, integers: Integers, [n, m]: readonly Operand[], subtracts: boolean): Expression {
  const [left, right] = [state.operand(n, integers), state.operand(m, integers)];
  return subtracts ? state.flags.subtract(integers, left, right) : state.flags.add(integers, left, right, false);
}

function withCarry({ subtracts = false, setsFlags = false }): Translator {
  return ofRegisters((integers, [n, m], { flags }) => {
    const right = subtracts ? invert(integers, m) : m;
    if (setsFlags) return flags.add(integers, n, right, true);
    return integers.apply(Op.I32Add, integers.apply(Op.I32Add, n, right), integers.widen(flags.carry));
  });
}

function conditionalCompare({ subtracts = false }): Translator {
  return ({ operands }) =>
    (state) => {
      const holds = state.block.hold(state.flags.test(operands[3].number));
      settingFlags(state, integersOf(operands[0].bits), operands, subtracts);
      state.flags.otherwise(holds, Number(operands[2].value));
    };
}

function logic(op: Op, { inverts = false, setsFlags = false } = {}): Translator {
  const general = result((state, integers, [n, m]) => {
    const right = inverts ? invert(integers, state.operand(m, integers)) : state.operand(m, integers);
    const value = op !== Op.I32And && n.number === ZR ? right : integers.apply(op, state.operand(n, integers), right);
    return setsFlags ? state.flags.logical(integers, value) : value;
  });
  return (instruction, variant) => {
    const [d, n, m] = instruction.operands;
    const isMove = op === Op.I32Or && !inverts && n.number === ZR && m.kind === Kind.General && !m.modifier;
    return isMove && d.bits === 64 ? (state) => state.advance(d.number, m.number, 0n) : general(instruction, variant);
  };
}

/** `old` with the bits under `mask` replaced. `inserted` must have no others. */
function merge(integers: Integers, old: Expression, mask: bigint, inserted: Expression): Expression {
  const [kept, added] = [constantIn(old), constantIn(inserted)];
  if (kept !== undefined && added !== undefined) return integers.of((kept & ~mask) | added);
  return integers.apply(Op.I32Or, integers.apply(Op.I32And, old, ~mask), inserted);
}

/** The field of a bitfield instruction in its place, with zeros or its sign around it, and the mask of that place. */
function field(
  state: State,
  integers: Integers,
  [n, immr, imms]: readonly Operand[],
  signed: boolean,
): [Expression, bigint] {
  const { bits } = integers;
  const [rotation, width] = [Number(immr.value), Number(imms.value) + 1];
  let value = state.read(n.number, bits);
  if (width < bits && [8, 16, 32].includes(width)) {
    value = integers.widen(extendWord(state.read(n.number, 32), width, signed), signed);
  } else if (width < bits) {
    const raised = integers.shift(Op.I32Shl, value, bits - width);
    // Shifting left by all that is above the field drops it anyway.
    if (rotation === width) return [raised, ones(width) << BigInt(bits - width)];
    value = signed ? integers.shift(Op.I32ShrS, raised, bits - width) : integers.apply(Op.I32And, value, ones(width));
  }
  if (rotation < width)
    return [integers.shift(signed ? Op.I32ShrS : Op.I32ShrU, value, rotation), ones(width - rotation)];
  return [integers.shift(Op.I32Shl, value, bits - rotation), ones(width) << BigInt(bits - rotation)];
}

const extractPair = result((state, integers, [n, m, lowest]) => {
  const [above, below, amount] = [state.operand(n, integers), state.operand(m, integers), Number(lowest.value)];
  if (amount === 0 || n.number === m.number) return integers.shift(Op.I32Rotr, below, amount);
  return integers.apply(
    Op.I32Or,
    integers.shift(Op.I32ShrU, below, amount),
    integers.shift(Op.I32Shl, above, integers.bits - amount),
  );
});

function choice(otherwise: (integers: Integers, m: Expression) => Expression): Translator {
  return result((state, integers, [n, m, condition]) =>
    select(
      state.flags.test(condition.number),
      state.operand(n, integers),
      otherwise(integers, state.operand(m, integers)),
    ),
  );
}

function multiply(op: Op.I32Add | Op.I32Sub, signed = false): Translator {
  return result((state, integers, [n, m, a]) => {
    const [left, right] = [n, m].map(({ number, bits }) =>
      bits === 64 ? state.read(number, 64) : integers.widen(state.read(number, 32), signed),
    );
    const product = integers.apply(Op.I32Mul, left, right);
    return a.number === ZR && op === Op.I32Add ? product : integers.apply(op, state.operand(a, integers), product);
  });
}

/** Long multiplication in 32-bit digits, of which only the top two are kept. */
function multiplyHigh(shift: Op.I32ShrS | Op.I32ShrU): Translator {
  return ofRegisters((_, [n, m], { block }) => {
    const low = (value: Expression): Expression => LONGS.apply(Op.I32And, value, ones(32));
    const high = (value: Expression): Expression => LONGS.shift(shift, value, 32);
    const plus = (a: Expression, b: Expression, c: Expression): Expression =>
      LONGS.apply(Op.I32Add, LONGS.apply(Op.I32Mul, a, b), c);
    const carry = LONGS.shift(Op.I32ShrU, LONGS.apply(Op.I32Mul, low(n), low(m)), 32);
    const middle = block.hold(plus(high(n), low(m), carry), Type.I64);
    return plus(high(n), high(m), LONGS.apply(Op.I32Add, high(middle), high(plus(low(n), high(m), low(middle)))));
  });
}

/** WebAssembly traps on dividing by 0, and may on -1. Multiplying by either gives ARM's answer. */
function divide(op: Op.I32DivS | Op.I32DivU): Translator {
  return ofRegisters((integers, [n, m], { block }) => {
    const known = constantIn(m);
    if (known && known !== ones(integers.bits)) return integers.apply(op, n, m);
    const awkward = block.hold(
      op === Op.I32DivU ? integers.apply(Op.I32Eqz, m) : integers.apply(Op.I32LeU, integers.apply(Op.I32Add, m, 1), 1),
    );
    return select(awkward, integers.apply(Op.I32Mul, n, m), integers.apply(op, n, select(awkward, integers.of(1), m)));
  });
}

/** Exchanges neighbouring parts, then neighbouring pairs of them, and so on up to the group. */
function reverse(part: number, group?: number): Translator {
  return ofRegisters((integers, [n], { block }) => {
    let value = n;
    for (let size = part; size < (group ?? integers.bits); size *= 2) {
      // Runs of `size` ones and zeros in turn, such as 0x5555 or 0x00ff.
      const mask = ones(integers.bits) / ((1n << BigInt(size)) + 1n);
      const down = integers.apply(Op.I32And, integers.shift(Op.I32ShrU, value, size), mask);
      const up = integers.shift(Op.I32Shl, integers.apply(Op.I32And, value, mask), size);
      value = block.hold(integers.apply(Op.I32Or, down, up), integers.type);
    }
    return value;
  });
}

const variableShift = (type: Shift): Translator =>
  ofRegisters((integers, [n, m]) => integers.apply(SHIFT_OPS[type], n, m));

const relativeAddress = (keptBits: number): Translator =>
  result(({ block }, _, [target]) => LONGS.of(BigInt((block.address & keptBits) >>> 0) + target.value));

export const INTEGER_TRANSLATORS: Readonly<Record<string, Translator | undefined>> = {
  add: addOrSubtract(Op.I32Add),
  sub: addOrSubtract(Op.I32Sub),
  adds: result((state, integers, sources) => settingFlags(state, integers, sources, false)),
  subs: result((state, integers, sources) => settingFlags(state, integers, sources, true)),
  adc: withCarry({}),
  adcs: withCarry({ setsFlags: true }),
  sbc: withCarry({ subtracts: true }),
  sbcs: withCarry({ subtracts: true, setsFlags: true }),
  ccmn: conditionalCompare({}),
  ccmp: conditionalCompare({ subtracts: true }),
  and: logic(Op.I32And),
  ands: logic(Op.I32And, { setsFlags: true }),
  bic: logic(Op.I32And, { inverts: true }),
  bics: logic(Op.I32And, { inverts: true, setsFlags: true }),
  orr: logic(Op.I32Or),
  orn: logic(Op.I32Or, { inverts: true }),
  eor: logic(Op.I32Xor),
  eon: logic(Op.I32Xor, { inverts: true }),
  movz: result((_, integers, [value]) => integers.of(shiftedValue(value))),
  movn: result((_, integers, [value]) => integers.of(~shiftedValue(value))),
  movk: result((state, integers, [value], d) =>
    merge(integers, state.operand(d, integers), 0xffffn << BigInt(value.amount ?? 0), state.operand(value, integers)),
  ),
  sbfm: result((state, integers, sources) => field(state, integers, sources, true)[0]),
  ubfm: result((state, integers, sources) => field(state, integers, sources, false)[0]),
  bfm: result((state, integers, sources, d) => {
    const [value, mask] = field(state, integers, sources, false);
    return merge(integers, state.operand(d, integers), mask, value);
  }),
  extr: extractPair,
  csel: choice((_, m) => m),
  csinc: choice((integers, m) => integers.apply(Op.I32Add, m, 1)),
  csinv: choice(invert),
  csneg: choice((integers, m) => integers.apply(Op.I32Sub, 0, m)),
  lslv: variableShift(Shift.Lsl),
  lsrv: variableShift(Shift.Lsr),
  asrv: variableShift(Shift.Asr),
  rorv: variableShift(Shift.Ror),
  adr: relativeAddress(-1),
  adrp: relativeAddress(~0xfff),
  madd: multiply(Op.I32Add),
  msub: multiply(Op.I32Sub),
  umaddl: multiply(Op.I32Add),
  umsubl: multiply(Op.I32Sub),
  smaddl: multiply(Op.I32Add, true),
  smsubl: multiply(Op.I32Sub, true),
  umulh: multiplyHigh(Op.I32ShrU),
  smulh: multiplyHigh(Op.I32ShrS),
  udiv: divide(Op.I32DivU),
  sdiv: divide(Op.I32DivS),
  clz: ofRegisters((integers, [n]) => integers.apply(Op.I32Clz, n)),
  cls: ofRegisters((integers, [n]) => {
    const magnitude = integers.apply(Op.I32Xor, n, integers.shift(Op.I32ShrS, n, integers.bits - 1));
    return integers.apply(Op.I32Sub, integers.apply(Op.I32Clz, magnitude), 1);
  }),
  rbit: reverse(1),
  rev: reverse(8),
  rev16: reverse(8, 16),
  rev32: reverse(8, 32),
};

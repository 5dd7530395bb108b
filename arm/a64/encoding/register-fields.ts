import { Bits, type Field, NO_BITS, RD, RM, RN } from "./field.ts";
import { EXTENSIONS, Kind, type Operand, operand, SHIFTS, SIZE_LETTERS, SP, sizeCode, ZR } from "./operand.ts";

const SHIFT_TYPE = new Bits(22, 2);
const SHIFT_AMOUNT = new Bits(10, 6);
const EXTEND_TYPE = new Bits(13, 3);
const EXTEND_AMOUNT = new Bits(10, 3);
const LARGEST_EXTEND_SHIFT = 4;
const SETS_FLAGS = 1 << 29;

const generalName = (bits: number): string => (bits === 64 ? "an X register" : "a W register");

export function isGeneral(found: Operand, bits: number): boolean {
  return found.kind === Kind.General && found.bits === bits && found.number !== SP;
}

/** `last` is what register 31 means here. */
export function general(at: Bits, bits: number, last: typeof ZR | typeof SP = ZR): Field {
  return {
    kind: Kind.General,
    mask: at.mask,
    expects: () => generalName(bits) + (last === SP ? " or the stack pointer" : ""),
    decode: (word) => operand(Kind.General, { number: at.get(word) === 31 ? last : at.get(word), bits }),
    encode(found) {
      const fits = found.kind === Kind.General && found.bits === bits && (found.number < 31 || found.number === last);
      return fits && !found.modifier ? at.put(Math.min(found.number, 31)) : undefined;
    },
  };
}

/** A field that takes only some of what another does. */
export function restricted(field: Field, allows: (found: Operand, word: number) => boolean): Field {
  return {
    ...field,
    decode(word) {
      const found = field.decode(word);
      return found && allows(found, word) ? found : undefined;
    },
    encode: (found, word, address) => (allows(found, word) ? field.encode(found, word, address) : undefined),
  };
}

/** For an alias: the register at Rn is at Rm too. */
export function repeated(field: Field): Field {
  return {
    ...field,
    mask: field.mask | RM.mask,
    decode: (word) => (RN.get(word) === RM.get(word) ? field.decode(word) : undefined),
    encode(found, word, address) {
      const bits = field.encode(found, word, address);
      return bits === undefined ? undefined : bits | RM.put(RN.get(bits));
    },
  };
}

export function shiftedRegister(bits: number, rotates: boolean): Field {
  const shifts = SHIFTS.slice(0, rotates ? 4 : 3);
  return {
    kind: Kind.General,
    mask: RM.mask | SHIFT_TYPE.mask | SHIFT_AMOUNT.mask,
    expects: () => `${generalName(bits)}, which may be shifted by ${shifts.join(", ")} #0 to #${bits - 1}`,
    decode(word) {
      const [type, amount] = [SHIFT_TYPE.get(word), SHIFT_AMOUNT.get(word)];
      if (type >= shifts.length || amount >= bits) return undefined;
      const shift = type === 0 && amount === 0 ? {} : { modifier: shifts[type], amount };
      return operand(Kind.General, { number: RM.get(word), bits, ...shift });
    },
    encode(found) {
      const type = shifts.indexOf(found.modifier ?? "lsl");
      const amount = found.amount ?? (found.modifier ? -1 : 0);
      if (!isGeneral(found, bits) || type < 0 || amount < 0 || amount >= bits) return undefined;
      return RM.put(found.number) | SHIFT_TYPE.put(type) | SHIFT_AMOUNT.put(amount);
    },
  };
}

/** Beside the stack pointer, the extension that changes nothing is written LSL, or left out. */
export function extendedRegister(bits: number): Field {
  const plain = EXTENSIONS.indexOf(bits === 64 ? "uxtx" : "uxtw");
  const besideStack = (word: number): boolean => RN.get(word) === 31 || (RD.get(word) === 31 && !(word & SETS_FLAGS));
  const widthFor = (type: number): number => ((type & 3) === 3 ? bits : 32);
  return {
    kind: Kind.General,
    mask: RM.mask | EXTEND_TYPE.mask | EXTEND_AMOUNT.mask,
    expects: () => "a register with an extension such as sxtw, shifted by #0 to #4",
    decode(word) {
      const [type, amount] = [EXTEND_TYPE.get(word), EXTEND_AMOUNT.get(word)];
      if (amount > LARGEST_EXTEND_SHIFT) return undefined;
      const modifier = type !== plain || !besideStack(word) ? EXTENSIONS[type] : amount ? "lsl" : undefined;
      return operand(Kind.General, {
        number: RM.get(word),
        bits: widthFor(type),
        modifier,
        amount: amount || undefined,
      });
    },
    encode(found, word) {
      const { modifier = "lsl", amount = 0 } = found;
      const type = modifier === "lsl" && besideStack(word) ? plain : EXTENSIONS.indexOf(modifier);
      const fits = isGeneral(found, widthFor(type)) || (modifier !== "lsl" && isGeneral(found, bits));
      if (!fits || type < 0 || amount < 0 || amount > LARGEST_EXTEND_SHIFT) return undefined;
      return RM.put(found.number) | EXTEND_TYPE.put(type) | EXTEND_AMOUNT.put(amount);
    },
  };
}

function simdRegister(kind: Kind, at: Bits, bits: number, lanes: number, count: number, indexAt?: Bits): Field {
  return {
    kind,
    mask: at.mask | (indexAt?.mask ?? 0),
    expects() {
      const letter = SIZE_LETTERS[sizeCode(bits)];
      if (kind === Kind.Scalar) return `a register from ${letter}0 to ${letter}31`;
      const suffix = indexAt ? letter : `${lanes}${letter}`;
      const index = indexAt ? ` with an index from [0] to [${2 ** indexAt.width - 1}]` : "";
      if (count > 0) return `a list of ${count} like {v0.${suffix}}${index}`;
      return `a register from v0.${suffix} to v${2 ** at.width - 1}.${suffix}${index}`;
    },
    decode: (word) => operand(kind, { number: at.get(word), bits, lanes, count, index: indexAt?.get(word) }),
    encode(found) {
      const { number, index } = found;
      if (found.kind !== kind || found.bits !== bits || found.lanes !== lanes || found.count !== count)
        return undefined;
      const indexFits = indexAt ? index !== undefined && indexAt.holds(index) : index === undefined;
      return indexFits && at.holds(number) && !found.modifier
        ? at.put(number) | (indexAt ?? NO_BITS).put(index ?? 0)
        : undefined;
    },
  };
}

export const scalar = (at: Bits, bits: number): Field => simdRegister(Kind.Scalar, at, bits, 1, 0);

export const vector = (at: Bits, bits: number, lanes: number, count = 0): Field =>
  simdRegister(Kind.Vector, at, bits, lanes, count);

export const element = (at: Bits, bits: number, indexAt: Bits, count = 0): Field =>
  simdRegister(Kind.Vector, at, bits, 1, count, indexAt);

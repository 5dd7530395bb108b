import type { Condition } from "../decoder.ts";
import { StateWord } from "../layout.ts";

/** For each condition, a bit for each value of NZCV under which it holds. A table has no branch to mispredict. */
// biome-ignore format: a row for each pair of opposite conditions
const TRUTH = Uint16Array.of(
  0xf0f0, 0x0f0f, // EQ NE
  0xcccc, 0x3333, // CS CC
  0xff00, 0x00ff, // MI PL
  0xaaaa, 0x5555, // VS VC
  0x0c0c, 0xf3f3, // HI LS
  0xaa55, 0x55aa, // GE LT
  0x0a05, 0xf5fa, // GT LE
  0xffff, 0x0000, // AL NV
);

export function conditionHolds(r: Int32Array, condition: Condition): boolean {
  // Only zero has 32 leading zeros.
  const zero = (Math.clz32(r[StateWord.NonZero]) >> 5) << 2;
  const flags =
    ((r[StateWord.Negative] >>> 31) << 3) | zero | (r[StateWord.Carry] << 1) | (r[StateWord.Overflow] >>> 31);
  return ((TRUTH[condition] >> flags) & 1) !== 0;
}

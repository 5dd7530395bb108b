/** A double holds no higher power exactly. */
const LARGEST_EXACT = 22;

export const POWERS_OF_TEN: readonly number[] = Array.from({ length: LARGEST_EXACT + 1 }, (_, power) =>
  Number(`1e${power}`),
);

/** For a whole `value`, it is the nearest double to the true result. */
export function timesPowerOfTen(value: number, power: number): number {
  if (Math.abs(power) <= LARGEST_EXACT) return power < 0 ? value / POWERS_OF_TEN[-power] : value * POWERS_OF_TEN[power];
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

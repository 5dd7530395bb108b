/** The lowest `bits` bits of a value, as a signed number. */
export const signExtend = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

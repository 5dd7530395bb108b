import { signExtend } from "../sign-extend.ts";

/** The 16-bit parameter that starts at a byte. */
export const halfAt = (bytes: Uint8Array, index: number): number => bytes[index] | (bytes[index + 1] << 8);

/** The same, signed. */
export const coordinateAt = (bytes: Uint8Array, index: number): number => signExtend(halfAt(bytes, index), 16);

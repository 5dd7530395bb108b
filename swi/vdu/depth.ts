/** The values of the Log2BPP mode variable. */
export const enum Depth {
  Colours2,
  Colours4,
  Colours16,
  Colours256,
  Bits16,
  Bits32,
}

/** Whether a pixel holds its own red, green and blue, rather than the number of a palette entry. */
export const isDirect = (depth: Depth): boolean => depth > Depth.Colours256;

/** How many values a pixel can have. */
export const valueCount = (depth: Depth): number => 2 ** (1 << depth);

/** The kind of array that a table of pixels is. An entry is never less than a byte. */
export function tableType(depth: Depth): typeof Uint8Array | typeof Uint16Array | typeof Uint32Array {
  if (depth === Depth.Bits32) return Uint32Array;
  return depth === Depth.Bits16 ? Uint16Array : Uint8Array;
}

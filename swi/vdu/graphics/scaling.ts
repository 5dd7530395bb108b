/**
 * Which pixel of a sprite or character shows at an offset from the bottom left of its copy, scaled by `times / over`.
 * Where there are several, RISC OS takes the last.
 */
export const sourceIndex = (offset: number, times: number, over: number): number =>
  Math.ceil(((offset + 1) * over) / times) - 1;

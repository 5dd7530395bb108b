export const MAX_DOT_LENGTH = 64;
const DEFAULT_DOTS = 0xaa;
const DEFAULT_DOT_LENGTH = 8;

/** The pattern of dotted lines: up to 64 bits, starting at the top bit of the first byte. */
export class DotPattern {
  readonly bytes = new Uint8Array(MAX_DOT_LENGTH / 8).fill(DEFAULT_DOTS);
  length = DEFAULT_DOT_LENGTH;
  /** How far through the pattern the last line ended. */
  phase = 0;

  /** A length of 0 restores the default pattern. */
  setLength(length: number): void {
    if (length === 0) this.bytes.fill(DEFAULT_DOTS);
    this.length = length || DEFAULT_DOT_LENGTH;
    this.phase = 0;
  }

  isDot(step: number): boolean {
    const bit = (this.phase + step) % this.length;
    return ((this.bytes[bit >> 3] << (bit & 7)) & 0x80) !== 0;
  }
}

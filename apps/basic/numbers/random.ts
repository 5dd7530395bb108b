/** "ARW!", which Acorn's BASIC starts from too. */
const FIRST_SEED = 0x21575241;

/** RND: a 33-bit shift register with taps at bits 33 and 20, moved on 32 places at a time. */
export class Random {
  private bits = FIRST_SEED;
  private extraBit = 0;

  /** RND on its own. */
  next(): number {
    const mixed = ((this.bits >>> 1) | (this.extraBit << 31)) ^ (this.bits << 12);
    this.extraBit = this.bits & 1;
    this.bits = mixed ^ (mixed >>> 20);
    return this.bits;
  }

  /** RND(n): a fraction for 0 and 1, and otherwise a whole number. A negative one is a new seed. */
  upTo(limit: number): number {
    if (limit < 0) {
      this.bits = limit;
      this.extraBit = 0;
      return limit;
    }
    if (limit !== 0) this.next();
    // Acorn's makes a fraction by mixing each byte into those above it.
    let fraction = this.bits ^ 0x80;
    fraction ^= fraction << 8;
    fraction ^= fraction << 16;
    const scaled = (fraction >>> 0) / 2 ** 32;
    return limit <= 1 ? scaled : Math.floor(scaled * limit) + 1;
  }
}

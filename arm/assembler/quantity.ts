import { Fault } from "./diagnostics.ts";
import { at, type Expression, type Symbols, Unknown } from "./symbols.ts";
import { absolute, type Numeric, numeric } from "./values.ts";

/** A numeric operand, whose value may not be known until the whole source has been read. */
export class Quantity {
  constructor(
    private readonly symbols: Symbols,
    readonly expression: Expression,
    /** Where it starts in its line. */
    readonly position: number,
  ) {}

  /** Its value, if that is already known and is no label's address. */
  constant(): bigint | undefined {
    const value = this.symbols.settled(this.expression);
    if (value === undefined) return undefined;
    const { amount, area, register } = at(this.position, () => numeric(value));
    return area || register !== undefined ? undefined : amount;
  }

  /** What it is so far: a value, or the lone name that it waits for. */
  identity(): Numeric | string | undefined {
    const value = this.symbols.evaluate(this.expression);
    if (value instanceof Unknown) return this.expression.kind === "symbol" ? this.expression.name : undefined;
    const number = at(this.position, () => numeric(value));
    return number.provisional ? undefined : number;
  }

  private numeric(): Numeric {
    return at(this.position, () => numeric(this.symbols.require(this.expression)));
  }

  value(): bigint {
    return absolute(this.numeric());
  }

  /** The value, which must fit in `bits` bits as either a signed or an unsigned number. */
  fitted(bits: number): bigint {
    const value = this.value();
    // Acorn's arithmetic is unsigned, so its -1 arrives as &FFFFFFFF.
    const signed = bits < 32 && value >> 32n === 0n ? BigInt.asIntN(32, value) : value;
    if (BigInt.asUintN(bits, signed) === signed || BigInt.asIntN(bits, signed) === signed)
      return BigInt.asUintN(bits, value);
    throw new Fault(`${signed} does not fit in ${bits} bits`, this.position);
  }

  /** The value as a signed 32-bit number. */
  word(): number {
    return Number(this.fitted(32)) | 0;
  }

  /** Whether the value is a place in the program, and not a plain number. */
  isAddress(): boolean {
    return this.numeric().area !== undefined;
  }

  /** The register that the value is an offset from, if it comes from a storage map that has one. */
  baseRegister(): number | undefined {
    return this.numeric().register;
  }
}

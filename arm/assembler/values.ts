import { hex8 } from "../text/hex.ts";
import { Fault } from "./diagnostics.ts";

export interface Placement {
  /** Zero until the area is placed. */
  readonly base: number;
  readonly placed: boolean;
}

/** A plain number, an offset into an area, or an offset from a register. BigInt, since GNU expressions have 64 bits. */
export interface Numeric {
  readonly amount: bigint;
  readonly area?: Placement;
  readonly register?: number;
  /** Worked out from the address of an area that is not yet placed, so it will change. */
  readonly provisional?: boolean;
}

export type Value = Numeric | string | boolean;
export type ValueType = "number" | "string" | "logical";

export function typeOf(value: Value): ValueType {
  if (typeof value === "object") return "number";
  return typeof value === "string" ? "string" : "logical";
}

export function constant(amount: number | bigint): Numeric {
  return { amount: BigInt(amount) };
}

/** A string of one character serves as its code. */
export function numeric(value: Value): Numeric {
  if (typeof value === "object") return value;
  if (typeof value === "string" && value.length === 1) return constant(value.charCodeAt(0));
  throw new Fault(`Expected a number, but this is a ${typeOf(value)} value`);
}

export function text(value: Value): string {
  if (typeof value === "string") return value;
  throw new Fault(
    `Expected a string, but this is a ${typeOf(value)} value`,
    undefined,
    "Convert it with :STR: or :CHR:",
  );
}

export function logical(value: Value): boolean {
  if (typeof value === "boolean") return value;
  if (typeof value === "object") return absolute(value) !== 0n;
  throw new Fault("Expected a logical value, but this is a string");
}

export function absolute({ amount, area }: Numeric): bigint {
  return area ? BigInt.asUintN(32, amount + BigInt(area.base)) : amount;
}

export const unsignedWord = (value: Numeric): number => Number(BigInt.asUintN(32, absolute(value)));

/** Whether placing the areas will leave the value as it is. */
export function isSettled(value: Value): boolean {
  return typeof value !== "object" || !(value.provisional || value.area?.placed === false);
}

/** As `$` substitution and :STR: show a value. */
export function spelled(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "T" : "F";
  return hex8(unsignedWord(value));
}

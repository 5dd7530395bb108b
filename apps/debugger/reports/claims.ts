import { Exception } from "../../../arm/cpu.ts";
import { hexText } from "../../../arm/text/hex.ts";
import { printable } from "../../../arm/text/latin1.ts";
import { VECTOR_COUNT, Vector } from "../../../vectors/numbers.ts";
import type { Owner } from "../../../vectors/routine.ts";
import { addressText } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";

/** Everyone who is waiting for one thing to happen, in the order in which they will be called. */
interface Chain {
  readonly name: string;
  readonly owners: readonly Owner[];
}

const PROCESSOR_VECTORS = new Map([
  [Exception.Reset, "reset"],
  [Exception.Undefined, "undefined instruction"],
  [Exception.Swi, "SWI"],
  [Exception.PrefetchAbort, "prefetch abort"],
  [Exception.DataAbort, "data abort"],
  [Exception.Address, "address exception"],
  [Exception.Irq, "IRQ"],
  [Exception.Fiq, "FIQ"],
]);

export function nameIn(table: Readonly<Record<string, number>>, number: number): string | undefined {
  return Object.keys(table).find((name) => table[name] === number);
}

export const vectorName = (vector: number): string => nameIn(Vector, vector) ?? `vector ${hexText(vector)}`;

export function describeOwner({ symbols }: Toolkit, owner: Owner): string {
  if (typeof owner === "string") return `module ${printable(owner)}`;
  return `${symbols.describe(owner.address)}, R12 = ${addressText(owner.r12)}`;
}

/** The vectors, devices and tickers that have been claimed. */
export function chains({ kernel: { vectors, tickers, interrupts } }: Toolkit): Chain[] {
  return [
    ...Array.from({ length: VECTOR_COUNT }, (_, vector) => ({
      name: vectorName(vector),
      owners: vectors.claimants(vector).map(({ owner }) => owner),
    })),
    ...interrupts.deviceClaimants.map((owners, device) => ({ name: `device ${device}`, owners: owners.toReversed() })),
    { name: "the ticker", owners: tickers.all.map(({ owner }) => owner) },
  ].filter(({ owners }) => owners.length > 0);
}

/** The names of the hardware's vectors that no longer lead to the ROM. */
export function patchedVectors({ kernel: { rom } }: Toolkit): string[] {
  return [...PROCESSOR_VECTORS].filter(([exception]) => rom.isPatched(exception)).map(([, name]) => name);
}

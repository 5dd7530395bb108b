import { PC } from "../../../arm/decoder.ts";
import { hexText } from "../../../arm/text/hex.ts";
import { printable } from "../../../arm/text/latin1.ts";
import type { OsError } from "../../../kernel/errors.ts";
import type { GuestMemory } from "../../../kernel/guest-memory.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import type { RegisterList, RegisterType } from "../../../kernel/module.ts";
import { type ModuleList, X_BIT } from "../../../kernel/module-list.ts";
import { HAS_RETURN_CODE, RESULT_REGISTERS, Swi } from "../../../kernel/numbers/swis.ts";
import { namedRegisters } from "../../../kernel/register-list.ts";
import type { Frame } from "../../../vectors/frame.ts";
import { Event, Vector } from "../../../vectors/numbers.ts";
import { peekText } from "../peek.ts";
import { nameIn } from "../reports/claims.ts";
import { addressText, quoted } from "../text.ts";

type Parts = Pick<Kernel, "modules" | "memory">;

const LONGEST_STRING = 80;
/** For a SWI that does not say what it takes. */
const UNNAMED_ARGUMENTS = 4;

/** The bits of R0 that are the reason, where that is not all of them. */
const REASON_MASKS: Readonly<Record<number, number>> = { [Swi.OS_Find]: 0xc0, [Swi.OS_SpriteOp]: 0xff };

/** `end` finds the terminator, unless the length is known. */
function stringAt(memory: GuestMemory, address: number, end: RegExp | number = /[\0-\x1f]/): string {
  const wanted = Math.min(typeof end === "number" ? end : Infinity, LONGEST_STRING + 1);
  const bytes = peekText(memory, address, wanted);
  if (address === 0 || (bytes === "" && wanted > 0)) return addressText(address);
  const text = typeof end === "number" ? bytes : bytes.split(end)[0];
  return text.length > LONGEST_STRING ? `${quoted(text.slice(0, LONGEST_STRING))}...` : quoted(text);
}

const characterText = (value: number): string => quoted(String.fromCharCode(value & 0xff));

const FORMATS: Readonly<Record<RegisterType, (value: number, memory: GuestMemory) => string>> = {
  int: (value) => String(value | 0),
  uint: String,
  hex: hexText,
  address: addressText,
  char: characterText,
  bool: (value) => String(value !== 0),
  string: (value, memory) => stringAt(memory, value),
};

/** The SWIs whose text cannot be told from the types of their registers. */
const SPECIAL_ARGUMENTS: Readonly<Record<number, (r: Uint32Array, memory: GuestMemory, number: number) => string>> = {
  [Swi.OS_WriteS]: (r, memory) => `text=${stringAt(memory, r[PC], /\0/)}`,
  [Swi.OS_Write0]: (r, memory) => `text=${stringAt(memory, r[0], /\0/)}`,
  [Swi.OS_Exit]: (r) => `returnCode=${r[1] === HAS_RETURN_CODE ? r[2] | 0 : 0}`,
  [Swi.OS_WriteN]: (r, memory) => `text=${stringAt(memory, r[0], r[1])} length=${r[1]}`,
  [Swi.OS_WriteI]: (_, __, number) => `character=${characterText(number)}`,
};

/** Registers that hold one of a set of numbers with names. */
const NUMBERED: Readonly<Record<string, Readonly<Record<string, number>>>> = { vector: Vector, event: Event };

function namedValues(list: RegisterList | undefined, r: Uint32Array, memory: GuestMemory): string[] {
  return namedRegisters(list).map(({ name, register, type }) => {
    const known = Object.hasOwn(NUMBERED, name) ? nameIn(NUMBERED[name], r[register]) : undefined;
    return `${name}=${known ?? FORMATS[type](r[register], memory)}`;
  });
}

export const rawValues = (r: Uint32Array, count: number): string[] =>
  Array.from(r.subarray(0, count), (value, index) => `R${index}=${hexText(value)}`);

export function swiTitle(modules: ModuleList, number: number): string {
  return printable(modules.swiName(number) ?? `SWI ${hexText(number)}`);
}

function reasonOf(modules: ModuleList, number: number, r0: number): { readonly summary: string } | undefined {
  if (number === Swi.OS_Byte) return modules.byteReason(r0 & 0xff);
  if (number === Swi.OS_Word) return modules.wordReason(r0 & 0xff);
  return modules.swi(number)?.reasons?.[r0 & (REASON_MASKS[number] ?? -1)];
}

/** The name and arguments, and what the reason code means. */
export function describeCall({ modules, memory }: Parts, numberWithX: number, r: Uint32Array): string {
  const number = numberWithX & ~X_BIT;
  const swi = modules.swi(number);
  const special = swi && SPECIAL_ARGUMENTS[swi.number]?.(r, memory, number);
  const declared = swi?.summary || swi?.in || swi?.out ? namedValues(swi.in, r, memory) : undefined;
  const values = special ? [special] : (declared ?? rawValues(r, UNNAMED_ARGUMENTS));
  const reason = reasonOf(modules, number, r[0]);
  return [swiTitle(modules, numberWithX), ...values, ...(reason ? [`(${reason.summary})`] : [])].join(" ");
}

/** The results that the SWI names, and any other register, or the carry, that it has changed. */
export function describeResults({ modules, memory }: Parts, number: number, before: Frame, after: Frame): string {
  const out = modules.swi(number)?.out;
  const named = namedRegisters(out).map(({ register }) => register);
  const others = rawValues(after.r, RESULT_REGISTERS).filter(
    (_, index) => after.r[index] !== before.r[index] && !named.includes(index),
  );
  const carry = after.flags.c === before.flags.c ? [] : [`C=${Number(after.flags.c)}`];
  return [...namedValues(out, after.r, memory), ...others, ...carry].join(" ");
}

export const describeFailure = ({ number, message }: OsError): string => `error ${hexText(number)} ${quoted(message)}`;

// Extensions are not type-checked when they are loaded, so what TypeScript would have caught is caught here.
import { swisOf } from "../../kernel/host-module.ts";
import type { ModuleDefinition, RegisterList } from "../../kernel/module.ts";
import { KERNEL_SWI_LIMIT, SWI_CHUNK_SIZE, X_BIT } from "../../kernel/module-list.ts";
import { RESULT_REGISTERS, SWI_NUMBER_MASK } from "../../kernel/numbers/swis.ts";
import { namedRegisters, REGISTER_TYPES } from "../../kernel/register-list.ts";
import { ExtensionError } from "./extension-error.ts";

type Problem = string | undefined;

/** The fields that an object may have, and the type of each. */
type Shape = Readonly<Record<string, "string" | "number" | "function" | "object">>;

/** One of a definition's tables of handlers. */
interface Table {
  readonly key: RegExp;
  readonly keyRule: string;
  /** Whether an entry may be the handler itself. */
  readonly bare: boolean;
  /** The shape of an entry that is an object, if one may be. */
  readonly entry?: Shape;
}

export const FIRST_USER_SWI = 0xc0000;
const LAST_SWI_BASE = SWI_NUMBER_MASK + 1 - SWI_CHUNK_SIZE;
const SUGGESTED_BASES = "such as 0xc0000 or 0xc0040";
const WORD = /^[A-Za-z]\w*$/;

const MODULE: Shape = {
  title: "string",
  version: "string",
  help: "string",
  swiBase: "number",
  swiPrefix: "string",
  init: "function",
  final: "function",
  swis: "object",
  commands: "object",
  services: "object",
  bytes: "object",
  words: "object",
};

const NAMED = { key: WORD, keyRule: "letters and digits, beginning with a letter" };
const NUMBERED = { key: /^\d+$/, keyRule: "a number" };
const REASONS: Table = { ...NUMBERED, bare: false, entry: { summary: "string", run: "function" } };

const TABLES = {
  swis: {
    ...NAMED,
    bare: true,
    entry: {
      number: "number",
      count: "number",
      summary: "string",
      in: "object",
      out: "object",
      reasons: "object",
      run: "function",
    },
  },
  commands: {
    key: /^[^\0- "*.:<>|\x7f]+$/,
    keyRule: "one word, without its star",
    bare: false,
    entry: {
      help: "string",
      syntax: "string",
      minArgs: "number",
      maxArgs: "number",
      gsTrans: "number",
      run: "function",
    },
  },
  services: { ...NUMBERED, bare: true },
  bytes: REASONS,
  words: REASONS,
} as const satisfies Record<string, Table>;

/** A number as it would be written in the extension's source. */
export const sourceHex = (value: number): string => `0x${value.toString(16)}`;

/** Refuses a definition that is wrong in itself, whatever else is loaded. */
export function checkDefinition(source: string, definition: ModuleDefinition): void {
  const problem = isObject(definition)
    ? (problemWithShape("A module", definition, MODULE) ??
      problemWithNames(definition) ??
      problemWithTables(definition) ??
      problemWithSwiBase(definition) ??
      problemWithSwis(definition))
    : 'Its default export is not a module. Write "export default defineModule({ ... })".';
  if (problem) throw new ExtensionError(source, problem);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function firstProblem<Item>(items: readonly Item[], problemWith: (item: Item) => Problem): Problem {
  return items.map(problemWith).find(Boolean);
}

function problemWithShape(what: string, value: object, shape: Shape): Problem {
  return firstProblem(Object.entries(value), ([field, content]) => {
    if (!Object.hasOwn(shape, field))
      return `${what} has no field "${field}". Its fields are: ${Object.keys(shape).join(", ")}.`;
    const type = shape[field];
    const fits = content === undefined || (typeof content === type && content !== null);
    return fits ? undefined : `${what} must have ${type === "object" ? "an" : "a"} ${type} as its "${field}".`;
  });
}

function problemWithNames({ title = "", swiPrefix = title }: ModuleDefinition): Problem {
  if (WORD.test(title) && WORD.test(swiPrefix)) return undefined;
  return `The ${WORD.test(title) ? "swiPrefix" : "title"} must be one word of letters and digits, such as "Greeter".`;
}

function problemWithTables(definition: ModuleDefinition): Problem {
  return firstProblem(Object.entries<Table>(TABLES), ([name, table]) => {
    const entries = Object.entries<unknown>(definition[name as keyof typeof TABLES] ?? {});
    return firstProblem(entries, ([key, entry]) =>
      table.key.test(key)
        ? problemWithEntry(`${name}.${key}`, entry, table)
        : `"${key}" cannot be a key in ${name}. Use ${table.keyRule}.`,
    );
  });
}

function problemWithEntry(what: string, entry: unknown, table: Table): Problem {
  if (table.bare && typeof entry === "function") return undefined;
  if (!table.entry) return `${what} must be a function.`;
  if (isObject(entry) && "run" in entry && entry.run) return problemWithShape(what, entry, table.entry);
  return `${what} must be ${table.bare ? "a function, or " : ""}an object with a "run" function.`;
}

function problemWithSwiBase({ swiBase, swis = {} }: ModuleDefinition): Problem {
  if (swiBase === undefined) {
    return Object.keys(swis).length > 0 ? `It has SWIs but no swiBase. Add one, ${SUGGESTED_BASES}.` : undefined;
  }
  if (!Number.isInteger(swiBase) || swiBase < KERNEL_SWI_LIMIT || swiBase > SWI_NUMBER_MASK) {
    const range = `from ${sourceHex(KERNEL_SWI_LIMIT)} to ${sourceHex(LAST_SWI_BASE & ~X_BIT)}`;
    return `swiBase must be a number ${range}, ${SUGGESTED_BASES}.`;
  }
  const nearest = (swiBase - (swiBase % SWI_CHUNK_SIZE)) & ~X_BIT;
  if (nearest === swiBase) return undefined;
  const fault = swiBase % SWI_CHUNK_SIZE ? "is not a multiple of 64" : `has the X bit (${sourceHex(X_BIT)}) set`;
  return `swiBase ${sourceHex(swiBase)} ${fault}. Use ${sourceHex(nearest)}.`;
}

function problemWithSwis(definition: ModuleDefinition): Problem {
  const owners = new Array<string | undefined>(SWI_CHUNK_SIZE);
  for (const { name, offset, swi } of swisOf(definition)) {
    const end = offset + (swi.count ?? 1);
    if (!(Number.isInteger(offset) && offset >= 0 && end <= SWI_CHUNK_SIZE)) {
      return `The SWI ${name} is number ${offset}, but a module has only numbers 0 to 63. Move some to another module.`;
    }
    const taken = owners.findIndex((owner, number) => owner && number >= offset && number < end);
    if (taken >= 0) return `The SWIs ${owners[taken]} and ${name} are both number ${taken}. Renumber one.`;
    owners.fill(name, offset, end);
    const problem = problemWithRegisters(swi.in) ?? problemWithRegisters(swi.out);
    if (problem) return `In the SWI ${name}, ${problem}`;
  }
  return undefined;
}

function problemWithRegisters(list: RegisterList | undefined): Problem {
  return firstProblem(namedRegisters(list), ({ name, register, type }) => {
    if (!REGISTER_TYPES.includes(type)) return `"${name}" has no known type. Use one of: ${REGISTER_TYPES.join(", ")}.`;
    return register >= 0 && register < RESULT_REGISTERS
      ? undefined
      : `"${name}" is in R${register}. A SWI has only R0 to R9.`;
  });
}

// Directives that say where code and data go: Acorn's areas and GNU's sections, which are the same thing here.
import type { Area, AreaAttributes, Areas } from "../areas.ts";
import { Fault } from "../diagnostics.ts";
import { at } from "../symbols.ts";
import { numeric } from "../values.ts";
import { checkBoundary } from "./data.ts";
import { expectRegister } from "./definitions.ts";
import type { DirectiveContext, Directives } from "./directive.ts";
import { declareBits } from "./program.ts";

const AREA_ATTRIBUTES: Readonly<Record<string, AreaAttributes>> = {
  CODE: { code: true },
  DATA: { code: false },
  READONLY: { readOnly: true },
  READWRITE: { readOnly: false },
  NOINIT: { uninitialised: true },
  COMMON: { uninitialised: true },
};
/** These matter only to a linker that joins several objects. */
const IDLE_ATTRIBUTES = ["ABS", "REL", "PIC", "COMDEF", "REENTRANT", "INTERWORK", "HALFWORD", "NOSWSTACKCHECK"];
/** Sections that are for debuggers and linkers, and are not loaded. */
const UNLOADED_SECTION = /^\.(debug_|comment$|note\.)/;
const CHANGES_SECTION = /^\.(text|data|bss|rodata|section|previous|pushsection|popsection)$/i;

function startArea({ assembly, scanner }: DirectiveContext): void {
  const name = scanner.peek() === "|" ? scanner.name() : scanner.match(/[^\s,;]+/y)?.[0];
  if (name === undefined) throw scanner.expected("the area's name");
  const attributes: AreaAttributes = {};
  let alignment = 4;
  assembly.linked = true;
  while (scanner.accept(",")) {
    const position = scanner.start();
    const word = scanner.word()?.toUpperCase() ?? "";
    if (word === "ALIGN") {
      scanner.expect("=");
      alignment = checkBoundary(2 ** assembly.count(scanner), position);
    } else if (word === "BASED") attributes.register = expectRegister(assembly, scanner).number;
    else if (word === "A32BIT") declareBits(assembly, 32);
    else if (word in AREA_ATTRIBUTES) Object.assign(attributes, AREA_ATTRIBUTES[word]);
    else if (!IDLE_ATTRIBUTES.includes(word)) {
      throw new Fault("This is not an attribute of an area", position, "The usual ones are CODE, DATA and READONLY");
    }
  }
  const area = assembly.areas.named(name, attributes);
  assembly.areas.select(area);
  area.alignment = Math.max(area.alignment, alignment);
  assembly.localLabels.startRoutine(undefined);
}

function sectionNamed(areas: Areas, name: string, flags = ""): Area {
  const code = name.startsWith(".text") || flags.includes("x");
  const readOnly = code || name.startsWith(".rodata");
  return areas.named(name, { code, readOnly, uninitialised: name.startsWith(".bss") });
}

function passOverSection({ assembly: { input }, reader }: DirectiveContext): void {
  for (let line = input.nextInFrame(); line; line = input.nextInFrame()) {
    if (!CHANGES_SECTION.test(reader.split(line).operation ?? "")) continue;
    input.readAgain();
    return;
  }
}

/** `name {,"flags" {,...}}` */
function startSection(context: DirectiveContext): void {
  const { assembly, scanner } = context;
  const name = scanner.string() ?? scanner.match(/[^\s,;]+/y)?.[0];
  if (name === undefined) throw scanner.expected("the section's name");
  assembly.areas.select(sectionNamed(assembly.areas, name, scanner.accept(",") ? scanner.string() : ""));
  scanner.rest();
  if (UNLOADED_SECTION.test(name)) passOverSection(context);
}

function returnTo(area: Area | undefined, { assembly, statement }: DirectiveContext): void {
  if (!area) throw new Fault(`${statement.operation} has no section to go back to`, statement.position);
  assembly.areas.select(area);
}

/** `name, size {,alignment}`: zeros in .bss. */
function reserveCommon({ assembly, scanner }: DirectiveContext): void {
  const position = scanner.start();
  const name = scanner.expectName();
  scanner.expect(",");
  const size = assembly.count(scanner);
  const usualBoundary = size > 4 ? 8 : 4;
  const boundary = scanner.accept(",") ? checkBoundary(assembly.count(scanner), position) : usualBoundary;
  const zeros = sectionNamed(assembly.areas, ".bss");
  zeros.alignment = Math.max(zeros.alignment, boundary);
  zeros.align(boundary);
  at(position, () => assembly.symbols.define(name, { kind: "value", value: zeros.here(), position }, assembly.line));
  zeros.reserve(size);
}

/** `offset {,padding}`, from the start of the section. */
function skipTo({ assembly, scanner }: DirectiveContext): void {
  const area = assembly.areas.current;
  const position = scanner.start();
  const gap = Number(assembly.valueNow(scanner, numeric).amount) - area.size;
  if (gap < 0) throw new Fault("This would go back to an offset that has been passed", position);
  area.repeat(gap, 1, scanner.accept(",") ? assembly.quantity(scanner).fitted(8) : 0n);
}

export const SECTION_DIRECTIVES: Directives = {
  AREA: { ownsLabel: true, run: startArea },
  ".SECTION": { run: startSection },
  ".TEXT .DATA .BSS .RODATA": {
    run: ({ assembly: { areas }, statement }) =>
      areas.select(sectionNamed(areas, statement.operation?.toLowerCase() ?? "")),
  },
  ".PUSHSECTION": {
    run(context) {
      const { areas } = context.assembly;
      areas.pushed.push(areas.current);
      startSection(context);
    },
  },
  ".POPSECTION": { run: (context) => returnTo(context.assembly.areas.pushed.pop(), context) },
  ".PREVIOUS": { run: (context) => returnTo(context.assembly.areas.previous, context) },
  ".COMM .LCOMM": { run: reserveCommon },
  ORG: { run: ({ assembly, scanner }) => assembly.areas.moveTo(assembly.quantity(scanner).word() >>> 0) },
  ".ORG": { run: skipTo },
  ".": {
    run(context) {
      context.scanner.expect("=");
      skipTo(context);
    },
  },
};

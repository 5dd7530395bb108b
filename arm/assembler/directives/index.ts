import type { Dialect } from "../scanner.ts";
import { CONTROL_DIRECTIVES } from "./control.ts";
import { DATA_DIRECTIVES } from "./data.ts";
import { DEFINITION_DIRECTIVES, GNU_ASSIGNMENT } from "./definitions.ts";
import type { Directive } from "./directive.ts";
import { FILE_DIRECTIVES } from "./files.ts";
import { MESSAGE_DIRECTIVES } from "./messages.ts";
import { PROGRAM_DIRECTIVES } from "./program.ts";
import { SECTION_DIRECTIVES } from "./sections.ts";

const GROUPS = [
  CONTROL_DIRECTIVES,
  DATA_DIRECTIVES,
  DEFINITION_DIRECTIVES,
  FILE_DIRECTIVES,
  MESSAGE_DIRECTIVES,
  PROGRAM_DIRECTIVES,
  SECTION_DIRECTIVES,
];

/** Every directive, by its name in upper case. Sources mix Acorn's and GNU's, so both dialects have them all. */
export function directivesOf(dialect: Dialect): ReadonlyMap<string, Directive> {
  const directives = new Map<string, Directive>();
  for (const group of GROUPS) {
    for (const [names, directive] of Object.entries(group)) {
      for (const name of names.split(" ")) directives.set(name, directive);
    }
  }
  if (dialect === "gnu") directives.set("=", GNU_ASSIGNMENT);
  return directives;
}

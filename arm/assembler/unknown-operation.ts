import type { Assembly } from "./assembly.ts";
import { Fault, nearestName } from "./diagnostics.ts";
import type { Statement } from "./statement.ts";

const LABEL_RULES = {
  gnu: 'A label must end with ":"',
  acorn: 'A label must start in the first column, or end with ":"',
};

/** The likeliest reason, first. */
function remedyFor(
  name: string,
  assembly: Assembly,
  { labels, scanner }: Statement,
  directives: Iterable<string>,
): string | undefined {
  const { dialect, instructionSet, macros, symbols } = assembly;
  const [label] = labels;
  // In "MVO R0,R1" from the first column, it is the register that seems to be the operation.
  if (label?.position === 0 && instructionSet.predefined(name)) {
    return `"${label.name}" is not one either, so it was taken for a label`;
  }
  if (symbols.awaited.has(name)) return LABEL_RULES[dialect];
  const instructionRemedy = name.startsWith(".") ? undefined : instructionSet.remedyForOperation(name);
  if (instructionRemedy) return instructionRemedy;
  // GNU's directives are written in small letters.
  const spellings = [...directives].map((each) => (each.startsWith(".") ? each.toLowerCase() : each));
  const nearest = nearestName(name, [...macros.keys(), ...spellings]);
  if (nearest) return `Did you mean ${nearest}?`;
  return !label && scanner.atEnd() ? LABEL_RULES[dialect] : undefined;
}

/** The fault for a statement whose operation is nothing known. */
export function unknownOperation(assembly: Assembly, statement: Statement, directives: Iterable<string>): Fault {
  const { operation = "", position } = statement;
  // After a semicolon it is most likely a comment, and the assembly has a remedy for that.
  const remedy = assembly.line.followsSemicolon ? undefined : remedyFor(operation, assembly, statement, directives);
  return new Fault(`"${operation}" is not an instruction, a directive or a macro`, position, remedy);
}

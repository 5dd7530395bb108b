import type { Assembly } from "./assembly.ts";
import { Fault, nearestName } from "./diagnostics.ts";
import type { Statement } from "./statement.ts";

const LABEL_RULES = {
  gnu: 'A label must end with ":"',
  acorn: 'A label must start in the first column, or end with ":"',
};

function remedyFor(name: string, assembly: Assembly, directives: Iterable<string>): string | undefined {
  const { dialect, instructionSet, macros, symbols } = assembly;
  if (symbols.awaited.has(name)) return LABEL_RULES[dialect];
  const instructionRemedy = name.startsWith(".") ? undefined : instructionSet.remedyForOperation(name);
  if (instructionRemedy) return instructionRemedy;
  // GNU's directives are written in small letters.
  const spellings = [...directives].map((each) => (each.startsWith(".") ? each.toLowerCase() : each));
  const nearest = nearestName(name, [...macros.keys(), ...spellings]);
  return nearest && `Did you mean ${nearest}?`;
}

/** The fault for a statement whose operation is nothing known. */
export function unknownOperation(assembly: Assembly, statement: Statement, directives: Iterable<string>): Fault {
  const { labels, operation = "", scanner } = statement;
  // "MVO R0,R1" in the first column has been read as a label and the operation R0.
  const isOperand =
    labels[0]?.position === 0 && assembly.instructionSet.predefined(operation) && scanner.peek() === ",";
  const { name, position } = isOperand ? labels[0] : { name: operation, position: statement.position };
  const fault = new Fault(`"${name}" is not an instruction, a directive or a macro`, position);
  // After a semicolon it is most likely a comment, and the assembly has a remedy for that.
  if (assembly.line.followsSemicolon) return fault;
  const isAlone = labels.length === 0 && scanner.atEnd() && !name.startsWith(".");
  fault.remedy = remedyFor(name, assembly, directives) ?? (isAlone ? LABEL_RULES[assembly.dialect] : undefined);
  return fault;
}

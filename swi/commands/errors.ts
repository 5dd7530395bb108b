import { toUnicode } from "../../arm/text/latin1.ts";
import { OsError } from "../../kernel/errors.ts";

export const badCommand = (detail?: string): OsError => new OsError(0xfe, "Command not recognised", { detail });
export const badString = (): OsError => new OsError(0xfd, "String not recognised");
export const badParameterString = (): OsError =>
  new OsError(0xfd, "Parameter expansion contains unrecognised characters");

export const badMacroValue = (): OsError => new OsError(0x120, "Bad macro value");
export const badVariableName = (): OsError => new OsError(0x121, "Variable name not recognised");
export const badVariableType = (): OsError => new OsError(0x122, "Bad variable type");
export const noRoomForVariable = (): OsError =>
  new OsError(0x123, "The area of memory reserved for the system variables is full.");
export const variableNotFound = (name: string): OsError => new OsError(0x124, `System variable '${name}' not found`);
export const variableTooLong = (): OsError => new OsError(0x125, "Variable value too long");

export const mismatchedBrackets = (): OsError => new OsError(0x162, "Mismatched brackets");
export const expressionTooDeep = (): OsError => new OsError(0x163, "Expression stack overflow");
export const missingOperand = (): OsError => new OsError(0x164, "Missing operand");
export const missingOperator = (): OsError => new OsError(0x165, "Missing operator");
export const notAnInteger = (): OsError => new OsError(0x166, "String is not convertible to integer");
export const stringTooLong = (): OsError => new OsError(0x167, "String too long");
export function unknownOperand(word: string): OsError {
  const shown = toUnicode(word);
  const detail = /[“”„]/.test(shown)
    ? 'A curly quote cannot start or end a string: type a straight one, "'
    : `${shown} is not a variable, an integer, a "string" or a keyword in capitals.`;
  return new OsError(0x168, "Unknown operand", { detail });
}
export const divisionByZero = (): OsError => new OsError(0x169, "Division by zero");

export const expansionTooComplex = (): OsError => new OsError(0x1e1, "Expansion too complex");
export const negativeReturnCode = (): OsError => new OsError(0x1e2, "Negative return code");
export const returnCodeTooLarge = (): OsError => new OsError(0x1e2, "Return code limit exceeded");
export const specialFieldInPrefix = (): OsError =>
  new OsError(0x1e9, "Special field not allowed in filing system prefix to OS_CLI");
export const argumentRepeated = (): OsError => new OsError(0x1eb, "Argument repeated");

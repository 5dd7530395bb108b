import { Fault, nearestName, type SourceLine } from "../diagnostics.ts";
import type { ForeignSystem, Instruction, InstructionSet, Operands } from "../instruction-set.ts";
import { splitStatements } from "../lines.ts";
import { EncodingError } from "./encoder.ts";
import { FORMS } from "./forms.ts";
import { ALWAYS, MNEMONIC_ROOTS, parseMnemonic } from "./mnemonics.ts";
import { OperandReader } from "./operand-reader.ts";
import { predefinedRegister } from "./registers.ts";

const SWI_ZERO = 0xef000000;
const SWI_SEMIHOSTING = 0xef123456;
const MOV_BYTE = 0xe3a00000;

function byteMovedTo(register: number): ForeignSystem["numberSetBy"] {
  return (word) => (word >>> 8 === (MOV_BYTE | (register << 12)) >>> 8 ? word & 0xff : undefined);
}

const FOREIGN_SYSTEMS: readonly ForeignSystem[] = [
  {
    name: "Linux",
    instruction: SWI_ZERO,
    ambiguous: true,
    calls: { 1: "exit", 3: "read", 4: "write", 248: "exit" },
    numberSetBy: byteMovedTo(7),
  },
  {
    name: "semihosting",
    instruction: SWI_SEMIHOSTING,
    ambiguous: false,
    calls: { 3: "write", 4: "write", 5: "write", 6: "read", 7: "read", 24: "exit", 32: "exit" },
    numberSetBy: byteMovedTo(0),
  },
];

/** Instructions of later architectures that students meet, and what does their job on ARMv4. */
const LATER_INSTRUCTIONS: readonly (readonly [RegExp, string])[] = [
  [/^MOV[WT]/, "use LDR Rd,=value"],
  [/^BLX/, "use BL, or MOV LR,PC and then MOV PC,Rm"],
  [/^CBN?Z/, "use CMP and a conditional branch"],
  [/^(LDR|STR)D/, "use LDM or STM"],
  [/^[SU]DIV/, "divide by shifting and subtracting"],
  [/^([SU]XT[BH]|[SU]BFX|BF[CI]|REV|RBIT|CLZ|ORN)/, "use shifts and the logical and arithmetic instructions"],
  [/^MLS/, "use MUL and then SUB"],
  [/^([SU]SAT|U?Q(ADD|SUB)|[SU](ADD|SUB)(8|16)|PKH|SM(UL|LA)[BTW])/, "use the plain arithmetic instructions"],
  [/^(LDR|STR)EX/, "use SWP"],
  [/^TB[BH]$/, "use ADD PC,PC,Rm,LSL #2 and a table of branches"],
  [/^(CPS|WF[IE]|[DI]SB|DMB|PLD)/, "leave it out, or change the processor's state with MSR"],
  [/^UDF/, "use DCD &E6000010, which is an undefined instruction"],
  [/^BKPT/, "use SWI OS_BreakPt, or SWI OS_Exit to stop"],
  [
    /^V(ADD|SUB|MUL|MLA|DIV|LD[RM1-4]|ST[RM1-4]|MOV|CMP|CVT|MRS|MSR|NEG|ABS|SQRT|PUSH|POP)/,
    "use the FPA's instructions, such as ADFD and LDFD",
  ],
];

function remedyForOperation(name: string): string | undefined {
  const upper = name.toUpperCase();
  const later = LATER_INSTRUCTIONS.find(([pattern]) => pattern.test(upper));
  if (later) return `${upper} is later than ARMv4: ${later[1]}`;
  const [, plain = ""] = /^(.*)\.[WN]$/.exec(upper) ?? [];
  if (parseMnemonic(plain)) return `Only Thumb code has a choice of widths: write ${plain}`;
  if (upper === "RET") return "Return with MOV PC,LR. If this is 64-bit code, start it with .arch armv8-a";
  if (parseMnemonic(`${upper}D`)) return `Give the precision: ${upper}S, ${upper}D or ${upper}E`;
  const nearest = nearestName(upper, MNEMONIC_ROOTS);
  return nearest && `Did you mean ${nearest}?`;
}

const STATEMENT = /(?:"(?:[^"\\]|\\.)*"|'(?:\\.|.)'|\\@|(?:@|\/\/).*|[^;])*/y;
const OPERATION = /^\s*(?:[\w.$]+:\s*)*([\w.]*)([^@/]*)/;
/** Operands have no two words in a row, but for a shift and its amount. */
const PROSE = /\b(?!(?:ls[lr]|as[lr]|ror)\b)\w+\s+\w/i;

function looksLikeStatement({ text }: SourceLine): boolean {
  const [, operation = "", operands = ""] = OPERATION.exec(text) ?? [];
  if (operation === "") return operands.trim() === "";
  const mnemonic = parseMnemonic(operation);
  if (!mnemonic) return /^\.[a-z]/.test(operation);
  return (operands.trim() !== "" || mnemonic.root === "NOP") && !PROSE.test(operands);
}

/** Some teaching simulators take GNU's directives and ARM's comments, so here one semicolon before words decides. */
function separate(lines: SourceLine[]): SourceLine[] {
  const statements = splitStatements(lines, STATEMENT);
  return statements.every((line) => !line.followsSemicolon || looksLikeStatement(line)) ? statements : lines;
}

function parse(name: string, operands: Operands): Instruction {
  const mnemonic = parseMnemonic(name);
  if (!mnemonic) throw new Fault(`"${name}" is not an instruction`);
  const reader = new OperandReader(operands);
  const { size = 4, flow = "on", target, swi, encode } = FORMS[mnemonic.form](reader, mnemonic);
  return {
    size,
    flow: flow === "away" && mnemonic.bits >>> 28 !== ALWAYS ? "on" : flow,
    target,
    swi,
    fixed: reader.fixed && !target && !swi,
    encode(address) {
      try {
        const words = encode(address);
        return typeof words === "number" ? [words] : words;
      } catch (error) {
        throw error instanceof EncodingError ? new Fault(error.message, reader.blame, error.remedy) : error;
      }
    },
  };
}

/** ARMv4, with the 26-bit forms, the coprocessor instructions and the FPA. */
export const A32: InstructionSet = {
  foreignSystems: FOREIGN_SYSTEMS,
  widths: [26, 32],
  highWordFirst: true,
  noOperation: 0xe1a00000,
  isMnemonic: (name) => parseMnemonic(name) !== undefined,
  separate,
  remedyForOperation,
  remedyForName: (name) =>
    predefinedRegister(name)?.bank === "register"
      ? "That is a register, but a constant or a label is due here"
      : undefined,
  parse,
  predefined: predefinedRegister,
  registerList: (operands) => ({ bank: "list", number: new OperandReader(operands).registerList() }),
  callSwi: (number, condition = "") => [`SWI${condition} ${number}`],
};

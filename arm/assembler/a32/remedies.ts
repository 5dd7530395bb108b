// What to tell somebody who wrote something that ARMv4 lacks.
import { nearestName } from "../diagnostics.ts";
import { MNEMONIC_ROOTS, parseMnemonic } from "./mnemonics.ts";
import { predefinedRegister } from "./registers.ts";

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

/** What those who know another processor reach for. */
const FOREIGN_OPERATIONS: readonly (readonly [RegExp, string])[] = [
  [/^(JMP|JUMP|BRA|GOTO)$/, "Jump with B"],
  [/^(CALL|JSR)$/, "Call a subroutine with BL"],
  [/^(RET|RTS|RETURN)$/, "Return with MOV PC,LR. If this is 64-bit code, start it with .arch armv8-a"],
  [/^(HA?LT|STOP|EXIT)$/, "End the program with SWI OS_Exit"],
  [/^(INC|DEC)$/, "Use ADD or SUB, with #1"],
  [/^(X?OR|NOT)S?$/, "The logical instructions are AND, ORR, EOR, BIC and MVN"],
  [/^(S[HA][LR]|ROL)S?$/, "The shifts are LSL, LSR, ASR and ROR"],
  [/^(DIV|MOD)S?$/, "This ARM has no division: divide by shifting and subtracting"],
  [/^STRS[BH]$/, "A store has no sign to extend: use STRB or STRH"],
  [/^B\.\w\w$/, "Join the condition to the mnemonic, as in BEQ"],
  [/^(D[BWD]|DEF[BWS])$/, "Data is written with DCB, DCW and DCD, and space is kept with SPACE"],
];

export function remedyForOperation(name: string): string | undefined {
  const upper = name.toUpperCase();
  const later = LATER_INSTRUCTIONS.find(([pattern]) => pattern.test(upper));
  if (later) return `${upper} is later than ARMv4: ${later[1]}`;
  const [, plain = ""] = /^(.*)\.[WN]$/.exec(upper) ?? [];
  if (parseMnemonic(plain)) return `Only Thumb code has a choice of widths: write ${plain}`;
  const foreign = FOREIGN_OPERATIONS.find(([pattern]) => pattern.test(upper));
  if (foreign) return foreign[1];
  if (parseMnemonic(`${upper}D`)) return `Give the precision: ${upper}S, ${upper}D or ${upper}E`;
  const nearest = nearestName(upper, MNEMONIC_ROOTS);
  return nearest && `Did you mean ${nearest}?`;
}

export function remedyForName(name: string): string | undefined {
  const isRegister = predefinedRegister(name)?.bank === "register";
  return isRegister ? "That is a register, but a constant or a label is due here" : undefined;
}

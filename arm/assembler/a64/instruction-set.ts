import type { Form } from "../../a64/encoding/form.ts";
import { CONDITIONS } from "../../a64/encoding/name-fields.ts";
import { Kind, type Operand, operand } from "../../a64/encoding/operand.ts";
import { encodeAs, formsByMnemonic } from "../../a64/instructions.ts";
import { Fault, nearestName, type SourceLine } from "../diagnostics.ts";
import type { ForeignSystem, Instruction, InstructionSet, Operands } from "../instruction-set.ts";
import { splitStatements } from "../lines.ts";
import type { Quantity } from "../quantity.ts";
import { mismatch } from "./mismatch.ts";
import { OperandReader, type Written } from "./operand-reader.ts";
import { predefinedRegister } from "./registers.ts";

/** RISC OS 64 has a SWI's number in X10. */
const SWI_REGISTER = 10;
const MOVZ_X10 = 0xd280000a;
const MOVK_X10_HIGH = 0xf2a0000a;
const MOVZ_W8 = 0x52800008;
/** Leaves out the width and the constant. */
const MOVZ_MASK = 0x7fe0001f;
const SVC = 0xd4000001;
const LITERAL_REACH = { back: 0x100000, forward: 0xffffc };
const STATEMENT = /(?:"(?:[^"\\]|\\.)*"|'(?:\\.|.)'|\/\/.*|[^;])*/y;

const FLOWS: Readonly<Record<string, Instruction["flow"]>> = {
  b: "away",
  ret: "away",
  eret: "away",
  br: "table",
  bl: "call",
  blr: "call",
};

/** What those who know the 32-bit ARM, or a later 64-bit one, reach for. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^(push|stm)/, "Push a pair with stp x29, x30, [sp, #-16]!"],
  [/^(pop|ldm)/, "Pop a pair with ldp x29, x30, [sp], #16"],
  [/^bl?x$/, "Use ret, br or blr"],
  [/^rs[bc]/, "Use neg, or exchange the operands of sub"],
  [
    /^(mov|add|sub|ldr|str)(eq|ne|cs|cc|hs|lo|mi|pl|hi|ls|ge|lt|gt|le)$/,
    "Only branches have a condition: use one, or csel",
  ],
  [
    /^(cas|swp|ld(add|clr|eor|set)|[su]dot|sqrdml[as]h|aes|sha)/,
    "This core is ARMv8.0, without the later and the cryptographic extensions",
  ],
];

function encodeWritten(forms: readonly Form[], written: readonly Written[], address: number, end: number): number {
  const operands = written.map((each) => each.resolve());
  const fitting: number[] = [];
  for (const form of forms) {
    const result = encodeAs(form, operands, address);
    if ("word" in result) return result.word;
    fitting.push(result.fitting);
  }
  throw mismatch(forms, fitting, written, end);
}

/** Not an instruction: puts a SWI's number in X10, and calls it. */
function swi(operands: Operands): Instruction {
  operands.scanner.accept("#");
  const number = operands.swiNumber();
  const short = (number.constant() ?? -1n) >> 16n === 0n;
  return {
    size: short ? 8 : 12,
    flow: "on",
    swi: number,
    encode() {
      const value = Number(number.fitted(24));
      return [MOVZ_X10 | ((value & 0xffff) << 5), ...(short ? [] : [MOVK_X10_HIGH | ((value >> 16) << 5)]), SVC];
    },
  };
}

/** `=value`, as the address at which the value will lie. */
function literal(operands: Operands, { bits }: Operand, mnemonic: string): Written {
  const position = operands.scanner.start();
  const address = operands.literal(
    operands.quantity(),
    mnemonic === "ldrsw" ? 4 : Math.max(bits / 8, 4),
    LITERAL_REACH,
  );
  return { position, resolve: () => operand(Kind.Immediate, { value: address.value() }) };
}

/** ARMv8.0 in GNU's syntax. One serves one assembly. */
export class A64 implements InstructionSet {
  readonly foreignSystems: readonly ForeignSystem[] = [
    {
      name: "Linux",
      ambiguous: true,
      instruction: SVC,
      calls: { 63: "read", 64: "write", 93: "exit", 94: "exit" },
      numberSetBy: (word) => ((word & MOVZ_MASK) === MOVZ_W8 ? (word >>> 5) & 0xffff : undefined),
    },
  ];
  readonly widths = [64];
  readonly highWordFirst = false;
  readonly noOperation = 0xd503201f;
  readonly predefined = predefinedRegister;
  /** What was last moved to X10, which tells an SVC that ends the program from the others. */
  private swiNumber: Quantity | undefined = undefined;

  separate(lines: SourceLine[]): SourceLine[] {
    return splitStatements(lines, STATEMENT);
  }

  isMnemonic(name: string): boolean {
    return formsByMnemonic().has(name.toLowerCase()) || name.toLowerCase() === "swi";
  }

  remedyForName(name: string): string | undefined {
    return /^r\d+$/i.test(name)
      ? "A64's registers are x0 to x30, or w0 to w30. For 32-bit code, start with .arm"
      : undefined;
  }

  remedyForOperation(name: string): string | undefined {
    const nearest = nearestName(name, formsByMnemonic().keys());
    return (
      REMEDIES.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1] ?? (nearest && `Did you mean ${nearest}?`)
    );
  }

  parse(name: string, operands: Operands): Instruction {
    const { scanner } = operands;
    const mnemonic = name.toLowerCase();
    const forms = formsByMnemonic().get(mnemonic);
    if (!forms) return swi(operands);
    const reader = new OperandReader(operands);
    const written: Written[] = [];
    let relative = false;
    const readOperand = (): void => {
      const kinds = new Set(forms.flatMap(({ fields }) => fields[written.length]?.kind ?? []));
      const isLiteral = mnemonic.startsWith("ldr") && written.length === 1 && scanner.accept("=");
      written.push(isLiteral ? literal(operands, written[0].resolve(), mnemonic) : reader.read(kinds));
      relative ||= kinds.has(Kind.Target);
    };
    if (!scanner.atEnd()) scanner.each(readOperand);
    const end = scanner.position;
    if (/^(movz?|ldr)$/.test(mnemonic) && !written[0]?.quantity && written[0]?.resolve().number === SWI_REGISTER) {
      this.swiNumber = mnemonic === "ldr" ? undefined : written[1]?.quantity;
    }
    return {
      size: 4,
      flow: FLOWS[mnemonic] ?? "on",
      target: /^(b|cb|tb)/.test(mnemonic) && relative ? written.at(-1)?.quantity : undefined,
      swi: mnemonic === "svc" ? this.swiNumber : undefined,
      fixed: reader.settled && !relative,
      encode: (address) => [encodeWritten(forms, written, address, end)],
    };
  }

  registerList({ scanner }: Operands): never {
    throw new Fault("A64 has no lists of general registers", scanner.start());
  }

  callSwi(number: number, condition?: string): readonly string[] {
    const code = CONDITIONS.find(([name]) => name === condition?.toLowerCase())?.[1];
    return [...(code === undefined ? [] : [`b${CONDITIONS[code ^ 1][0]} . + 12`]), `swi ${number}`];
  }
}

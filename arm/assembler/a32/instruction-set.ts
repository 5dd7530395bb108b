import { Fault } from "../diagnostics.ts";
import type { ForeignSystem, Instruction, InstructionSet, Operands } from "../instruction-set.ts";
import { EncodingError } from "./encoder.ts";
import { FORMS } from "./forms.ts";
import { ALWAYS, parseMnemonic } from "./mnemonics.ts";
import { OperandReader } from "./operand-reader.ts";
import { predefinedRegister } from "./registers.ts";
import { remedyForName, remedyForOperation } from "./remedies.ts";
import { separate } from "./separators.ts";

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
  remedyForName,
  parse,
  predefined: predefinedRegister,
  registerList: (operands) => ({ bank: "list", number: new OperandReader(operands).registerList() }),
  callSwi: (number, condition = "") => [`SWI${condition} ${number}`],
};

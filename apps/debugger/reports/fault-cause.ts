// Why an instruction faulted, and what its author should look for.
import { Slot } from "../../../arm/a64/cpu.ts";
import { Exception } from "../../../arm/cpu.ts";
import { classify, coprocessorNumber, Kind, PC, rn } from "../../../arm/decoder.ts";
import { classifyFor } from "../../../arm/models.ts";
import { isUser } from "../../../arm/psr.ts";
import { hexDigits } from "../../../arm/text/hex.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { peekWord } from "../peek.ts";
import { addressText } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";
import { refusal } from "./translation.ts";

/** `instruction` is the word's disassembly. */
type Cause = (toolkit: Toolkit, word: number, instruction: string) => string[];

const WILD_JUMP = "Look for a return address that was not saved, or a stack that was not balanced.";
const INTO_DATA = "Has the program run into its data?";
const NO_INSTRUCTION = `That word is no instruction that may run here. ${INTO_DATA}`;
const ABOVE_4_GB = "There is no memory above 4 GB.";
const COMPILE_FOR_ARMV4 = "If a compiler made it, use -marm -march=armv4 -mfloat-abi=soft.";
/** Programs written for other simulators keep their RAM and devices from here up. */
const BOARD_ADDRESSES = 0x10000000;
const BOARD_HINT =
  "If that is another board's RAM or device, reserve memory with SPACE, and use SWIs for input and output.";
/** How far above the top of the stack a pull of all the registers may reach. */
const LARGEST_PULL = 64;

/** The commonest instructions of later architectures: the bits that identify them, and what those hold. */
const LATER_INSTRUCTIONS: readonly (readonly [mask: number, bits: number, name: string])[] = [
  [0x0fff0ff0, 0x016f0f10, "CLZ"],
  [0x0ffffff0, 0x012fff30, "BLX"],
  [0x0fb00000, 0x03000000, "MOVW or MOVT"],
  [0x0e1000d0, 0x000000d0, "LDRD or STRD"],
  [0x0fd0f0f0, 0x0710f010, "SDIV or UDIV"],
  [0x0faf03f0, 0x06af0070, "SXTB, UXTH or the like"],
];
const VFP_COPROCESSORS = [10, 11];

const A64_HINTS: readonly (readonly [RegExp, string])[] = [
  [/^(brk|hlt)\b/, "That is a trap, such as a compiler plants where a program must never come."],
  [
    /^(mrs|msr|eret|sys|dc|ic|tlbi|at)\b/,
    "A program at EL0 may not use that instruction, or this core lacks its register.",
  ],
];

function undefinedIn32({ cpu }: Kernel, word: number): string[] {
  const kind = classify(word);
  const later = LATER_INSTRUCTIONS.find(([mask, bits]) => (word & mask) === bits);
  if (later) return [`On a later ARM that is ${later[2]}.`, COMPILE_FOR_ARMV4];
  if (kind === Kind.BranchExchange) return ["This processor has no BX: use MOV PC,Rn.", COMPILE_FOR_ARMV4];
  if (kind === Kind.Undefined) return [NO_INSTRUCTION];
  if (classifyFor(cpu.model, word) === Kind.Undefined) return ["This processor lacks that instruction: see --cpu."];
  if (cpu.fpa.trappedException(word))
    return ["The trap for this exception is enabled in the floating point status register."];
  if (VFP_COPROCESSORS.includes(coprocessorNumber(word))) {
    return ["That is for the VFP, a later floating point unit than the FPA.", COMPILE_FOR_ARMV4];
  }
  return [`No coprocessor accepts that instruction in this mode. ${INTO_DATA}`];
}

const undefinedInstruction: Cause = ({ kernel }, word, instruction) =>
  kernel.processor.bits === 64
    ? [A64_HINTS.find(([pattern]) => pattern.test(instruction))?.[1] ?? NO_INSTRUCTION]
    : undefinedIn32(kernel, word);

/** The address that 64-bit code wanted, if it is too large for the MMU to have been asked about it. */
function addressAbove4Gb({ processor }: Kernel): string | undefined {
  const address = processor.bits === 64 ? processor.a64.get(Slot.FaultAddress) : 0n;
  return address >> 32n ? `&${hexDigits(address)}` : undefined;
}

const endOfApplication = ({ addressSpace }: Kernel): number => Address.Application + addressSpace.application.size;

const prefetchAbort: Cause = ({ kernel }) => {
  const { cpu, mmu } = kernel;
  const [pc, user] = [cpu.r[PC], isUser(cpu.cpsr)];
  const high = addressAbove4Gb(kernel);
  if (high) return [`The program jumped to ${high}.`, ABOVE_4_GB, WILD_JUMP];
  if (pc % 4 !== 0) return [`The program jumped to ${addressText(pc)}, which is not a multiple of 4.`, WILD_JUMP];
  const why = refusal(kernel, pc, mmu.explain(pc, false, user).fault, user);
  if (pc !== endOfApplication(kernel)) return [`The program jumped to ${addressText(pc)}.`, why, WILD_JUMP];
  return [`The program ran through empty memory to ${addressText(pc)}.`, why, "Is a return or an OS_Exit missing?"];
};

const dataAbort: Cause = ({ kernel, processors: { target } }, _, instruction) => {
  const { faultAddress, faultStatus } = kernel.mmu;
  const verb = /^(st|swp|sfm|dc)/i.test(instruction) ? "write to" : "read";
  const high = addressAbove4Gb(kernel);
  if (high) return [`It tried to ${verb} ${high}.`, ABOVE_4_GB];
  const address = faultAddress >>> 0;
  const lines = [
    `It tried to ${verb} ${addressText(address)}.`,
    refusal(kernel, address, faultStatus, isUser(kernel.cpu.cpsr)),
  ];
  const isAboveStack = address >= endOfApplication(kernel) && Math.abs(address - target.stackPointer) < LARGEST_PULL;
  if (isAboveStack && /\b(R13|sp)\b/.test(instruction)) {
    lines.push("That is above the top of the stack, which grows downwards. Has more been pulled than was pushed?");
  }
  if (address >= BOARD_ADDRESSES) lines.push(BOARD_HINT);
  return lines;
};

const CAUSES: Readonly<Partial<Record<Exception, Cause>>> = {
  [Exception.Reset]: () => ["The program jumped to address 0.", WILD_JUMP],
  [Exception.Undefined]: undefinedInstruction,
  [Exception.PrefetchAbort]: prefetchAbort,
  [Exception.DataAbort]: dataAbort,
  [Exception.Address]: ({ kernel: { cpu } }, word) => [
    `Its base register, R${rn(word)}, holds ${addressText(cpu.r[rn(word)])}.`,
    "A 26-bit bus reaches no address above &03FFFFFF. Are R15's status bits in it?",
  ],
};

/** With the processor at the instruction that faulted. */
export function faultCause(toolkit: Toolkit, exception: Exception): string[] {
  const { kernel, processors } = toolkit;
  const pc = kernel.cpu.r[PC];
  const word = peekWord(kernel.memory, pc) ?? 0;
  return CAUSES[exception]?.(toolkit, word, processors.target.disassemble(word, pc)) ?? [];
}

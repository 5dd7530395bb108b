// Much teaching material calls Linux, or a debugger by semihosting. Run as it is, such a call would reach OS_WriteC, or
// some SWI at random, or nothing at all, and give no hint of why.
import type { Assembly } from "./assembly.ts";
import { Fault } from "./diagnostics.ts";
import type { ForeignCallName, ForeignSystem } from "./instruction-set.ts";
import { addressOf, callsOneOf, type Plantings, type Step } from "./run-off.ts";

interface ForeignCall {
  readonly step: Extract<Step, { kind: "instruction" }>;
  readonly system: string;
  readonly name: ForeignCallName;
}

const REMEDIES = {
  read: "Read a line with SWI OS_ReadLine, or a character with SWI OS_ReadC",
  write: "Print with SWI OS_WriteN, which takes the text's address in register 0 and its length in register 1",
};

/** The calls whose number is plainly set on the way to them. */
function findCalls(system: ForeignSystem, steps: readonly Step[], wordOf: (step: Step) => number): ForeignCall[] {
  const calls: ForeignCall[] = [];
  let number: number | undefined;
  for (const step of steps) {
    if (step.kind !== "instruction" || step.instruction.flow !== "on") {
      number = undefined;
      continue;
    }
    const word = wordOf(step);
    number = system.numberSetBy(word) ?? number;
    const name = number === undefined ? undefined : system.calls[number];
    if (word === system.instruction && name) calls.push({ step, system: system.name, name });
  }
  return calls;
}

/** A program in Acorn's syntax, or one that names a SWI or calls OS_Exit, is RISC OS's whatever its registers hold. */
function knowsRiscOs({ dialect, symbols, options: { swiNumber } }: Assembly, steps: readonly Step[]): boolean {
  const exit = [swiNumber?.("OS_Exit")];
  if (dialect === "acorn" || steps.some((step) => callsOneOf(step, exit))) return true;
  return [...symbols.awaited, ...symbols.names()].some((name) => swiNumber?.(name) !== undefined);
}

/** Where to plant an exit, ahead of each foreign one. Throws an AssemblyError if the program makes other such calls. */
export function foreignExits(assembly: Assembly, steps: readonly Step[]): Plantings {
  const { areas, diagnostics, instructionSet } = assembly;
  const image = new DataView(areas.image(false).buffer);
  const wordOf = (step: Step): number => image.getUint32(addressOf(step) - areas.origin, true);
  const calls = instructionSet.foreignSystems.flatMap((system) => {
    const found = findCalls(system, steps, wordOf);
    return found.length > 0 && system.ambiguous && knowsRiscOs(assembly, steps) ? [] : found;
  });
  for (const { step, system, name } of calls) {
    if (name === "exit") continue;
    const message = `This is ${system}'s system call "${name}", which RISC OS does not have`;
    diagnostics.add(new Fault(message, undefined, REMEDIES[name]), step.line, step.number);
  }
  diagnostics.throwAny();
  return new Map(calls.map(({ step }) => [step.number - 1, "exit"]));
}

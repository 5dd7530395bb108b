import { Psr } from "../../../arm/psr.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { addressIn, linkValue } from "../../../kernel/modes.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { type Execution, Label, ValueType } from "./execution.ts";
import { Frame } from "./frames.ts";
import { callOldEntryPoint, isOldEntryPoint } from "./old-entry-points.ts";
import type { Stack } from "./stack.ts";
import type { Storage } from "./storage.ts";
import type { System } from "./system.ts";
import { CALL_TYPE_MASK } from "./variables.ts";
import { Place, staticInteger, type Workspace } from "./workspace.ts";

/** The ROM addresses at which the processor comes back to BASIC. */
export interface ReturnAddresses {
  readonly fromSwi: number;
  /** Acorn's table of offsets and routines follows this one. */
  readonly fromCall: number;
}

export const SYS_REGISTERS = 10;
const CALL_REGISTERS = 8;
const FLAGS_SHIFT = 28;
/** The flags that Acorn's BASIC happens to leave set. A SWI that preserves them hands them back to the program. */
const SYS_FLAGS = Psr.Z | Psr.C;
const CALL_FLAGS = Psr.C;

interface TransferParts {
  readonly kernel: Pick<Kernel, "cpu" | "swis" | "escape" | "workspace">;
  readonly returns: ReturnAddresses;
  readonly space: Workspace;
  readonly stack: Stack;
  readonly storage: Storage;
  readonly system: System;
  readonly execution: Execution;
}

/**
 * SYS, OSCLI, CALL and USR. These hand over the processor, which may run other tasks before it comes back, or never
 * come back. Each returns the label to go on from, which is Label.Leave if the processor must run first.
 */
export class Transfers {
  /** R0 to R9 and the flags, as the last SYS returned them. */
  readonly results = new Int32Array(SYS_REGISTERS + 1);

  constructor(private readonly parts: TransferParts) {}

  sys(resume: number, number: number, registers: readonly (number | string)[]): number {
    const { kernel, returns, space, stack, execution } = this.parts;
    const { cpu } = kernel;
    const { sp } = space;
    for (let index = 0; index < SYS_REGISTERS; index++) {
      const value = registers[index] ?? 0;
      cpu.r[index] = typeof value === "string" ? stack.pushText(`${value}\0`) : value;
    }
    cpu.r[13] = 4 * space.sp;
    cpu.r[15] = returns.fromSwi;
    cpu.cpsr = (cpu.cpsr & ~Psr.Flags) | SYS_FLAGS;
    // The strings stay below the stack, where a result may still point at them.
    space.sp = sp;
    execution.label = resume;
    kernel.swis.fromApplication(number);
    return cpu.r[15] === returns.fromSwi ? this.backFromSwi() : Label.Leave;
  }

  command(resume: number, line: string): number {
    return this.sys(resume, Swi.OS_CLI, [this.parts.system.stage(line)]);
  }

  backFromSwi(): number {
    const { kernel, execution, system } = this.parts;
    const { r, cpsr } = kernel.cpu;
    for (let index = 0; index < SYS_REGISTERS; index++) this.results[index] = r[index];
    this.results[SYS_REGISTERS] = cpsr >>> FLAGS_SHIFT;
    system.charge();
    return execution.label;
  }

  /** A Call frame is on top of the stack. `parameters` has an address and a kind for each. */
  call(address: number, parameters: readonly number[]): number {
    const { kernel, returns, space, stack, storage, system, execution } = this.parts;
    const { cpu } = kernel;
    const { words, sp } = space;
    const read = (letter: string): number => words[staticInteger(letter) >> 2];
    if (parameters.length === 0 && isOldEntryPoint(address)) {
      const result = callOldEntryPoint(address, [read("A"), read("X"), read("Y")], system, storage);
      execution.setResult(result, ValueType.Integer);
      return stack.pop(Frame.Call);
    }
    for (let index = 0; index < parameters.length; index += 2) {
      stack.push(parameters[index], parameters[index + 1] & CALL_TYPE_MASK);
    }
    const first = staticInteger("A") >> 2;
    for (let index = 0; index < CALL_REGISTERS; index++) cpu.r[index] = words[first + index];
    this.publishPointers();
    cpu.cpsr &= ~Psr.Flags;
    cpu.r[8] = Place.Base;
    cpu.r[9] = cpu.r[13] = 4 * space.sp;
    cpu.r[10] = parameters.length / 2;
    cpu.r[11] = Place.Accumulator;
    cpu.r[12] = space.page;
    cpu.r[14] = linkValue(returns.fromCall, cpu.cpsr);
    cpu.r[15] = addressIn(address, cpu.cpsr);
    cpu.cpsr |= CALL_FLAGS;
    space.sp = sp;
    return Label.Leave;
  }

  backFromCall(): number {
    const { kernel, returns, stack, execution, system } = this.parts;
    const { cpu } = kernel;
    cpu.r[15] = returns.fromSwi;
    if (cpu.cpsr & Psr.V) throw kernel.workspace.errorAt(cpu.r[0]);
    execution.setResult(cpu.r[0] | 0, ValueType.Integer);
    system.charge();
    return stack.pop(Frame.Call);
  }

  private publishPointers(): void {
    const { words, page, top, lomem, himem, limit, heapTop } = this.parts.space;
    words[Place.Page >> 2] = page;
    words[Place.Top >> 2] = top;
    words[Place.Lomem >> 2] = lomem;
    words[Place.Himem >> 2] = himem;
    words[Place.MemoryLimit >> 2] = limit;
    words[Place.HeapTop >> 2] = heapTop;
  }
}

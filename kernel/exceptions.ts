import { type Cpu, Exception } from "../arm/cpu.ts";
import { FloatException } from "../arm/fpa/status.ts";
import { isUser } from "../arm/psr.ts";
import { hex8 } from "../arm/text/hex.ts";
import type { Environment } from "./environment.ts";
import { DATA_ABORT_NUMBER, OsError, type OsErrorOptions } from "./errors.ts";
import type { GuestMemory } from "./guest-memory.ts";
import { Handler } from "./handlers.ts";
import { PageZero } from "./memory-map.ts";
import { addressIn, returnFromException } from "./modes.ts";
import type { Processor } from "./processor.ts";
import { dumpRegisters, REGISTER_DUMP_SIZE } from "./register-dump.ts";
import type { Rom } from "./rom.ts";

interface Fault {
  readonly exception: Exception;
  readonly label: string;
  readonly handler: Handler;
  /** How far beyond the faulting instruction R14 points. */
  readonly linkOffset: number;
  readonly number: number;
  readonly text: string;
}

const FAULTS: readonly Fault[] = [
  {
    exception: Exception.Undefined,
    label: "UndefinedEntry",
    handler: Handler.UndefinedInstruction,
    linkOffset: 4,
    number: 0x80000000,
    text: "undefined instruction",
  },
  {
    exception: Exception.PrefetchAbort,
    label: "PrefetchAbortEntry",
    handler: Handler.PrefetchAbort,
    linkOffset: 4,
    number: 0x80000001,
    text: "abort on instruction fetch",
  },
  {
    exception: Exception.DataAbort,
    label: "DataAbortEntry",
    handler: Handler.DataAbort,
    linkOffset: 8,
    number: DATA_ABORT_NUMBER,
    text: "abort on data transfer",
  },
  {
    exception: Exception.Address,
    label: "AddressExceptionEntry",
    handler: Handler.AddressException,
    linkOffset: 8,
    number: 0x80000003,
    text: "address exception",
  },
];

const BRANCH_THROUGH_ZERO = 0x80000005;

type Problem = Pick<OsError, "number" | "message">;

const FLOATING_POINT_ERRORS = new Map<FloatException, Problem>([
  [FloatException.Invalid, { number: 0x80000200, message: "Floating point exception: invalid operation" }],
  [FloatException.Overflow, { number: 0x80000201, message: "Floating point exception: overflow" }],
  [FloatException.DivideByZero, { number: 0x80000202, message: "Floating point exception: division by zero" }],
  [FloatException.Underflow, { number: 0x80000203, message: "Floating point exception: underflow" }],
  [FloatException.Inexact, { number: 0x80000204, message: "Floating point exception: inexact operation" }],
]);

/** Takes aborts and undefined instructions from the ROM to their handlers. The default ones raise an error. */
export class Exceptions {
  /**
   * Asked about each fault that no program handles, with the processor as it was at the faulting instruction.
   * What it returns is added to RISC OS's error.
   */
  explain?: (exception: Exception) => OsErrorOptions;
  /** Why an extension's coprocessor has just refused an instruction, if it threw. */
  coprocessorError?: OsError;

  constructor(
    private readonly cpu: Cpu,
    private readonly memory: GuestMemory,
    rom: Rom,
    private readonly processor: Processor,
    private readonly environment: Environment,
  ) {
    const { handlers } = environment;
    for (const fault of FAULTS) {
      rom.bind(fault.label, () => {
        const handler = handlers.get(fault.handler);
        // On RISC OS a coprocessor's support code is ahead of the program on the vector.
        const bypassed = handler.bits === 64 || this.refusal(fault.exception, cpu.r[14] - fault.linkOffset);
        cpu.r[15] = addressIn((bypassed ? handlers.getDefault(fault.handler) : handler).address, cpu.cpsr);
      });
      const address = rom.add(`default handler for ${fault.text}`, () => {
        if (processor.bits === 64) processor.a64.leaveHandler();
        else if (!isUser(cpu.cpsr)) returnFromException(cpu, fault.linkOffset);
        this.reportFault(fault);
      });
      handlers.setDefault(fault.handler, { address });
    }
    rom.bind("BranchThroughZero", () => this.reportBranchThroughZero());
  }

  /** The processor is at the 64-bit instruction that failed. Only a 64-bit handler is told. */
  exception64(exception: Exception): void {
    const fault = FAULTS.find((candidate) => candidate.exception === exception) ?? FAULTS[0];
    const { address, bits } = this.environment.handlers.get(fault.handler);
    if (bits === 64) this.processor.a64.enterHandler(address);
    // To a 64-bit core the vectors are harmless instructions, and it stops at the first word after them.
    else if (this.cpu.r[15] === PageZero.Veneers) this.reportBranchThroughZero();
    else this.reportFault(fault);
  }

  private reportFault({ exception, number, text }: Fault): never {
    const message = `Internal error: ${text} at &${hex8(this.cpu.r[15])}`;
    const refusal = this.processor.bits === 64 ? undefined : this.refusal(exception, this.cpu.r[15]);
    this.coprocessorError = undefined;
    return this.report(exception, refusal ?? { number, message });
  }

  private reportBranchThroughZero(): never {
    this.cpu.r[15] = 0;
    return this.report(Exception.Reset, {
      number: BRANCH_THROUGH_ZERO,
      message: `Internal error: branch through zero at &${hex8(this.processor.linkage.link)}`,
    });
  }

  /** A coprocessor's error, such as a floating point trap, arrives as an undefined instruction. */
  private refusal(exception: Exception, link: number): Problem | undefined {
    const { cpu, memory } = this;
    const address = addressIn(link, cpu.cpsr);
    if (exception !== Exception.Undefined || !memory.isAccessible(address, 4)) return undefined;
    return this.coprocessorError ?? FLOATING_POINT_ERRORS.get(cpu.fpa.trappedException(memory.readWord(address)));
  }

  private report(exception: Exception, { number, message }: Problem): never {
    const { cpu, memory, environment } = this;
    const dump = environment.handlers.get(Handler.ExceptionRegisters).address;
    if (memory.isAccessible(dump, REGISTER_DUMP_SIZE, true)) dumpRegisters(cpu, memory, dump);
    return environment.raise(new OsError(number, message, this.explain?.(exception)));
  }
}

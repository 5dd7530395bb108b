import { Mode, Psr } from "../arm/psr.ts";
import { Unwind } from "../kernel/control-transfer.ts";
import { OsError } from "../kernel/errors.ts";
import { HANDLER_COUNT, Handler } from "../kernel/handlers.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { linkValue } from "../kernel/modes.ts";
import { defineModule, type ModuleDefinition } from "../kernel/module.ts";
import { OsModule } from "../kernel/numbers/os-module.ts";
import { Service } from "../kernel/numbers/services.ts";
import { HAS_RETURN_CODE } from "../kernel/numbers/swis.ts";
import type { Os } from "../kernel/os.ts";
import { Frame } from "../vectors/frame.ts";
import { Vector } from "../vectors/numbers.ts";
import type { Bits } from "../vectors/routine.ts";

type Parts = Pick<Kernel, "cpu" | "memory" | "workspace" | "processor" | "vectors" | "environment" | "modules">;

const TIME_SIZE = 5;
const EXIT = { error: "address", abex: "hex", returnCode: "int" } as const;
const HANDLER_FIELDS = { handler: [1, "address"], r12: "hex", buffer: "address" } as const;

const badEnvironmentNumber = (): OsError => new OsError(0x1b0, "Bad Environment number");

function checked(handler: number): Handler {
  if (handler >= HANDLER_COUNT) throw badEnvironmentNumber();
  return handler;
}

/** How many of an address, an R12 and a buffer a handler has, if more than one. The other registers are left alone. */
const FIELD_COUNTS: Partial<Record<Handler, number>> = {
  [Handler.Error]: 3,
  [Handler.CallBack]: 3,
  [Handler.BreakPoint]: 3,
  [Handler.Escape]: 2,
  [Handler.Event]: 2,
  [Handler.Exit]: 2,
  [Handler.UnusedSwi]: 2,
  [Handler.UpCall]: 2,
};

/** These are places, not routines. Their default is given as 0, so that restoring every default leaves them alone. */
const WITHOUT_DEFAULTS: readonly Handler[] = [
  Handler.MemoryLimit,
  Handler.ExceptionRegisters,
  Handler.ApplicationSpace,
  Handler.ActiveObject,
];

/** The SWIs with which a program sets its handlers, changes mode and ends. */
export function environmentModule(parts: Parts): ModuleDefinition {
  const { cpu, memory, workspace, processor, vectors, environment, modules } = parts;
  const { handlers } = environment;
  /** A handler that is put back must run at its own width, not at that of whoever puts it back. */
  const displaced = new Map<Handler, { address: number; bits: Bits }>();

  /** A zero leaves its field alone. The old values come back. */
  function changeHandler({ r }: Frame): void {
    const handler = checked(r[0]);
    const old = handlers.get(handler);
    const known = [old, displaced.get(handler), handlers.getDefault(handler)].find((entry) => entry?.address === r[1]);
    if (r[1] !== 0 && r[1] !== old.address) displaced.set(handler, old);
    const fields = FIELD_COUNTS[handler] ?? 1;
    handlers.set(handler, {
      address: r[1] || old.address,
      bits: r[1] === 0 ? old.bits : (known?.bits ?? processor.bits),
      r12: (fields > 1 && r[2]) || old.r12,
      buffer: (fields > 2 && r[3]) || old.buffer,
    });
    r.set([old.address, old.r12, old.buffer].slice(0, fields), 1);
  }

  /** Goes through ChangeEnvironmentV, and gives the registers that come back. */
  function change(handler: number, address: number, r12 = 0, buffer = 0): Uint32Array {
    const frame = Frame.of(handler, address, r12, buffer);
    vectors.call(Vector.ChangeEnvironmentV, frame);
    return frame.r;
  }

  /** For the older calls, which take a buffer in R0 and a handler in R1. */
  function changeWithBuffer(handler: Handler, r: Uint32Array): void {
    const [, address, , buffer] = change(handler, r[1], 0, r[0]);
    r.set([buffer, address]);
  }

  function exit(os: Os, r: Uint32Array): never {
    const returnCode = r[1] === HAS_RETURN_CODE ? r[2] | 0 : 0;
    try {
      os.variables.set("Sys$ReturnCode", returnCode);
    } catch (outOfRange) {
      if (!(outOfRange instanceof OsError)) throw outOfRange;
      const hasOwnError = r[0] !== 0 && memory.isAccessible(r[0], 8);
      environment.raise(hasOwnError ? workspace.errorAt(r[0]) : outOfRange);
    }
    return environment.exit();
  }

  function setMode(mode: Mode): void {
    cpu.cpsr = (cpu.cpsr & ~Psr.ModeMask) | (cpu.cpsr & Psr.Mode32) | mode;
  }

  return defineModule({
    title: "Environment",
    help: "A program's handlers, its command line, and the ways in which it can end.",
    swiBase: 0,
    swiPrefix: "OS",
    init() {
      vectors.setDefault(Vector.ChangeEnvironmentV, changeHandler);
      environment.onError((block) => modules.announce(block, Service.Error));
    },
    swis: {
      Control: {
        number: 0x0f,
        summary: "Sets the error, escape and event handlers; zero leaves one alone",
        in: { errorHandler: "address", errorBuffer: "address", escapeHandler: "address", eventHandler: "address" },
        run({ r }) {
          const [, errorHandler, , errorBuffer] = change(Handler.Error, r[0], 0, r[1]);
          r.set([errorHandler, errorBuffer, change(Handler.Escape, r[2])[1], change(Handler.Event, r[3])[1]]);
        },
      },
      GetEnv: {
        number: 0x10,
        summary: "Reads the command line, the top of the program's memory and the time at which it started",
        out: { commandLine: "string", memoryLimit: "address", startTime: "address" },
        run({ r }) {
          r.set([environment.commandLine, handlers.get(Handler.MemoryLimit).address, environment.startTime]);
        },
      },
      Exit: {
        number: 0x11,
        summary: "Ends the program, setting Sys$ReturnCode",
        in: EXIT,
        run: ({ os, r }) => exit(os, r),
      },
      SetEnv: {
        number: 0x12,
        summary: "Sets the exit handler, the memory limit and the exception handlers; zero leaves one alone",
        in: {
          exitHandler: "address",
          memoryLimit: "address",
          undefinedInstruction: [4, "address"],
          prefetchAbort: "address",
          dataAbort: "address",
          addressException: "address",
        },
        run({ r }) {
          r[0] = change(Handler.Exit, r[0])[1];
          r[1] = change(Handler.MemoryLimit, r[1])[1];
          r[4] = change(Handler.UndefinedInstruction, r[4])[1];
          r[5] = change(Handler.PrefetchAbort, r[5])[1];
          r[6] = change(Handler.DataAbort, r[6])[1];
          r[7] = change(Handler.AddressException, r[7])[1];
        },
      },
      IntOn: {
        number: 0x13,
        summary: "Enables interrupts",
        run() {
          cpu.cpsr &= ~Psr.I;
        },
      },
      IntOff: {
        number: 0x14,
        summary: "Disables interrupts",
        run() {
          cpu.cpsr |= Psr.I;
        },
      },
      CallBack: {
        number: 0x15,
        summary: "Sets the CallBack handler and its register buffer",
        in: { buffer: "address", handler: "address" },
        run: ({ r }) => changeWithBuffer(Handler.CallBack, r),
      },
      EnterOS: {
        number: 0x16,
        summary: "Returns in supervisor mode",
        run() {
          const link = linkValue(cpu.r[15], cpu.cpsr);
          setMode(Mode.Svc26);
          cpu.r[14] = link;
        },
      },
      BreakPt: {
        number: 0x17,
        summary: "Saves the registers and enters the BreakPoint handler",
        run() {
          environment.divertTo(Handler.BreakPoint);
          throw new Unwind(processor.depth);
        },
      },
      BreakCtrl: {
        number: 0x18,
        summary: "Sets the BreakPoint handler and its register buffer",
        in: { buffer: "address", handler: "address" },
        run: ({ r }) => changeWithBuffer(Handler.BreakPoint, r),
      },
      UnusedSWI: {
        number: 0x19,
        summary: "Sets the handler for SWIs that nothing knows",
        in: { handler: "address" },
        run({ r }) {
          r[0] = change(Handler.UnusedSwi, r[0])[1];
        },
      },
      GenerateError: {
        number: 0x2b,
        summary: "Raises an error, or with the X bit just sets V",
        in: { error: "address" },
        run({ r }) {
          throw workspace.errorAt(r[0]);
        },
      },
      ChangeEnvironment: {
        number: 0x40,
        summary: "Reads and sets a handler, through ChangeEnvironmentV; zero leaves a field alone",
        in: { number: "uint", ...HANDLER_FIELDS },
        out: HANDLER_FIELDS,
        run({ r }) {
          r.set(change(r[0], r[1], r[2], r[3]).subarray(1, 4), 1);
        },
      },
      WriteEnv: {
        number: 0x48,
        summary: "Sets the command line and start time that OS_GetEnv gives; zero leaves one alone",
        in: { commandLine: "string", startTime: "address" },
        run({ r }) {
          if (r[0] !== 0) environment.setCommandLine(memory.readString(r[0], "line"));
          if (r[1] !== 0) memory.writeBytes(environment.startTime, memory.readBytes(r[1], TIME_SIZE));
        },
      },
      ExitAndDie: {
        number: 0x50,
        summary: "Kills a module and ends the program",
        in: { ...EXIT, module: "string" },
        run({ os, r }) {
          handlers.set(Handler.ActiveObject, handlers.getDefault(Handler.ActiveObject));
          os.swi("OS_Module", OsModule.Delete, r[3]);
          exit(os, r);
        },
      },
      ReadDefaultHandler: {
        number: 0x55,
        summary: "Reads the system's own handler",
        in: { number: "uint" },
        out: HANDLER_FIELDS,
        run({ r }) {
          const { address, r12, buffer } = handlers.getDefault(checked(r[0]));
          r.set([WITHOUT_DEFAULTS.includes(r[0]) ? 0 : address, r12, buffer], 1);
        },
      },
      LeaveOS: {
        number: 0x7c,
        summary: "Returns in user mode",
        run: () => setMode(Mode.Usr26),
      },
    },
  });
}

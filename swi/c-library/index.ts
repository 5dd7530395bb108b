import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition, type SwiDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { HEAP_ROUTINES } from "./allocation.ts";
import { BACKTRACE_ROUTINES } from "./backtrace.ts";
import { COMPILER_ROUTINES } from "./compiler-support.ts";
import { unsupportedStandard } from "./errors.ts";
import { EXIT_ROUTINES } from "./exit.ts";
import { KERNEL_ROUTINES } from "./kernel-calls.ts";
import { Library } from "./library.ts";
import { linkModule, linkProgram } from "./link.ts";
import { LOCALE_ROUTINES } from "./locale.ts";
import { LONG_LONG_ROUTINES } from "./long-long.ts";
import { mathsRoutines } from "./maths.ts";
import { NUMBER_ROUTINES } from "./numbers.ts";
import { SIGNAL_ROUTINES } from "./signals.ts";
import { STACK_ROUTINES } from "./stack.ts";
import { START_ROUTINES } from "./start-up.ts";
import { FORMATTED_ROUTINES } from "./streams/formatted.ts";
import { OPENING_ROUTINES } from "./streams/opening.ts";
import { TRANSFER_ROUTINES } from "./streams/transfers.ts";
import { STRING_ROUTINES } from "./strings.ts";
import { CommandRunner } from "./system.ts";
import { TIME_ROUTINES } from "./time.ts";

const VERSION = "6.23";

const LINK_REGISTERS = {
  in: {
    stubs: "address",
    workspace: "address",
    workspaceEnd: "address",
    zeroedData: "address",
    data: "address",
    dataEnd: "address",
    stackSize: "hex",
  },
  out: { workspaceEnd: "address", stackBase: "address", stackTop: "address", version: [6, "uint"] },
} as const;

function createLibrary(kernel: Kernel, runner: CommandRunner): Library {
  return new Library(kernel, {
    ...BACKTRACE_ROUTINES,
    ...COMPILER_ROUTINES,
    ...EXIT_ROUTINES,
    ...FORMATTED_ROUTINES,
    ...HEAP_ROUTINES,
    ...KERNEL_ROUTINES,
    ...LOCALE_ROUTINES,
    ...LONG_LONG_ROUTINES,
    ...NUMBER_ROUTINES,
    ...OPENING_ROUTINES,
    ...SIGNAL_ROUTINES,
    ...STACK_ROUTINES,
    ...START_ROUTINES,
    ...STRING_ROUTINES,
    ...TIME_ROUTINES,
    ...TRANSFER_ROUTINES,
    ...mathsRoutines(),
    ...runner.routines,
    _clib_version: ({ library }) => library.constant(`Shared C Library vsn ${VERSION}`),
  });
}

/** The C library that nearly every RISC OS program in C calls. It costs nothing until one does. */
export function cLibraryModule(kernel: Kernel): ModuleDefinition {
  const runner = new CommandRunner(kernel);
  let library: Library | undefined;

  const linker = (summary: string, link: typeof linkProgram, only26Bit: boolean): SwiDefinition<undefined> => ({
    summary,
    ...LINK_REGISTERS,
    run({ r }) {
      if (only26Bit && kernel.processor.bits !== 26) throw unsupportedStandard("APCS-R needs a 26-bit mode.");
      library ??= createLibrary(kernel, runner);
      link(library, r);
    },
  });

  return defineModule({
    title: "SharedCLibrary",
    version: VERSION,
    help: "The ANSI C library and its run-time kernel, for programs and modules.",
    swiBase: 0x80680,
    services: { [Service.Reset]: () => runner.forget() },
    swis: {
      LibInitAPCS_A: {
        summary: "Joins a program for Arthur's calling standard to the library",
        unsupported: "It gives an error, as on later versions of RISC OS.",
        run() {
          throw unsupportedStandard("The program uses APCS-A.");
        },
      },
      LibInitAPCS_R: linker("Joins a 26-bit program to the library", linkProgram, true),
      LibInitModule: linker("Joins a 26-bit module to the library", linkModule, true),
      LibInitAPCS_32: linker("Joins a program for either width to the library", linkProgram, false),
      LibInitModuleAPCS_32: linker("Joins a module for either width to the library", linkModule, false),
    },
  });
}

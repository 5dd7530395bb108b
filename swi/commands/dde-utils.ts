import { OsError } from "../../kernel/errors.ts";
import { readName } from "../../kernel/guest-text.ts";
import { defineModule, type ModuleContext, type ModuleDefinition, type SwiDefinition } from "../../kernel/module.ts";
import { FsControl } from "../../kernel/numbers/filing.ts";
import { canonicalName } from "./file-names.ts";
import { LONGEST_TEXT, readLine } from "./guest-line.ts";
import { splitFirstParameter } from "./parameters.ts";

interface DdeUtils {
  /** The size that was asked for; 0 while there is no buffer. */
  size: number;
  /** The end of a command line, waiting for the program that is about to start. */
  tail: string;
  /** The current directory stands in for the prefix, so this is where to go back to. */
  directoryBeforePrefix?: string;
}

const noBuffer = (): OsError => new OsError(0x20601, "CLI buffer not set");

function setPrefix({ os, state }: ModuleContext<DdeUtils>, directory: string): void {
  if (directory === "") {
    if (state.directoryBeforePrefix !== undefined) os.swi("OS_FSControl", FsControl.Dir, state.directoryBeforePrefix);
    state.directoryBeforePrefix = undefined;
    return;
  }
  const before = canonicalName(os, "@");
  os.swi("OS_FSControl", FsControl.Dir, directory);
  state.directoryBeforePrefix ??= before;
}

function throwback(summary: string): SwiDefinition<DdeUtils> {
  return {
    summary,
    unsupported: "Throwback: it gives the error that RISC OS does outside the desktop",
    run() {
      throw new OsError(0x20602, "Throwback not available outside the desktop");
    },
  };
}

function flush({ state }: ModuleContext<DdeUtils>): void {
  state.size = 0;
  state.tail = "";
}

export function createDdeUtils(): ModuleDefinition<DdeUtils> {
  return defineModule<DdeUtils>({
    title: "DDEUtils",
    version: "1.54",
    help: "Passes long command lines to compilers and other tools.",
    swiBase: 0x42580,
    init: () => ({ size: 0, tail: "" }),
    swis: {
      Prefix: {
        summary: "Makes relative file names start from a directory; 0 undoes that",
        in: { directory: "address" },
        run: (call) => setPrefix(call, call.r[0] === 0 ? "" : readName(call.os.memory, call.r[0])),
      },
      SetCLSize: {
        summary: "Makes room for the rest of a long command line",
        in: { size: "uint" },
        run({ r, state }) {
          state.size = Math.min(r[0], LONGEST_TEXT + 1);
          state.tail = "";
        },
      },
      SetCL: {
        summary: "Stores the rest of a long command line",
        in: { tail: "string" },
        run({ r, os, state }) {
          if (state.size === 0) throw noBuffer();
          state.tail = readLine(os.memory, r[0]);
          state.size = Math.max(state.size, state.tail.length + 1);
        },
      },
      GetCLSize: {
        summary: "Gives the size of the stored command line, or 0",
        out: { size: "uint" },
        run({ r, state }) {
          r[0] = state.size;
        },
      },
      GetCl: {
        summary: "Copies the stored command line, and forgets it",
        in: { buffer: "address" },
        run(call) {
          call.os.memory.writeText(call.r[0], `${call.state.tail}\0`);
          flush(call);
        },
      },
      ThrowbackRegister: throwback("Offers an editor for compilers' errors"),
      ThrowbackUnRegister: throwback("Withdraws that editor"),
      ThrowbackStart: throwback("Starts a list of errors for the editor"),
      ThrowbackSend: throwback("Sends an error to the editor"),
      ThrowbackEnd: throwback("Ends the list of errors"),
      FlushCL: { number: 0x0b, summary: "Forgets the stored command line", run: flush },
    },
    commands: {
      Prefix: {
        help: "*Prefix makes relative file names start from a directory. Alone, it undoes that.",
        syntax: "*Prefix [<directory>]",
        maxArgs: 1,
        run: (call) => setPrefix(call, splitFirstParameter(call.args)[0]),
      },
    },
  });
}

import type { FileSystems } from "../../fs/file-systems.ts";
import { callVector } from "../../kernel/call-vector.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition, type SwiCall, type SwiDefinition } from "../../kernel/module.ts";
import { FsControl, OsArgs } from "../../kernel/numbers/filing.ts";
import { Swi } from "../../kernel/numbers/swis.ts";
import type { Vectors } from "../../vectors/vectors.ts";
import { DEFAULT_OPTIONS } from "./bulk-options.ts";
import { FILE_COMMANDS } from "./commands.ts";
import { CONTENT_COMMANDS } from "./content-commands.ts";
import { systemDevicesModule } from "./devices.ts";
import { publishSelection } from "./directories.ts";
import { FileSwitch } from "./file-switch.ts";
import { setFileTypeVariables } from "./file-types.ts";
import { resourceFsModule } from "./resource-fs.ts";
import { DEFAULT_RUN_PATH, type Launcher } from "./run.ts";
import { selectCommand } from "./select-command.ts";
import { filingSwis, type VectoredSwi } from "./swis.ts";

type Parts = Pick<Kernel, "vectors" | "scheduler" | "escape" | "processor">;

/** What one step of a long job counts as, in instructions. */
const STEP_COST = 1000;

const RESULT_REGISTERS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

const DEFAULT_VARIABLES = {
  File$Path: "",
  Run$Path: DEFAULT_RUN_PATH,
  // The C library and many tools keep their temporary files here.
  Wimp$ScrapDir: "RAM:$",
  Wimp$Scrap: "RAM:$.ScrapFile",
  ...DEFAULT_OPTIONS,
};

/** The SWI as callers see it: it goes down its vector, if anyone is there. */
function throughVector(vectors: Vectors, swi: VectoredSwi): SwiDefinition<FileSwitch> {
  return {
    ...swi,
    run(call: SwiCall<FileSwitch>) {
      if (!vectors.isClaimed(swi.vector)) return swi.run(call);
      callVector(vectors, swi.vector, call, RESULT_REGISTERS);
    },
  };
}

function fileSwitchModule(parts: Parts, systems: FileSystems, launch: Launcher): ModuleDefinition<FileSwitch> {
  const { vectors, scheduler } = parts;
  const allowEscape = (): void => {
    scheduler.poll(STEP_COST);
    parts.escape.check();
  };
  const swis = filingSwis(parts.processor);
  scheduler.onFlush(() => systems.flush());
  return defineModule({
    title: "FileSwitch",
    version: "2.36",
    help: "Provides the filing calls and commands, on every filing system",
    swiBase: 0,
    swiPrefix: "OS",
    init({ os }) {
      const state = new FileSwitch(os, { systems, allowEscape, launch });
      for (const { vector, number, run } of Object.values(swis)) {
        vectors.setDefault(vector, ({ r, flags }) => void run({ r, flags, os, state, number, input: {} }));
      }
      for (const [name, value] of Object.entries(DEFAULT_VARIABLES)) os.variables.set(name, value);
      setFileTypeVariables(os);
      publishSelection(state);
      return state;
    },
    final: () => systems.closeAll(),
    swis: Object.fromEntries(Object.entries(swis).map(([name, swi]) => [name, throughVector(vectors, swi)])),
    commands: { ...FILE_COMMANDS, ...CONTENT_COMMANDS },
    bytes: {
      127: {
        summary: "Check for the end of a file",
        run({ r, os }) {
          r[1] = os.swi(Swi.OS_Args, OsArgs.ReadEnd, r[1])[2] & 0xff;
        },
      },
      139: {
        summary: "Set a filing system option, as *Opt does",
        run: ({ r, os }) => void os.swi("OS_FSControl", FsControl.Opt, r[1], r[2]),
      },
    },
  });
}

/** FileSwitch and the filing systems. They set system variables, so they start after the module that keeps those. */
export function createFiles(parts: Parts, systems: FileSystems, launch: Launcher): { modules: ModuleDefinition[] } {
  const ramFs = defineModule({
    title: "RamFS",
    version: "2.08",
    help: "Provides RAM:, a disc that lasts as long as the machine",
    commands: { RAM: selectCommand("RAM") },
  });
  const hostFs = defineModule({
    title: "HostFS",
    help: "Provides HostFS:, a folder of the host computer",
    commands: { HostFS: selectCommand("HostFS") },
  });
  const modules = [fileSwitchModule(parts, systems, launch), resourceFsModule(systems), systemDevicesModule(systems)];
  return { modules: [...modules, ramFs, ...(systems.named("HostFS") ? [hostFs] : [])] };
}

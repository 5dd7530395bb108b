import type { Kernel } from "../../kernel/kernel.ts";
import type { ReasonTable } from "../../kernel/module.ts";
import type { LoadedModule } from "../../kernel/module-list.ts";
import { readLine } from "../commands/guest-line.ts";
import { splitFirstParameter } from "../commands/parameters.ts";
import { VANISHED } from "../heap.ts";
import { instanceExists, noMoreInstances, noMoreModules, onlyOneInstance, postfixNeeded } from "./errors.ts";
import { BASE_INSTANCE, GuestModule, type Instance } from "./guest-module.ts";
import type { ModuleManager } from "./module-manager.ts";

const NAME_BUFFER_SIZE = 256;
const SYSTEM_ROM = -1;

/** A module in TypeScript counts as having one instance, which has no private word. */
function instancesOf(module: LoadedModule): readonly (Instance | undefined)[] {
  return module instanceof GuestModule ? module.instances : [undefined];
}

function checkedPostfix({ instances }: GuestModule, postfix: string): string {
  if (instances.some((other) => other.postfix.toLowerCase() === postfix.toLowerCase())) throw instanceExists();
  return postfix.slice(0, NAME_BUFFER_SIZE - 1);
}

/** In binary-coded decimal, with four digits after the point. */
function versionAsWord(version: string): number {
  const [whole, fraction = ""] = version.split(".");
  return Number.parseInt(whole + fraction.padEnd(4, "0").slice(0, 4), 16);
}

/** The reason codes of OS_Module. */
export function moduleReasons(
  kernel: Pick<Kernel, "memory" | "workspace" | "rma">,
  manager: ModuleManager,
): ReasonTable {
  const { memory, workspace, rma } = kernel;
  const nameBuffer = workspace.reserve(NAME_BUFFER_SIZE);
  const nameAndTail = (address: number): [string, string] => splitFirstParameter(readLine(memory, address));
  const nameAt = (address: number): string => nameAndTail(address)[0];

  /** The address of a copy of a name, which lasts until the next is made. */
  function lend(name: string): number {
    memory.writeString(nameBuffer, name.slice(0, NAME_BUFFER_SIZE - 1));
    return nameBuffer;
  }

  /** R3 to R5 of the calls that describe an instance. */
  function describe(module: LoadedModule, instance: Instance | undefined): number[] {
    const privateWord = instance ? memory.readWord(instance.privateWord) : 0;
    return [manager.baseOf(module), privateWord, lend(instance?.postfix ?? BASE_INSTANCE)];
  }

  function guestInstance(name: string): { module: GuestModule; instance: Instance } {
    const { module, instance } = manager.findInstance(name);
    if (module instanceof GuestModule && instance) return { module, instance };
    throw onlyOneInstance(module.title);
  }

  function nextRomModule(r: Uint32Array): LoadedModule {
    const entry = (r[2] | 0) === SYSTEM_ROM ? manager.inRom[r[1]] : undefined;
    if (!entry) throw noMoreModules();
    r.set([r[1] + 1, SYSTEM_ROM, lend(entry.module.title), entry.status, 0], 1);
    return entry.module;
  }

  return {
    0: {
      summary: "Load a module and run it",
      run({ r }) {
        const [file, rest] = nameAndTail(r[1]);
        manager.enter(manager.loadFile(file, rest), rest);
      },
    },
    1: { summary: "Load a module", run: ({ r }) => void manager.loadFile(...nameAndTail(r[1])) },
    2: {
      summary: "Enter a module as the application",
      run: ({ r }) =>
        manager.enter(manager.findInstance(nameAt(r[1])).module, r[2] === 0 ? "" : readLine(memory, r[2])),
    },
    3: { summary: "Reinitialise a module", run: ({ r }) => manager.reinitialise(...nameAndTail(r[1])) },
    4: { summary: "Kill a module", run: ({ r }) => manager.kill(nameAt(r[1])) },
    5: {
      summary: "Describe the RMA",
      run({ r }) {
        const { largest, total } = rma.heap.describe();
        r.set([largest, total], 2);
      },
    },
    6: {
      summary: "Claim a block of the RMA",
      run({ r }) {
        r[2] = rma.allocate(r[3]);
      },
    },
    7: { summary: "Free a block of the RMA", run: ({ r }) => rma.free(r[2]) },
    8: { summary: "Tidy the RMA, in which nothing ever needs to move", run() {} },
    9: {
      summary: "Kill the modules that were loaded into the RMA",
      run() {
        for (const module of manager.listed.toReversed()) {
          if (module instanceof GuestModule && !module.header.survivesClear) manager.remove(module);
        }
      },
    },
    10: { summary: "Start a module where it lies", run: ({ r }) => manager.insert(r[1]) },
    11: {
      summary: "Copy a module into the RMA and start it",
      run: ({ r }) => void manager.loadImage(memory.readBytes(r[1], r[2]), ""),
    },
    12: {
      summary: "Enumerate modules and their incarnations",
      run({ r }) {
        const module = manager.listed[r[1]];
        if (!module) throw noMoreModules();
        const instances = instancesOf(module);
        if (r[2] >= instances.length) throw noMoreInstances();
        const next = r[2] + 1 < instances.length ? [r[1], r[2] + 1] : [r[1] + 1, 0];
        r.set([...next, ...describe(module, instances[r[2]])], 1);
      },
    },
    13: {
      summary: "Extend a block of the RMA",
      run({ r }) {
        r[2] = rma.resize(r[2], r[3] | 0) ?? VANISHED;
      },
    },
    14: {
      summary: "Create an incarnation",
      run({ r }) {
        const [name, initString] = nameAndTail(r[1]);
        const [title, postfix] = name.split("%");
        if (!postfix) throw postfixNeeded();
        const { module } = guestInstance(title);
        manager.addInstance(module, checkedPostfix(module, postfix), initString);
      },
    },
    15: {
      summary: "Rename an incarnation",
      run({ r }) {
        const { module, instance } = guestInstance(nameAt(r[1]));
        const postfix = nameAt(r[2]);
        if (postfix === "") throw postfixNeeded();
        instance.postfix = checkedPostfix(module, postfix);
      },
    },
    16: {
      summary: "Prefer an incarnation",
      run({ r }) {
        const { module, instance } = manager.findInstance(nameAt(r[1]));
        if (module instanceof GuestModule && instance) module.prefer(instance);
      },
    },
    18: {
      summary: "Look a module up by name",
      run({ r }) {
        const { module, instance } = manager.findInstance(nameAt(r[1]));
        r[1] = manager.listed.indexOf(module);
        r[2] = instancesOf(module).indexOf(instance);
        r.set(describe(module, instance), 3);
      },
    },
    19: { summary: "Enumerate the modules in ROM", run: ({ r }) => void nextRomModule(r) },
    20: {
      summary: "Enumerate the modules in ROM, with their versions",
      run({ r }) {
        r[6] = versionAsWord(nextRomModule(r).version);
      },
    },
  };
}

import { hex8 } from "../../arm/text/hex.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { type LoadedModule, moduleNotFound } from "../../kernel/module-list.ts";
import { OsModule } from "../../kernel/numbers/os-module.ts";
import { splitFirstWord } from "../commands/parameters.ts";
import { moduleTooOld, notInRom } from "./errors.ts";
import { GuestModule } from "./guest-module.ts";
import { type ModuleManager, RomStatus } from "./module-manager.ts";

type Command = CommandDefinition<undefined>;

/** For a command that is one reason of OS_Module, which gets its tail. */
function callingOsModule(reason: OsModule): Command["run"] {
  return ({ os, args }) => void os.swi("OS_Module", reason, args);
}

/** The star commands that list, load and kill modules. */
export function moduleCommands({ memory }: Pick<Kernel, "memory">, manager: ModuleManager): Record<string, Command> {
  function builtIn(args: string): LoadedModule {
    const title = splitFirstWord(args)[0].toLowerCase();
    const found = manager.inRom.find(({ module }) => module.title.toLowerCase() === title);
    if (!found) throw notInRom();
    return found.module;
  }

  function unpluggedList(): string {
    const unplugged = manager.inRom.filter(({ status }) => status === RomStatus.Unplugged);
    if (unplugged.length === 0) return "No modules are unplugged\n";
    return `Unplugged modules are:\n${unplugged.map(({ module }) => `${module.title}\n`).join("")}`;
  }

  function moduleLines(): string[] {
    return manager.listed.flatMap((module, index) => {
      const line = (workspace: number, name: string): string =>
        `${String(index + 1).padStart(3)} ${hex8(manager.baseOf(module))} ${hex8(workspace)}  ${name}`;
      if (!(module instanceof GuestModule)) return [line(0, module.title)];
      return module.instances.map(({ privateWord, postfix }) =>
        line(memory.readWord(privateWord), module.instances.length > 1 ? `${module.title}%${postfix}` : module.title),
      );
    });
  }

  return {
    Modules: {
      help: "*Modules lists the modules that are running, with the address of each and of its workspace.",
      syntax: "*Modules",
      maxArgs: 0,
      run: ({ os }) => os.print(`No. Position Workspace Name\n${moduleLines().join("\n")}\n`),
    },
    ROMModules: {
      help: "*ROMModules lists the modules that are written in TypeScript, and whether each is running.",
      syntax: "*ROMModules",
      maxArgs: 0,
      run({ os }) {
        os.print(`No. Position    ${"Module Name".padEnd(24)}Version Status\n`);
        manager.inRom.forEach(({ module, status }, index) => {
          const position = module.origin === "extension" ? "Extension" : "System ROM";
          const columns = `${position.padEnd(12)}${module.title.padEnd(24)}${module.version.padEnd(8)}`;
          os.print(`${String(index + 1).padStart(3)} ${columns}${RomStatus[status]}\n`);
        });
      },
    },
    RMEnsure: {
      help: "*RMEnsure runs the command, or gives an error, unless the module is present at this version or later.",
      syntax: "*RMEnsure <moduletitle> <version number> [<*command>]",
      minArgs: 2,
      run({ os, args }) {
        const [title, rest] = splitFirstWord(args);
        const [version, command] = splitFirstWord(rest);
        const module = manager.lookUp(title);
        if (module && Number.parseFloat(module.version) >= (Number.parseFloat(version) || 0)) return;
        if (command !== "") os.command(command);
        else throw module ? moduleTooOld(title) : moduleNotFound(title);
      },
    },
    RMLoad: {
      help: "*RMLoad loads a relocatable module and starts it.",
      syntax: "*RMLoad <filename> [<initialisation string>]",
      minArgs: 1,
      run: callingOsModule(OsModule.Load),
    },
    RMRun: {
      help: "*RMRun loads a relocatable module and enters it as the application.",
      syntax: "*RMRun <filename> [<parameters>]",
      minArgs: 1,
      run: callingOsModule(OsModule.Run),
    },
    RMKill: {
      help: "*RMKill stops a module and removes it.",
      syntax: "*RMKill <moduletitle>",
      minArgs: 1,
      maxArgs: 1,
      run: callingOsModule(OsModule.Delete),
    },
    RMReInit: {
      help: "*RMReInit stops a module and starts it again. It also brings back a built-in one that was killed.",
      syntax: "*RMReInit <moduletitle> [<initialisation string>]",
      minArgs: 1,
      run: callingOsModule(OsModule.Reinitialise),
    },
    RMTidy: {
      help: "*RMTidy would compact the module area, but nothing there needs to move.",
      syntax: "*RMTidy",
      maxArgs: 0,
      run: callingOsModule(OsModule.Tidy),
    },
    RMClear: {
      help: "*RMClear kills every module that was loaded into the module area.",
      syntax: "*RMClear",
      maxArgs: 0,
      run: callingOsModule(OsModule.Clear),
    },
    RMFaster: {
      help: "*RMFaster would move a module from ROM to RAM. It only checks that the module is there, as both are as fast.",
      syntax: "*RMFaster <moduletitle>",
      minArgs: 1,
      maxArgs: 1,
      run: ({ args }) => void manager.find(splitFirstWord(args)[0]),
    },
    RMInsert: {
      help: "*RMInsert undoes *Unplug, but leaves the module dormant until *RMReInit.",
      syntax: "*RMInsert <moduletitle> [<podule number>]",
      minArgs: 1,
      maxArgs: 2,
      run: ({ args }) => manager.plugIn(builtIn(args)),
    },
    Unplug: {
      help: "*Unplug kills a built-in module and marks it as unplugged. Alone, it lists those that are.",
      syntax: "*Unplug [<moduletitle> [<podule number>]]",
      maxArgs: 2,
      run({ os, args }) {
        if (args === "") os.print(unpluggedList());
        else manager.unplug(builtIn(args));
      },
    },
  };
}

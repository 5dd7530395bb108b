import type { Display } from "../../kernel/display.ts";
import { OsError } from "../../kernel/errors.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type CommandDefinition, defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import type { Os } from "../../kernel/os.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import { canonicalName } from "../../swi/commands/file-names.ts";
import type { Commands } from "../../swi/commands/index.ts";
import { announceApplication } from "../../swi/programs/application.ts";
import { Action, BROADCAST, messageBlock, Reason } from "../../swi/wimp/tasks/events.ts";
import { Desktop } from "./desktop.ts";
import { shellEntry } from "./shell-cli.ts";

type Parts = Pick<Kernel, "os" | "cpu" | "rom" | "environment" | "processor" | "swis" | "link">;

const WIMP_POLL = 0x400c7;
const COUNT_TASKS = 0;
const MOST_MODULE_TASKS = 16;
const UNSEEN = "This terminal cannot show the desktop: swibox serve gives a page that can. Press Escape to leave.";

const inUse = (): OsError => new OsError(0x293, "Window manager in use");
const noDesktop = (): OsError => new OsError(0x281, "Use *Desktop to start the desktop first");

const taskCount = (os: Os): number => os.swi("Wimp_ReadSysInfo", COUNT_TASKS)[0];

/** What `*Desktop` is to start: a command, or each line of a file. */
function commandsIn(os: Os, args: string): string[] {
  const [, file] = /^-f\w* +(\S+)/i.exec(args) ?? [];
  const lines = file ? textOf(os.files.read(file)).split(/[\r\n]/) : [args];
  return lines.map((line) => line.trim()).filter((line) => line !== "" && !line.startsWith("|"));
}

/** A module that is also a task claims this service, and gives the command that starts it. */
function moduleTasks(os: Os): string[] {
  const commands = new Set<string>();
  for (let asked = 0; asked < MOST_MODULE_TASKS; asked++) {
    const [command, service] = os.swi("OS_ServiceCall", 0, Service.StartWimp);
    if (service !== 0) break;
    commands.add(os.memory.readString(command));
  }
  return [...commands];
}

const FILER_COMMANDS: Readonly<Record<string, CommandDefinition<undefined>>> = {
  Filer_Boot: {
    help: "*Filer_Boot runs an application's !Boot file, or if it has none, loads its sprites.",
    syntax: "*Filer_Boot <application>",
    minArgs: 1,
    maxArgs: 1,
    run({ args, os }) {
      const name = args.trim();
      if (os.files.exists(`${name}.!Boot`)) os.command(`Run ${name}.!Boot`);
      else if (os.files.exists(`${name}.!Sprites`)) os.command(`IconSprites ${name}.!Sprites`);
    },
  },
  Filer_OpenDir: {
    help: "*Filer_OpenDir shows a directory on the desktop.",
    syntax: "*Filer_OpenDir <directory>",
    minArgs: 1,
    gsTrans: 1,
    run({ args, os }) {
      if (taskCount(os) === 0) throw noDesktop();
      // The desktop opens it later, by when the current directory may be another.
      const message = messageBlock(Action.FilerOpenDirectory, [0, 0], canonicalName(os, args.trim().split(" ")[0]));
      os.swi("Wimp_SendMessage", Reason.Message, bytesOfWords(message), BROADCAST);
    },
  },
  Filer_Run: {
    help: "*Filer_Run runs a file or an application as a new task.",
    syntax: "*Filer_Run <file>",
    minArgs: 1,
    run: ({ args, os }) => os.command(`WimpTask Run ${args}`),
  },
};

export function createDesktop(
  kernel: Parts,
  { returnPoints }: Pick<Commands, "returnPoints">,
  display: Display,
): { modules: ModuleDefinition[] } {
  const { os, cpu, rom, environment, processor, swis, link } = kernel;
  const isSeen = display.kind !== "terminal" || display.page;
  let desktop: Desktop | undefined;
  let startUp: string[] = [];

  // Wimp_Poll may switch task, which drops every TypeScript frame. So it is called as ARM code would call it, and
  // returns to a routine in the ROM.
  function poll({ mask, block }: Desktop): void {
    cpu.r.set([mask, block]);
    cpu.r[15] = afterPoll;
    swis.fromApplication(WIMP_POLL);
  }

  const afterPoll = rom.add("Desktop's return from Wimp_Poll", () => {
    if (!desktop) return environment.exit();
    desktop.respond(cpu.r[0]);
    poll(desktop);
  });

  const entry = rom.add("Desktop", () => {
    desktop = new Desktop(os, isSeen && link.port.pipe === undefined);
    if (!isSeen) os.print(`\x04${UNSEEN}\n\x05`);
    if (startUp.length === 0) desktop.showApplications();
    for (const command of [...moduleTasks(os), ...startUp]) desktop.start(command);
    poll(desktop);
  });
  const shell = shellEntry(kernel, returnPoints);

  function enter(name: string, address: number): never {
    announceApplication(kernel, name, address);
    return environment.start(address, processor.bits);
  }

  const module = defineModule({
    title: "Desktop",
    version: "2.30",
    help: "The desktop, with its icon bar and directory viewers.",
    commands: {
      Desktop: {
        help: "*Desktop starts the desktop. A command, or each line of a file, is then run as a task.",
        syntax: "*Desktop [<command> | -file <filename>]",
        run({ args }) {
          if (taskCount(os) > 0) throw inUse();
          startUp = commandsIn(os, args);
          enter("Desktop", entry);
        },
      },
      ShellCLI: {
        help: "*ShellCLI gives a * prompt over the desktop, as F12 does. An empty line ends it.",
        syntax: "*ShellCLI",
        maxArgs: 0,
        run: () => enter("ShellCLI", shell),
      },
      ...FILER_COMMANDS,
    },
  });
  return { modules: [module] };
}

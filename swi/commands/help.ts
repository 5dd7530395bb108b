import { hexText } from "../../arm/text/hex.ts";
import { toAcorn } from "../../arm/text/latin1.ts";
import { foldCase, matchesWildcards } from "../../fs/wildcards.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { CommandDefinition, RegisterList } from "../../kernel/module.ts";
import type { LoadedCommand, LoadedModule, LoadedSwi, ModuleList } from "../../kernel/module-list.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { Swi } from "../../kernel/numbers/swis.ts";
import { namedRegisters } from "../../kernel/register-list.ts";
import { Frame } from "../../vectors/frame.ts";
import { isPartOfKernel, KERNEL_TITLE, listedModules } from "../modules/listing.ts";
import { windowWidth } from "../vdu/read-variables.ts";
import { inColumns } from "./columns.ts";
import { OVERVIEW, SYNTAX } from "./help-topics.ts";
import { isRunnable } from "./interpreter.ts";
import { splitParameters } from "./parameters.ts";
import { expandTokens, HARD_SPACE, SYSTEM_DICTIONARY } from "./pretty-print.ts";
import { prettyPrint } from "./printing.ts";

type Parts = Pick<Kernel, "os" | "modules" | "workspace" | "escape">;

/** A subject that *Help knows, and how to get the text about it. */
type Entry = [keyword: string, describe: () => string];

/** OS_PrettyPrint makes one space of several, unless they are hard ones. */
const keepingSpaces = (text: string): string => text.replace(/ (?= )/g, HARD_SPACE);

/** Text written in TypeScript has line feeds, and means the spaces that it lines things up with. */
function fromHost(text: string): string {
  return keepingSpaces(toAcorn(text).replaceAll("\n", "\r"));
}

function describeRegisters(heading: string, list: RegisterList | undefined): string[] {
  const registers = namedRegisters(list).map(({ name, register }) => `R${register}${HARD_SPACE}${name}`);
  return registers.length === 0 ? [] : [`${heading}\t${registers.join(", ")}`];
}

/** Those of OS_Byte and OS_Word are declared by whichever module provides each. */
function reasonsOf(swi: LoadedSwi, modules: ModuleList): NonNullable<LoadedSwi["reasons"]> {
  if (swi.number === Swi.OS_Byte) return Object.fromEntries(modules.all.flatMap(({ bytes }) => [...bytes]));
  if (swi.number === Swi.OS_Word) return Object.fromEntries(modules.all.flatMap(({ words }) => [...words]));
  return swi.reasons ?? {};
}

function describeSwi(swi: LoadedSwi, modules: ModuleList): string {
  return fromHost(
    [
      `SWI ${hexText(swi.number)}${swi.summary ? `: ${swi.summary}` : ""}`,
      ...describeRegisters("In:", swi.in),
      ...describeRegisters("Out:", swi.out),
      ...Object.entries(reasonsOf(swi, modules)).map(([reason, { summary }]) => `${reason}\t${summary}`),
      ...(swi.unsupported ? [`Not supported: ${swi.unsupported}`] : []),
    ].join("\n"),
  );
}

function describeCommand({ origin }: LoadedModule, { name, help, helpCode, syntax }: LoadedCommand): string {
  const text = helpCode ? (helpCode() ?? "") : (help ?? "");
  if (origin === "guest") return expandTokens(text, SYSTEM_DICTIONARY, () => name);
  return fromHost([text, syntax].filter(Boolean).join("\n"));
}

class Help {
  constructor(private readonly parts: Parts) {}

  run(tail: string): void {
    const { modules, workspace } = this.parts;
    const frame = new Frame();
    if (workspace.withArguments([tail, Service.Help], frame.r, () => modules.service(frame))) return;
    const subjects = splitParameters(tail).map(({ text }) => text);
    if (subjects.length === 0) this.print(fromHost(OVERVIEW));
    for (const subject of subjects) this.explain(subject);
  }

  /** With the kernel's parts gathered into one. */
  private get modules(): LoadedModule[] {
    const { modules } = this.parts;
    return listedModules(modules).map((module) => {
      if (module.title !== KERNEL_TITLE || module.origin !== "kernel") return module;
      const whole = [module, ...modules.all.filter(isPartOfKernel)];
      const swis = whole.flatMap((part) => part.swis).sort((a, b) => a.number - b.number);
      return { ...module, commands: whole.flatMap((part) => part.commands), swis };
    });
  }

  private print(text: string): void {
    this.parts.escape.check();
    if (text !== "") prettyPrint(this.parts.os, `${text}\r`);
  }

  private explain(subject: string): void {
    const pattern = foldCase(subject).replace(/\.$/, "*");
    // People type the star of *Cat and the X of XOS_Byte too. If that finds nothing, it is part of the subject.
    const unprefixed = /^(?:\*[^*#]+|X.+_.+)$/.test(pattern) ? this.entries(pattern.slice(1)) : [];
    const entries = unprefixed.length > 0 ? unprefixed : this.entries(pattern);
    if (entries.length === 0) this.print("No help found.");
    for (const [keyword, describe] of entries) {
      this.print(`==> Help on keyword ${keyword}`);
      this.print(describe());
    }
  }

  private entries(pattern: string): Entry[] {
    const all = this.modules;
    const entries = Object.entries<() => string>({
      Commands: () => this.listCommands(({ kind }) => kind === "command"),
      FileCommands: () =>
        this.listCommands(({ kind }, { title }) => kind === "filing-system" || /File|FS$/.test(title)),
      Modules: () => all.map(({ helpString }) => helpString).join("\r"),
      Syntax: () => fromHost(SYNTAX),
    });
    for (const module of all) {
      for (const command of module.commands) {
        const hasHelp = command.help ?? command.helpCode ?? (module.origin === "guest" ? undefined : command.syntax);
        if (hasHelp) entries.push([command.name, () => describeCommand(module, command)]);
      }
      entries.push([module.title, () => this.describeModule(module)]);
      // There are hundreds of SWIs, so only a subject that looks like one is matched against them.
      if (!pattern.includes("_")) continue;
      for (const swi of module.swis) if (swi.name) entries.push([swi.name, () => describeSwi(swi, this.parts.modules)]);
    }
    return entries.filter(([keyword]) => matchesWildcards(pattern, foldCase(keyword)));
  }

  private describeModule({ helpString, description, commands, swis, origin }: LoadedModule): string {
    const names = (wanted: (command: LoadedCommand) => boolean): string[] =>
      commands.filter(wanted).map(({ name }) => name);
    const sections = {
      "Commands provided:": names((command) => isRunnable(command) && command.kind === "command"),
      "Filing system commands:": names((command) => isRunnable(command) && command.kind === "filing-system"),
      "Configuration keywords:": names(({ kind }) => kind === "configure"),
      "It has help on:": names(({ run, kind }) => !run && kind !== "configure"),
      "SWIs provided:": origin === "guest" ? [] : swis.flatMap(({ name }) => name ?? []),
    };
    const heading = `Module is: ${helpString}${description ? `\r${fromHost(description)}` : ""}`;
    const lists = Object.entries(sections).filter(([, list]) => list.length > 0);
    // RISC OS only puts a tab between names. The built-in modules' long lists are easier to read in even columns.
    const setOut = (list: string[]): string => (origin === "guest" ? list.join("\t") : this.columns(list));
    return [heading, ...lists.map(([title, list]) => `${title}\r${setOut(list)}`)].join("\r\r");
  }

  private listCommands(wanted: (command: LoadedCommand, module: LoadedModule) => boolean): string {
    const lists = this.modules.flatMap((module) => {
      const names = module.commands.filter((each) => isRunnable(each) && wanted(each, module)).map(({ name }) => name);
      return names.length === 0 ? [] : [`${module.title}:\r${this.columns(names)}`];
    });
    return lists.join("\r\r");
  }

  private columns(names: readonly string[]): string {
    return keepingSpaces(inColumns(names, windowWidth(this.parts.os)).join("\r"));
  }
}

export function helpCommand(parts: Parts): CommandDefinition<undefined> {
  const help = new Help(parts);
  return {
    help:
      "*Help explains commands, modules and SWIs. A subject may end in a dot, or hold the wildcards * and #. " +
      "Commands, FileCommands, Modules and Syntax are subjects too.",
    syntax: "*Help [<subjects>]",
    run: ({ args }) => help.run(args),
  };
}

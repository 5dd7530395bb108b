import { isWild } from "../../fs/wildcards.ts";
import { ControlTransfer } from "../../kernel/control-transfer.ts";
import { lineTooLong, type OsError, syntaxError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { LoadedCommand, LoadedModule } from "../../kernel/module-list.ts";
import { FsControl } from "../../kernel/numbers/filing.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { Frame } from "../../vectors/frame.ts";
import { GuestModule } from "../modules/guest-module.ts";
import {
  type CommandWord,
  extractRedirections,
  isNamed,
  mayHavePrefix,
  splitCommand,
  withoutLeadingStars,
  withUsualMeaning,
} from "./command-line.ts";
import { badCommand, badParameterString, expansionTooComplex, specialFieldInPrefix } from "./errors.ts";
import { GsFlag } from "./gs-trans.ts";
import { LONGEST_TEXT } from "./guest-line.ts";
import { splitFirstWord, splitParameters, substituteArguments } from "./parameters.ts";
import { expandTokens, HARD_SPACE, SYSTEM_DICTIONARY } from "./pretty-print.ts";
import type { Redirections } from "./redirection.ts";
import type { SystemVariables } from "./system-variables.ts";

type Parts = Pick<Kernel, "os" | "modules" | "workspace" | "scheduler">;

export const ALIAS_PREFIX = "Alias$";
const DEEPEST_ALIAS = 32;
/** As a command's maximum, it means any number. */
const MOST_PARAMETERS = 255;
/** A command's table entry has one byte to say which parameters go through GSTrans. */
const GS_TRANS_MAP_SIZE = 8;
/** What OS_FSControl gives as the previous filing system, if the line has no prefix that it knows. */
const NO_PREFIX = 0xffffffff;

interface FoundCommand {
  readonly module: LoadedModule;
  readonly command: LoadedCommand;
}

export function isRunnable({ run, kind }: LoadedCommand): boolean {
  return run !== undefined && kind !== "configure";
}

function wrongParameterCount({ module, command }: FoundCommand): OsError {
  const offered = module instanceof GuestModule ? module.offerSyntaxError(command) : undefined;
  if (offered) return offered;
  const { name, syntax } = command;
  if (syntax === undefined) return syntaxError("Invalid number of parameters");
  return syntaxError(expandTokens(syntax, SYSTEM_DICTIONARY, () => name).replaceAll(HARD_SPACE, " "));
}

/** The name of the variable that would be a word's alias, with a wildcard if the word is an abbreviation. */
function aliasPattern({ name, abbreviated }: CommandWord): string {
  if (!abbreviated) return ALIAS_PREFIX + name;
  return name === "" ? `${ALIAS_PREFIX}.` : `${ALIAS_PREFIX}${name}*`;
}

/**
 * RISC OS 3 joins unused parameters straight on, which makes `Catdir` of an alias for `Cat`. Here a space goes
 * between, unless the alias ends with the start of a file's name.
 */
function expandAlias(template: string, tail: string): string {
  const { text, unused } = substituteArguments(template, tail);
  return unused === "" || /[ .:]$/.test(text) ? text + unused : `${text} ${unused}`;
}

/** The default owner of CLIV. It tries a line as an alias, a module's command, a service call, then a file. */
export class Interpreter {
  private aliasDepth = 0;

  constructor(
    private readonly parts: Parts,
    private readonly variables: SystemVariables,
    private readonly redirections: Redirections,
  ) {}

  /** Modules in ARM code are shown the line's own `terminator`, since some old ones look only for a Return. */
  execute(line: string, terminator: string): void {
    const text = withoutLeadingStars(line);
    if (text.startsWith("|")) return;
    if (text.length > LONGEST_TEXT) throw lineTooLong();
    const { command, redirections } = extractRedirections(text);
    const { depth } = this.redirections;
    try {
      for (const redirection of redirections) this.redirections.start(redirection);
      this.dispatch(withoutLeadingStars(command), terminator);
    } catch (thrown) {
      // A program that has just started keeps its redirection.
      if (!(thrown instanceof ControlTransfer)) this.redirections.endFrom(depth);
      throw thrown;
    }
    this.redirections.endFrom(depth);
  }

  private dispatch(line: string, terminator: string): void {
    if (line === "") return;
    if (mayHavePrefix(line) && this.tryWithPrefix(line, terminator)) return;
    // `%.name` is not a command with its aliases ignored, but a file in the library.
    const ignoresAliases = line.startsWith("%") && !line.startsWith("%.");
    if (line.startsWith("/")) this.runFile(line.slice(1));
    else if (ignoresAliases) this.runWithoutAliases(withoutLeadingStars(line.slice(1)), terminator);
    else if (!this.tryAlias(line, terminator)) this.runWithoutAliases(line, terminator);
  }

  private runWithoutAliases(line: string, terminator: string): void {
    if (line === "" || line.startsWith("|")) return;
    const word = splitCommand(line);
    const found = this.find(word);
    if (found) this.run(found, word.tail, terminator);
    else if (!this.tryService(line + terminator)) this.runFile(line);
  }

  /** Runs a command, such as `RAM:Cat`, with its filing system selected meanwhile. A file is left to run as named. */
  private tryWithPrefix(line: string, terminator: string): boolean {
    const { os, workspace } = this.parts;
    return workspace.withBuffer(line.length + 1, (start) => {
      os.memory.writeText(start, `${line}\0`);
      const [, rest, previous, specialField] = os.swi("OS_FSControl", FsControl.SelectByPrefix, start);
      if (previous === NO_PREFIX) return false;
      try {
        const command = line.slice(rest - start).replace(/^[ *%]+(?!\.)/, "");
        if (command === "") throw badCommand();
        const word = splitCommand(command);
        const found = this.find(word);
        if (!found) return false;
        if (specialField !== 0) throw specialFieldInPrefix();
        this.run(found, word.tail, terminator);
        return true;
      } finally {
        os.swi("OS_FSControl", FsControl.RestoreCurrent);
      }
    });
  }

  private findAlias(line: string): { template: string; tail: string } | undefined {
    const [whole, rest] = splitFirstWord(line);
    // The whole word comes first, since an alias may hold what would end a command's name: @RunType_FFB.
    for (const word of [{ name: whole, abbreviated: false, tail: rest }, splitCommand(line)]) {
      if (isWild(word.name)) continue;
      const template = this.variables.text(aliasPattern(word));
      if (template !== undefined) return { template, tail: word.tail };
    }
    return undefined;
  }

  private tryAlias(line: string, terminator: string): boolean {
    const alias = this.findAlias(line);
    if (!alias) return false;
    if (this.aliasDepth === DEEPEST_ALIAS) throw expansionTooComplex();
    this.aliasDepth++;
    try {
      for (const command of expandAlias(alias.template, alias.tail).split(/[\0\n\r]/)) {
        // Aliases that call each other can run for as long as any program.
        this.parts.scheduler.poll();
        this.parts.os.swi("OS_CLI", command + terminator);
      }
    } finally {
      this.aliasDepth--;
    }
    return true;
  }

  private find(word: CommandWord): FoundCommand | undefined {
    const wanted = withUsualMeaning(word);
    for (const module of this.parts.modules.all) {
      const command = module.commands.find((each) => isRunnable(each) && isNamed(wanted, each.name));
      if (command) return { module, command };
    }
    return undefined;
  }

  private run(found: FoundCommand, writtenTail: string, terminator: string): void {
    const { module, command } = found;
    const tail = this.translateParameters(writtenTail, command.gsTrans);
    const count = splitParameters(tail).length;
    if (count < command.minArgs || Math.min(count, MOST_PARAMETERS) > command.maxArgs) throw wrongParameterCount(found);
    command.run?.(module.origin === "guest" ? tail + terminator : tail, count);
  }

  private translateParameters(tail: string, map: number): string {
    let result = "";
    let copied = 0;
    for (const [index, { text, start }] of splitParameters(tail).slice(0, GS_TRANS_MAP_SIZE).entries()) {
      if (!(map & (1 << index))) continue;
      const translated = this.variables.translate(text, GsFlag.KeepQuotes);
      if (/[\0-\x1f\x7f]/.test(translated)) throw badParameterString();
      result += tail.slice(copied, start) + translated;
      copied = start + text.length;
    }
    return (result + tail.slice(copied)).replace(/^ +/, "");
  }

  private tryService(line: string): boolean {
    const { modules, workspace } = this.parts;
    const frame = new Frame();
    return workspace.withArguments([line, Service.UnknownCommand], frame.r, () => {
      const [command] = frame.r;
      if (!modules.service(frame)) return false;
      // A claimant leaves 0 or an error in R0. One that forgot has left the command there.
      if (frame.r[0] !== 0 && frame.r[0] !== command) throw workspace.errorAt(frame.r[0]);
      return true;
    });
  }

  private runFile(line: string): void {
    const nameAndTail = line.replace(/^ +/, "");
    if (nameAndTail === "") throw badCommand();
    this.parts.os.swi("OS_FSControl", FsControl.Run, nameAndTail);
  }
}

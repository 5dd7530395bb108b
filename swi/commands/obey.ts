import { ObjectType } from "../../fs/file-info.ts";
import { ControlTransfer } from "../../kernel/control-transfer.ts";
import { bufferOverflow, OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { canonicalName } from "./file-names.ts";
import { splitFirstParameter, substituteArguments } from "./parameters.ts";
import { printLine } from "./printing.ts";
import type { Redirections } from "./redirection.ts";
import type { ReturnPoints } from "./return-point.ts";
import { type DisplayName, decodeScript, MOST_SCRIPT_BYTES } from "./script-text.ts";

interface ObeyParts extends Pick<Kernel, "os" | "environment" | "escape" | "scheduler"> {
  readonly redirections: Redirections;
  readonly returnPoints: ReturnPoints;
  readonly displayName: DisplayName;
}

const DEEPEST_NESTING = 32;

const tooDeep = (): OsError => new OsError(0x1e1, "Obey files are nested too deeply");
const tooLarge = (name: string): OsError => new OsError(0x1e0, `Obey file '${name}' is too long`);

/** An Obey file, and how far it has got. */
class Script {
  private position = 0;
  private lineNumber = 0;

  constructor(
    /** Undefined if the lines come from no file. */
    private readonly shownName: string | undefined,
    readonly text: string,
    readonly options: {
      readonly parameters: string;
      readonly verbose: boolean;
      /** How many redirections were open when it began. Those apply to all of it. */
      readonly redirectionDepth: number;
    },
  ) {}

  get finished(): boolean {
    return this.position >= this.text.length;
  }

  /** With its parameters filled in. To OS_CLI a tab is a bad character, so each becomes a space. */
  nextLine(): string {
    const lineFeed = this.text.indexOf("\n", this.position);
    const end = lineFeed < 0 ? this.text.length : lineFeed;
    const line = this.text.slice(this.position, end).replaceAll("\t", " ");
    this.position = end + 1;
    this.lineNumber++;
    return substituteArguments(line, this.options.parameters).text;
  }

  skipToEnd(): void {
    this.position = this.text.length;
  }

  /** Adds the current line to an error that does not say where it came from. */
  locate(error: OsError): OsError {
    if (error.location || this.shownName === undefined) return error;
    const location = { file: this.shownName, line: this.lineNumber };
    return new OsError(error.number, error.message, { ...error, location });
  }
}

/** Runs lists of commands, any of which may start a program. */
export class Obey {
  /** The scripts that have a command under way, outermost first. */
  private running: Script[] = [];
  /** Set once a program is about to start: it takes back the exit and error handlers that wait for it. */
  private cancelWait?: () => void;

  constructor(private readonly parts: ObeyParts) {}

  command(tail: string): void {
    const [switches] = /^(?:-[vc]+(?: +|$))*/i.exec(tail) ?? [""];
    const [name, parameters] = splitFirstParameter(tail.slice(switches.length));
    const caller = this.running.at(-1);
    if (name === "") {
      caller?.skipToEnd();
      return;
    }
    if (this.running.length >= DEEPEST_NESTING) throw tooDeep();

    const { os, redirections, displayName } = this.parts;
    const bytes = this.read(name);
    const fullName = canonicalName(os, name);
    const shownName = displayName(fullName);
    const verbose = /v/i.test(switches) || caller?.options.verbose === true;
    const options = { parameters, verbose, redirectionDepth: redirections.depth };
    const script = new Script(shownName, decodeScript(bytes, shownName), options);
    os.variables.set("Obey$Dir", fullName.replace(/\.[^.]*$/, ""));
    this.running.push(script);
    this.finishFrom(this.running.length - 1);
  }

  /** Runs commands as if they were the lines of a file that has no parameters. */
  runAll(commands: readonly string[], verbose: boolean): void {
    if (this.running.length >= DEEPEST_NESTING) throw tooDeep();
    if (commands.reduce((total, { length }) => total + length, this.bytesHeld) > MOST_SCRIPT_BYTES)
      throw bufferOverflow();
    const options = { parameters: "", verbose, redirectionDepth: this.parts.redirections.depth };
    this.running.push(new Script(undefined, commands.join("\n").replaceAll("%", "%%"), options));
    this.finishFrom(this.running.length - 1);
  }

  /** The scripts under way are about to lose their frames, so they wait for the program to end. */
  programStarting(): void {
    const scripts = [...this.running];
    if (this.cancelWait || scripts.length === 0) return;
    this.cancelWait = this.parts.returnPoints.wait((error) => this.resume(scripts, error));
  }

  private get bytesHeld(): number {
    return this.running.reduce((total, { text }) => total + text.length, 0);
  }

  private read(name: string): Uint8Array {
    const { os } = this.parts;
    const { 0: objectType, 4: length } = os.swi("OS_File", OsFile.ReadInfoNoPath, name);
    if (objectType === ObjectType.File && this.bytesHeld + length > MOST_SCRIPT_BYTES) throw tooLarge(name);
    return os.files.read(name);
  }

  private resume(scripts: Script[], error?: OsError): never {
    const { environment } = this.parts;
    if (error) return environment.raise(scripts[scripts.length - 1].locate(error));
    this.running = scripts;
    this.finishFrom(0);
    return environment.exit();
  }

  /** Runs the innermost script to its end, then each one outside it, as far out as `outermost`. */
  private finishFrom(outermost: number): void {
    try {
      while (this.running.length > outermost) {
        this.finish(this.running[this.running.length - 1]);
        this.running.pop();
      }
    } finally {
      this.running.splice(outermost);
      if (outermost === 0) this.cancelWait = undefined;
    }
  }

  private finish(script: Script): void {
    this.parts.redirections.endFrom(script.options.redirectionDepth);
    while (!script.finished) {
      try {
        this.obeyNextLine(script);
      } catch (thrown) {
        if (!(thrown instanceof ControlTransfer)) this.stopWaiting();
        throw thrown instanceof OsError ? script.locate(thrown) : thrown;
      }
      this.stopWaiting();
    }
  }

  private obeyNextLine(script: Script): void {
    const { os, escape: escapeKey, scheduler } = this.parts;
    const line = script.nextLine();
    scheduler.poll();
    escapeKey.check();
    if (script.options.verbose) printLine(os, `Obey: ${line}`);
    os.command(line);
  }

  /** A command that comes back has started no program, whatever it announced. */
  private stopWaiting(): void {
    this.cancelWait?.();
    this.cancelWait = undefined;
  }
}

export function createObey(obey: Obey): ModuleDefinition<undefined> {
  return defineModule({
    title: "Obey",
    version: "0.35",
    help: "Runs files of star commands.",
    services: { [Service.NewApplication]: () => obey.programStarting() },
    commands: {
      Obey: {
        help:
          "*Obey runs each line of a file as a command, with the parameters in place of %0 to %9, and Obey$Dir set " +
          "to the file's directory. -v prints each line first. -c is allowed, but the file is always read whole. " +
          "With no file, it ends the Obey file that it is in.",
        syntax: "*Obey [[-v][-c] [<filename> [<parameters>]]]",
        run: ({ args }) => obey.command(args),
      },
    },
  });
}

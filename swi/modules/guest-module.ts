import { OsError, unknownSwi } from "../../kernel/errors.ts";
import { Handler } from "../../kernel/handlers.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import {
  type LoadedCommand,
  type LoadedModule,
  type LoadedReason,
  type LoadedSwi,
  moduleActive,
  moduleNotFound,
  SWI_CHUNK_SIZE,
} from "../../kernel/module-list.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { RESULT_REGISTERS } from "../../kernel/numbers/swis.ts";
import type { Argument } from "../../kernel/os.ts";
import { readWords, writeWords } from "../../kernel/words.ts";
import { Frame } from "../../vectors/frame.ts";
import type { GuestRoutine } from "../../vectors/routine.ts";
import { readTokenised } from "../commands/pretty-print.ts";
import { tooMany } from "./errors.ts";
import { type CommandEntry, type ModuleHeader, versionIn } from "./header.ts";

type Parts = Pick<Kernel, "memory" | "workspace" | "rma" | "processor" | "environment" | "modules" | "os">;

/** Where a module lies. */
export interface Placing {
  readonly base: number;
  readonly size: number;
  /** The block of the RMA that holds it. */
  readonly block: number;
}

/** One incarnation of a module: the same code, with workspace of its own. */
export interface Instance {
  postfix: string;
  /** The address of its private word. */
  readonly privateWord: number;
}

export const BASE_INSTANCE = "Base";

const enum CommandFlag {
  International = 0x10,
  HelpIsCode = 0x20,
  Configure = 0x40,
  FilingSystem = 0x80,
}

const HELP_BUFFER_SIZE = 1024;
const MESSAGES_DESCRIPTOR_SIZE = 16;
/** In R10, it tells the finalisation code that the module is going for good, and not just being moved. */
const FATAL = 1;
const MOST_INSTANCES = 64;
const NAME_BUFFER_SIZE = 256;
/** In R0, it asks the code that names SWIs for a number. */
const NAME_TO_NUMBER = -1;
/** What 64-bit code returns for a SWI that it does not have. */
const NO_SUCH_SWI = 0xffffffff;

/** Frees a block of the RMA, if the address is that of one. */
export function freeIfBlock(rma: Kernel["rma"], address: number): void {
  try {
    rma.free(address);
  } catch (error) {
    if (!(error instanceof OsError)) throw error;
  }
}

/** A relocatable module: guest code in the RMA. */
export class GuestModule implements LoadedModule {
  readonly origin = "guest";
  readonly base: number;
  readonly size: number;
  readonly block: number;
  readonly title: string;
  readonly version: string;
  readonly helpString: string;
  readonly swiBase?: number;
  readonly swiPrefix?: string;
  readonly swis: readonly LoadedSwi[];
  readonly commands: readonly LoadedCommand[];
  readonly bytes = new Map<number, LoadedReason>();
  readonly words = new Map<number, LoadedReason>();
  /** The first is the preferred one, which gets SWIs and commands. */
  readonly instances: Instance[] = [];
  /** Those whose initialisation or finalisation code is running. It may call the module, but must not kill it. */
  private readonly changing = new Set<Instance>();

  constructor(
    private readonly parts: Parts,
    readonly header: ModuleHeader,
    { base, size, block }: Placing,
  ) {
    this.base = base;
    this.size = size;
    this.block = block;
    this.title = header.title;
    this.helpString = header.helpString;
    this.version = versionIn(header.helpString);
    this.swiBase = header.swis?.base;
    this.swiPrefix = header.swis?.prefix;
    this.swis = this.loadSwis();
    this.commands = header.commands.map((entry, index) => this.loadCommand(entry, index));
  }

  /** Makes and initialises an instance, which becomes the preferred one. */
  addInstance(postfix: string, initString: string): void {
    const { memory, rma } = this.parts;
    if (this.instances.length >= MOST_INSTANCES) throw tooMany("incarnations of a module", MOST_INSTANCES);
    const instance = { postfix, privateWord: rma.allocate(4) };
    memory.writeWord(instance.privateWord, 0);
    try {
      this.callToChange(instance, this.header.initialise, [initString, this.instances.length]);
    } catch (error) {
      if (error instanceof OsError) rma.free(instance.privateWord);
      throw error;
    }
    this.instances.unshift(instance);
  }

  /** Finalises an instance, and frees the workspace that its private word points at. */
  removeInstance(instance: Instance): void {
    const { memory, rma } = this.parts;
    if (this.changing.size > 0) throw moduleActive();
    this.callToChange(instance, this.header.finalise, [FATAL, this.instances.indexOf(instance)]);
    this.instances.splice(this.instances.indexOf(instance), 1);
    const workspace = memory.readWord(instance.privateWord);
    // The private word need not point at a block, and the module may have freed the block itself.
    if (workspace !== 0) freeIfBlock(rma, workspace);
    rma.free(instance.privateWord);
  }

  prefer(instance: Instance): void {
    this.instances.splice(this.instances.indexOf(instance), 1);
    this.instances.unshift(instance);
  }

  finalise(): void {
    const active = this.parts.environment.handlers.get(Handler.ActiveObject).address;
    if (this.changing.size > 0 || (active >= this.base && active < this.base + this.size)) throw moduleActive();
    for (const instance of [...this.instances]) this.removeInstance(instance);
  }

  service(frame: Frame): void {
    if (this.header.service === 0) return;
    for (const instance of [...this.instances]) {
      this.parts.processor.call(this.routine(this.header.service, instance), frame);
      frame.flags.v = false;
      if (frame.r[1] === 0) return;
    }
  }

  get configurationKeywords(): CommandEntry[] {
    return this.header.commands.filter(({ flags, code }) => flags & CommandFlag.Configure && code !== 0);
  }

  /** An error comes back in the frame, since R0 may be a small number rather than a block. */
  callConfiguration({ code }: CommandEntry, argument: number | string): Frame {
    return this.callUnchecked(code, this.preferred, [argument]);
  }

  /** The name that its code gives to one of its SWIs, if it has such code. */
  decodeSwiNumber(number: number): string | undefined {
    const { swis } = this.header;
    if (!swis?.decoder || number < swis.base || number >= swis.base + SWI_CHUNK_SIZE) return undefined;
    return this.parts.workspace.withBuffer(NAME_BUFFER_SIZE, (buffer) => {
      const args = [number - swis.base, buffer, 0, NAME_BUFFER_SIZE];
      const [, , length] = this.callUnchecked(swis.decoder, this.preferred, args).r;
      return this.parts.memory.readText(buffer, Math.min(length, NAME_BUFFER_SIZE)) || undefined;
    });
  }

  decodeSwiName(name: string): number | undefined {
    const { swis } = this.header;
    if (!swis?.decoder) return undefined;
    const [offset] = this.callUnchecked(swis.decoder, this.preferred, [NAME_TO_NUMBER, name]).r;
    return offset < SWI_CHUNK_SIZE ? swis.base + offset : undefined;
  }

  /** Issues Service_SyntaxError for one of its commands. Returns the error that a claimant gave, if one did. */
  offerSyntaxError(command: LoadedCommand): OsError | undefined {
    const { fieldsOffset, nameOffset } = this.header.commands[this.commands.indexOf(command)];
    const frame = Frame.of(0, Service.SyntaxError, this.base + fieldsOffset, this.base, this.base + nameOffset);
    return this.parts.modules.service(frame) ? this.errorAt(frame.r[0]) : undefined;
  }

  /** Runs it as the current application, with its command line in R0 and its private word's address in R12. */
  enter(): never {
    const { environment } = this.parts;
    const { start, bits } = this.header;
    const isOffset = start < this.size;
    const registers = new Array<number>(13).fill(0);
    registers[0] = environment.commandLine;
    registers[12] = this.preferred.privateWord;
    environment.handlers.set(Handler.ActiveObject, { address: this.base });
    return environment.start(isOffset ? this.base + start : this.base, bits, registers);
  }

  /** A module that is being started again has only the instance that is being initialised. */
  private get preferred(): Instance {
    const instance = this.instances.at(0) ?? [...this.changing].at(0);
    if (!instance) throw moduleNotFound(this.title);
    return instance;
  }

  private routine(offset: number, instance: Instance): GuestRoutine {
    return { address: this.base + offset, r12: instance.privateWord, bits: this.header.bits };
  }

  /** Calls the initialisation or finalisation code, if there is any. Its arguments go in R10 and R11, or X0 and X1. */
  private callToChange(instance: Instance, offset: number, args: readonly Argument[]): void {
    if (offset === 0) return;
    this.changing.add(instance);
    try {
      this.callCode(offset, instance, this.header.bits === 64 ? args : [...new Array<Argument>(10), ...args]);
    } finally {
      this.changing.delete(instance);
    }
  }

  /** 64-bit entries are called as C functions are, and come back with an error or zero. */
  private callCode(offset: number, instance: Instance, args: readonly Argument[]): void {
    const [error] = this.callWith(offset, instance, args).r;
    if (this.header.bits === 64 && error !== 0) throw this.errorAt(error);
  }

  private callSwi64(handler: number, offset: number, frame: Frame, number: number): void {
    const { workspace, memory } = this.parts;
    workspace.withBuffer(4 * RESULT_REGISTERS, (registers) => {
      writeWords(memory, registers, frame.r.subarray(0, RESULT_REGISTERS));
      const [error] = this.callWith(handler, this.preferred, [offset, registers]).r;
      if (error !== 0) throw error === NO_SUCH_SWI ? unknownSwi(number) : this.errorAt(error);
      frame.r.set(readWords(memory, registers, RESULT_REGISTERS));
    });
  }

  /** The block may be in the module, which may be about to go; so the error is copied. */
  private errorAt(address: number): OsError {
    const { number, message } = this.parts.memory.readError(address);
    return new OsError(number, message);
  }

  private callUnchecked(offset: number, instance: Instance, args: readonly Argument[]): Frame {
    const { workspace, processor } = this.parts;
    const frame = new Frame();
    workspace.withArguments(args, frame.r, () => processor.call(this.routine(offset, instance), frame));
    return frame;
  }

  private callWith(offset: number, instance: Instance, args: readonly Argument[]): Frame {
    const frame = this.callUnchecked(offset, instance, args);
    if (frame.flags.v && this.header.bits !== 64) throw this.errorAt(frame.r[0]);
    return frame;
  }

  private loadSwis(): LoadedSwi[] {
    const { swis } = this.header;
    if (!swis) return [];
    const run = (frame: Frame, number: number): void => {
      if (this.header.bits === 64) {
        this.callSwi64(swis.handler, number - swis.base, frame, number);
        return;
      }
      frame.r[11] = number - swis.base;
      this.parts.processor.call(this.routine(swis.handler, this.preferred), frame);
    };
    return Array.from({ length: SWI_CHUNK_SIZE }, (_, offset) => ({
      number: swis.base + offset,
      count: 1,
      name: swis.names[offset] && `${swis.prefix}_${swis.names[offset]}`,
      run,
    }));
  }

  private loadCommand(entry: CommandEntry, index: number): LoadedCommand {
    const { name, minArgs, maxArgs, gsTrans, flags, code } = entry;
    const helpIsCode = (flags & CommandFlag.HelpIsCode) !== 0;
    const text = (offset: number): string | undefined => (offset === 0 ? undefined : this.textAt(offset, flags));
    const general = flags & CommandFlag.FilingSystem ? "filing-system" : "command";
    return {
      name,
      minArgs,
      maxArgs,
      gsTrans,
      kind: flags & CommandFlag.Configure ? "configure" : general,
      get help() {
        return helpIsCode ? undefined : text(entry.help);
      },
      get syntax() {
        return text(entry.syntax);
      },
      helpCode: helpIsCode ? () => this.runHelpCode(entry.help) : undefined,
      run: code === 0 ? undefined : (args, count) => this.callCode(code, this.preferred, [args, count, index]),
    };
  }

  private runHelpCode(offset: number): string | undefined {
    return this.parts.workspace.withBuffer(HELP_BUFFER_SIZE, (buffer) => {
      const [text] = this.callWith(offset, this.preferred, [buffer, HELP_BUFFER_SIZE]).r;
      return text === 0 ? undefined : readTokenised(this.parts.memory, text);
    });
  }

  /** An international module keeps tokens here, and the text in its messages file. */
  private textAt(offset: number, flags: number): string {
    const { memory, os } = this.parts;
    const { messagesFile } = this.header;
    const text = readTokenised(memory, this.base + offset);
    if (!(flags & CommandFlag.International) || messagesFile === undefined) return text;
    return os.withBuffer(MESSAGES_DESCRIPTOR_SIZE, (descriptor) => {
      if (os.swi("XMessageTrans_OpenFile", descriptor, messagesFile, 0).flags.v) return text;
      const found = os.swi("XMessageTrans_Lookup", descriptor, text, 0);
      const message = found.flags.v ? text : readTokenised(memory, found[2]).split("\n", 1)[0];
      os.swi("XMessageTrans_CloseFile", descriptor);
      return message;
    });
  }
}

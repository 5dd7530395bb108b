import type { Frame } from "../vectors/frame.ts";
import type {
  Call,
  CommandDefinition,
  ModuleDefinition,
  ReasonTable,
  RegisterList,
  SwiCall,
  SwiDefinition,
} from "./module.ts";
import { finished, type ModuleGuard } from "./module-guard.ts";
import type { LoadedCommand, LoadedModule, LoadedReason, LoadedSwi } from "./module-list.ts";
import type { ModuleOs } from "./module-os.ts";
import type { Os } from "./os.ts";
import { decodeRegisters, namedRegisters, type RegisterValue } from "./register-list.ts";

const MAX_ARGUMENTS = 255;
const HELP_COLUMN = 16;
const TAB_WIDTH = 8;

class SwiInvocation<State> implements SwiCall<State> {
  constructor(
    readonly r: Uint32Array,
    readonly flags: Frame["flags"],
    readonly os: Os,
    readonly state: State,
    readonly number: number,
    private readonly inputs: RegisterList | undefined,
  ) {}

  get input(): Record<string, RegisterValue> {
    return decodeRegisters(this.inputs, this.r, this.os.memory);
  }
}

/** Every SWI of a definition in its long form, with its name and its offset from the base. */
export function swisOf<State>(
  definition: ModuleDefinition<State>,
): { name: string; offset: number; swi: SwiDefinition<State> }[] {
  let next = 0;
  return Object.entries(definition.swis ?? {}).map(([name, entry]) => {
    const swi = typeof entry === "function" ? { run: entry } : entry;
    const offset = swi.number ?? next;
    next = offset + (swi.count ?? 1);
    return { name, offset, swi };
  });
}

/** As in a module's header, where tabs bring the version to the same column for every title. */
function helpStringOf(title: string, version: string): string {
  const tabs = Math.max(1, Math.ceil((HELP_COLUMN - title.length) / TAB_WIDTH));
  return `${title}${"\t".repeat(tabs)}${version}`;
}

/** A running module that was declared with `defineModule`. */
export class HostModule<State> implements LoadedModule {
  readonly title: string;
  readonly version: string;
  readonly helpString: string;
  readonly description?: string;
  readonly swiBase?: number;
  readonly swiPrefix: string;
  readonly swis: readonly LoadedSwi[];
  readonly commands: readonly LoadedCommand[];
  readonly bytes: ReadonlyMap<number, LoadedReason>;
  readonly words: ReadonlyMap<number, LoadedReason>;
  private readonly state: State;
  /** The strings that its last SWI returned. */
  private resultStrings: number[] = [];

  constructor(
    readonly definition: ModuleDefinition<State>,
    readonly origin: LoadedModule["origin"],
    private readonly os: ModuleOs,
    private readonly guard: ModuleGuard,
  ) {
    this.title = definition.title;
    this.version = definition.version ?? "1.00";
    this.helpString = helpStringOf(this.title, this.version);
    this.description = definition.help;
    this.swiBase = definition.swiBase;
    this.swiPrefix = definition.swiPrefix ?? this.title;
    this.swis = swisOf(definition).map(({ name, offset, swi }) => this.loadSwi(name, offset, swi));
    this.commands = Object.entries(definition.commands ?? {}).map(([name, command]) => this.loadCommand(name, command));
    this.bytes = this.loadReasons(definition.bytes);
    this.words = this.loadReasons(definition.words);
    try {
      this.state = this.guard.run(() => definition.init?.({ os })) as State;
    } catch (error) {
      os.releaseAll();
      throw error;
    }
  }

  service(frame: Frame): void {
    const handler = this.definition.services?.[frame.r[1]];
    if (handler && this.guard.run(() => handler(this.callOn(frame))) === "claim") frame.r[1] = 0;
  }

  finalise(): void {
    const { os, state } = this;
    this.guard.run(() => this.definition.final?.({ os, state }));
    os.releaseAll();
  }

  private callOn({ r, flags }: Frame): Call<State> {
    return { r, flags, os: this.os, state: this.state };
  }

  private loadSwi(name: string, offset: number, swi: SwiDefinition<State>): LoadedSwi {
    const { os } = this;
    return {
      number: (this.swiBase ?? 0) + offset,
      count: swi.count ?? 1,
      name: `${this.swiPrefix}_${name}`,
      summary: swi.summary,
      in: swi.in,
      out: swi.out,
      reasons: swi.reasons,
      unsupported: swi.unsupported,
      // Spelt out, not passed to `guard.run`, to spare every SWI a closure.
      run: (frame, number) => {
        try {
          const result = swi.run(new SwiInvocation(frame.r, frame.flags, os, this.state, number, swi.in));
          if (typeof result === "object" && result !== null) this.storeResults(finished(result), swi.out, frame.r);
        } catch (thrown) {
          throw this.guard.translate(thrown);
        }
      },
    };
  }

  private storeResults(results: object, list: RegisterList | undefined, r: Uint32Array): void {
    const values = new Map<string, RegisterValue | undefined>(Object.entries(results));
    const strings: number[] = [];
    for (const { name, register } of namedRegisters(list)) {
      const value = values.get(name);
      if (typeof value === "string") {
        r[register] = this.os.allocate(value.length + 1);
        this.os.memory.writeString(r[register], value);
        strings.push(r[register]);
      } else if (value !== undefined) r[register] = Number(value);
    }
    if (strings.length === 0) return;
    for (const address of this.resultStrings) this.os.free(address);
    this.resultStrings = strings;
  }

  private loadCommand(name: string, command: CommandDefinition<State>): LoadedCommand {
    const { os } = this;
    return {
      name,
      help: command.help,
      syntax: command.syntax && (/^Syntax:/.test(command.syntax) ? command.syntax : `Syntax: ${command.syntax}`),
      minArgs: command.minArgs ?? 0,
      maxArgs: command.maxArgs ?? MAX_ARGUMENTS,
      gsTrans: command.gsTrans ?? 0,
      kind: "command",
      run: (args) => void this.guard.run(() => command.run({ args, os, state: this.state })),
    };
  }

  private loadReasons(table: ReasonTable<State> = {}): Map<number, LoadedReason> {
    return new Map(
      Object.entries(table).map(([number, reason]) => [
        Number(number),
        { summary: reason.summary, run: (frame) => void this.guard.run(() => reason.run(this.callOn(frame))) },
      ]),
    );
  }
}

import { isUser, isWide, Psr } from "../../arm/psr.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { PAGE_SIZE } from "../../kernel/memory-map.ts";
import { Client, JUMPED, Register, type Routine, type Routines, type SharedParts } from "./client.ts";
import code26 from "./code/library-26.s?assembled";
import code32 from "./code/library-32.s?assembled";
import { notImplemented } from "./errors.ts";

const HOST_PREFIX = "Host_";
const BRANCH = 0xea000000;

export function branch(from: number, to: number): number {
  return BRANCH | (((to - from - 8) >> 2) & 0xffffff);
}

/**
 * The library's code. A function that is hot, or that must run on the caller's registers, is ARM code; the rest is
 * TypeScript. ARM code hands a hard case to the TypeScript routine `name` by branching to `Host_name`.
 */
export class Library implements SharedParts {
  readonly scratch = new DataView(new ArrayBuffer(8));
  private readonly traps = new Map<Routine, number>();
  private readonly veneers = new Map<string, number>();
  private readonly constants = new Map<string, number>();
  private readonly origins = new Map<typeof code26, number>();

  constructor(
    readonly kernel: Kernel,
    private readonly routines: Routines,
  ) {}

  /** Where a stub should branch for a function, in the present processor mode. */
  entry(name: string): number {
    const code = isWide(this.kernel.cpu.cpsr) ? code32 : code26;
    const offset = code.symbols.get(name);
    if (offset === undefined) return remembered(this.veneers, name, () => this.veneer(name));
    return remembered(this.origins, code, () => this.load(code)) + offset;
  }

  addressOf(routine: Routine): number {
    return remembered(this.traps, routine, () =>
      this.kernel.rom.add(`C library's ${routine.name}`, () => this.run(routine)),
    );
  }

  constant(text: string): number {
    return remembered(this.constants, text, () => this.kernel.rom.place(text.length + 1, () => bytesOf(`${text}\0`)));
  }

  private run(routine: Routine): void {
    const { cpu, processor, environment, scheduler } = this.kernel;
    const { r } = cpu;
    const result = routine(new Client(this), r[0], r[1], r[2], r[3]);
    if (result === JUMPED) return;
    if (result !== undefined) r[0] = result;
    const { cpsr } = cpu;
    // APCS-R has every function preserve the flags.
    if (!isWide(cpsr) && (cpsr ^ r[Register.Lr]) & Psr.Flags) {
      cpu.cpsr = (cpsr & ~Psr.Flags) | (r[Register.Lr] & Psr.Flags);
    }
    processor.returnToCaller();
    if (environment.callBackWanted && isUser(cpsr) && !(cpsr & Psr.I)) scheduler.returnedToUserMode();
  }

  /** The ROM is too far from application space for one branch. The system workspace lies between them. */
  private veneer(name: string): number {
    const { workspace, memory } = this.kernel;
    const missing = (): never => {
      throw notImplemented(name);
    };
    const address = workspace.reserve(4);
    memory.writeWord(address, branch(address, this.addressOf(this.routines[name] ?? missing)));
    return address;
  }

  /** Returns the address of the code. */
  private load({ bytes, symbols }: typeof code26): number {
    const { workspace, memory } = this.kernel;
    // The code has its pages to itself, so that writes to other workspace do not discard its compiled form.
    const origin = Math.ceil(workspace.reserve(bytes.length + 2 * PAGE_SIZE) / PAGE_SIZE) * PAGE_SIZE;
    memory.writeBytes(origin, bytes);
    for (const [label, offset] of symbols) {
      if (!label.startsWith(HOST_PREFIX)) continue;
      const routine = this.routines[label.slice(HOST_PREFIX.length)];
      memory.writeWord(origin + offset, branch(origin + offset, this.addressOf(routine)));
    }
    return origin;
  }
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}

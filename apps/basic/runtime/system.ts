import { Handler } from "../../../kernel/handlers.ts";
import type { Kernel } from "../../../kernel/kernel.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { Frame } from "../../../vectors/frame.ts";
import { CR } from "../program/tokens.ts";
import { type Execution, FULL_FUEL } from "./execution.ts";
import { Place, type Workspace } from "./workspace.ts";

/** A SWI takes about as long as this many jumps. */
const SWI_FUEL = 4;
/** What a jump and the statements since the last count as, in ARM instructions, on the virtual clock. */
const WORK_PER_JUMP = 50;
const JUMPS_BETWEEN_POLLS = 8000;
export const OUTPUT_SIZE = Place.FetchedText - Place.Output;
const MAX_INPUT_LENGTH = 238;
const HIGHEST_CHARACTER = 0xff;

/** The SWIs that BASIC's statements stand for. These always come back, so they are plain calls. */
export class System {
  private readonly frame = new Frame();
  private jumps = 0;
  private unwritten = 0;

  constructor(
    private readonly kernel: Pick<Kernel, "swis" | "escape" | "environment" | "scheduler" | "modules" | "cpu">,
    private readonly space: Workspace,
    private readonly execution: Execution,
  ) {}

  /** The carry flag that the last SWI returned. */
  get carry(): boolean {
    return this.frame.flags.c;
  }

  /** What the last SWI returned. */
  get registers(): Uint32Array {
    return this.frame.r;
  }

  /** Returns `registers`. */
  swi(number: Swi, r0 = 0, r1 = 0, r2 = 0, r3 = 0, r4 = 0, r5 = 0): Uint32Array {
    if (this.unwritten > 0) this.flush();
    const { r } = this.frame;
    r[0] = r0;
    r[1] = r1;
    r[2] = r2;
    r[3] = r3;
    r[4] = r4;
    r[5] = r5;
    this.kernel.swis.call(number, this.frame);
    this.charge();
    return r;
  }

  /** Accounts for a call out of BASIC. If Escape came meanwhile, the next jump will poll. */
  charge(): void {
    const { execution } = this;
    execution.fuel = this.hasEscape ? -1 : execution.fuel - SWI_FUEL;
  }

  swiNumber(name: string): number {
    return this.kernel.modules.swiNumber(name) ?? this.swi(Swi.OS_SWINumberFromString, 0, this.stage(name))[0];
  }

  /** Puts a string, with a CR, where a SWI can read it. */
  stage(text: string, terminator = CR): number {
    this.space.writeText(Place.Accumulator, text);
    this.space.bytes[Place.Accumulator + text.length] = terminator;
    return Place.Accumulator;
  }

  /** The text waits for `flush` or another SWI, so that one PRINT can be one call. It must fit the buffer. */
  write(text: string): void {
    if (this.unwritten + text.length > OUTPUT_SIZE) this.flush();
    this.space.writeText(Place.Output + this.unwritten, text);
    this.unwritten += text.length;
  }

  flush(): void {
    const count = this.unwritten;
    this.unwritten = 0;
    if (count > 0) this.swi(Swi.OS_WriteN, Place.Output, count);
  }

  vdu(...codes: number[]): void {
    for (const code of codes) this.swi(Swi.OS_WriteC, code & 0xff);
  }

  /** OS_Word, with a block that starts with these bytes. Returns the block's address. */
  word(reason: number, ...block: number[]): number {
    this.space.bytes.set(block, Place.Accumulator);
    this.swi(Swi.OS_Word, reason, Place.Accumulator);
    return Place.Accumulator;
  }

  readLine(): string {
    const length = this.swi(Swi.OS_ReadLine, Place.InputLine, MAX_INPUT_LENGTH, Ascii.Space, HIGHEST_CHARACTER)[1];
    this.checkEscape();
    return this.space.readText(Place.InputLine, length & 0xff);
  }

  readKey(): number {
    const key = this.swi(Swi.OS_ReadC)[0] & 0xff;
    this.checkEscape();
    return key;
  }

  checkEscape(): void {
    if (this.hasEscape) this.kernel.escape.check();
  }

  /** A program with an escape handler of its own keeps Escape from BASIC, unless that handler passes it on. */
  private get hasEscape(): boolean {
    const { escape: condition, environment } = this.kernel;
    if (!condition.pending) return false;
    const { address } = environment.handlers.get(Handler.Escape);
    return (address >= Address.Rom && address < Address.RomEnd) || this.space.bytes[Place.EscapeWord] !== 0;
  }

  /** For each time that compiled code returns. Now and then, it polls. Returns the fuel that was used. */
  refuel(): number {
    const { execution } = this;
    // The program can overwrite the fuel, but must not be able to put off the poll.
    const used = Math.min(Math.max(FULL_FUEL - execution.fuel, 1), JUMPS_BETWEEN_POLLS);
    this.jumps += used;
    execution.fuel = FULL_FUEL;
    if (this.jumps >= JUMPS_BETWEEN_POLLS || this.hasEscape) this.poll();
    return used;
  }

  /** Lets time pass, and interrupts, callbacks and Escape happen. `jumps` is work that used no fuel. */
  poll(jumps = 0): void {
    const { kernel } = this;
    this.flush();
    const work = (this.jumps + jumps) * WORK_PER_JUMP;
    this.jumps = 0;
    kernel.cpu.r[13] = 4 * this.space.sp;
    kernel.scheduler.pollInUserMode(work);
    this.checkEscape();
  }
}

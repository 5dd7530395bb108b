import { Exception } from "../../../arm/cpu.ts";
import { PC, swiComment } from "../../../arm/decoder.ts";
import { Mode, narrowMode } from "../../../arm/psr.ts";
import { hexText } from "../../../arm/text/hex.ts";
import { Address, PageZero } from "../../../kernel/memory-map.ts";
import { X_BIT } from "../../../kernel/module-list.ts";
import type { SwiObserver } from "../../../kernel/swi-dispatch.ts";
import type { Frame } from "../../../vectors/frame.ts";
import { isSystemCode, peekWord } from "../peek.ts";
import { chains, vectorName } from "../reports/claims.ts";
import { fullPlaceOf } from "../symbols/symbols.ts";
import type { Toolkit } from "../toolkit.ts";
import { swiTitle } from "../trace/swi-text.ts";
import { type Role, RoutineCall, type Warn } from "./routine-call.ts";
import { changeableOn, isReEntrant } from "./rules.ts";

const MOST_REMEMBERED = 10_000;
const MOST_WARNINGS = 100;

const plainRole = (title: string): Role => ({ title, changeable: [], isClaimant: false });
const claimantRole = (r: Uint32Array): [number, Role] => [
  r[1],
  { title: `${vectorName(r[0])} claimant`, changeable: changeableOn(r[0]), isClaimant: true },
];

/** The SWIs that hand the system a routine: its address, and what it is for. */
const HAND_OVERS: Readonly<Record<string, (r: Uint32Array) => [number, Role]>> = {
  OS_Claim: claimantRole,
  OS_AddToVector: claimantRole,
  OS_CallAfter: (r) => [r[1], plainRole("ticker routine")],
  OS_CallEvery: (r) => [r[1], plainRole("ticker routine")],
  OS_AddCallBack: (r) => [r[0], plainRole("callback")],
  OS_ClaimDeviceVector: (r) => [r[1], { ...plainRole("device's handler"), changeable: [0, 1, 2, 3] }],
};

const inApplicationSpace = (address: number): boolean => address >= Address.Application && address < Address.Rma;

/** Warns of the mistakes that a real machine punishes only now and then, or long afterwards. */
export class Checker implements SwiObserver {
  /** By the routine's address. `site` is the instruction that handed it over, if one did. */
  private readonly routines = new Map<number, { role: Role; site: number | undefined }>();
  /** By depth. */
  private readonly calls: (RoutineCall | undefined)[] = [];
  private readonly warned = new Set<string>();
  /** The last instruction. */
  private address = 0;
  private word = 0;
  private mode = 0;
  private depth = 0;

  constructor(private readonly toolkit: Toolkit) {}

  start(): void {
    const { kernel, processors, swiObservers } = this.toolkit;
    processors.watch((address, word) => this.instruction(address, word));
    swiObservers.watch(this);
    kernel.environment.onExit(() => this.checkLeftovers());
  }

  enter(number: number, { r }: Frame): void {
    const { kernel, processors } = this.toolkit;
    const { cpu, modules, interrupts } = kernel;
    const name = swiTitle(modules, number & ~X_BIT);
    const isInstruction = r[PC] === this.address + 4 && !isSystemCode(this.address) && !processors.unwatched;
    const site = isInstruction && processors.target.isSwi(this.word) ? this.address : undefined;
    if (Object.hasOwn(HAND_OVERS, name)) {
      const [address, role] = HAND_OVERS[name](r);
      if (this.routines.size === MOST_REMEMBERED) this.routines.clear();
      this.routines.set(address, { role, site });
    }
    if (site === undefined) return;
    // What the SWI calls in turn must not be taken for this instruction's doing.
    this.word = 0;
    if (interrupts.servicing && !isReEntrant(name)) {
      const remedy = "The interrupt may have come in the middle of the same call. Ask OS_AddCallBack to do this later.";
      this.warn(site, `${name} is not re-entrant, but is called from an interrupt`, remedy);
    }
    if (narrowMode(cpu.mode) === Mode.Irq26 && processors.target.bits !== 64) {
      const remedy = "Change to supervisor mode and push R14 first.";
      this.warn(site, `${name} is called in IRQ mode, with supervisor mode's R14 unsaved`, remedy);
    }
  }

  leave(): void {}

  private instruction(address: number, word: number): void {
    const { cpu, processor } = this.toolkit.kernel;
    const { depth } = processor;
    const { calls } = this;
    if (depth !== this.depth) calls.length = depth + 1;
    const handed = depth > 0 && !calls[depth] && this.routines.get(address);
    if (handed && isSystemCode(this.toolkit.processors.target.link)) {
      calls[depth] = new RoutineCall(this.toolkit, handed.role, address, this.warn);
    }
    if (calls[depth]?.follow(address, word) === false) calls[depth] = undefined;
    if (address !== this.address + 4 && narrowMode(cpu.mode) === Mode.Svc26 && cpu.mode === this.mode)
      this.checkReturn(address);
    this.address = address;
    this.word = word;
    this.mode = cpu.mode;
    this.depth = depth;
  }

  /** A SWI in supervisor mode leaves its own return address in R14. Nothing else makes a return land just past one. */
  private checkReturn(destination: number): void {
    const { kernel, processors } = this.toolkit;
    const { target } = processors;
    if (target.bits === 64 || !target.isReturn(this.word) || kernel.processor.depth !== this.depth) return;
    const { made, recent } = kernel.swis;
    const word = peekWord(kernel.memory, destination - 4);
    // The kernel notes each SWI's number, and then the address after it.
    const wasCalled = made > 0 && recent.some((value, index) => index % 2 === 1 && value === destination);
    if (word === undefined || !target.isSwi(word) || !wasCalled || kernel.rom.isPatched(Exception.Swi)) return;
    this.warn(
      destination - 4,
      `${swiTitle(kernel.modules, swiComment(word))} is called in supervisor mode with R14 unsaved`,
      `The SWI overwrites R14, so the return at ${this.toolkit.symbols.describe(this.address)} comes back here. Push R14 first.`,
    );
  }

  private checkLeftovers(): void {
    const { ram } = this.toolkit.kernel;
    const remedy = "The next program will be loaded over it.";
    for (const { name, owners } of chains(this.toolkit)) {
      for (const owner of owners) {
        if (typeof owner === "string" || !inApplicationSpace(owner.address)) continue;
        const site = this.routines.get(owner.address)?.site ?? owner.address;
        this.warn(
          site,
          `the claim on ${name} is left pointing into a program that has quit`,
          `${remedy} Release it first.`,
        );
      }
    }
    for (let exception = Exception.Reset; exception <= Exception.Fiq; exception++) {
      const vector = 4 * exception;
      const branch = this.toolkit.processors.a32.destination(ram.words[exception], vector) ?? 0;
      const handler = [branch, ram.words[PageZero.ProcessorVectors / 4 + exception]].find(inApplicationSpace);
      const problem = `the processor vector at ${hexText(vector)} is left pointing into a program that has quit`;
      if (handler !== undefined) this.warn(handler, problem, `${remedy} Put back the old one first.`);
    }
  }

  private readonly warn: Warn = (address, problem, remedy) => {
    const { symbols, kernel } = this.toolkit;
    const line = symbols.map.lineAt(address);
    const heading = `${line ? fullPlaceOf(line) : symbols.describe(address)}: warning: ${problem}`;
    if (this.warned.has(heading) || this.warned.size === MOST_WARNINGS) return;
    this.warned.add(heading);
    kernel.scheduler.flush();
    kernel.link.port.log(
      [heading, ...(line ? [`    ${symbols.map.textOf(line).trim()}`] : []), `  ${remedy}`].join("\n"),
    );
  };
}

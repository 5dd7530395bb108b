import { PC } from "../../../arm/decoder.ts";
import { hex8 } from "../../../arm/text/hex.ts";
import { printable } from "../../../arm/text/latin1.ts";
import { PageZero } from "../../../kernel/memory-map.ts";
import type { SwiObserver } from "../../../kernel/swi-dispatch.ts";
import type { Frame } from "../../../vectors/frame.ts";
import { Event, Vector } from "../../../vectors/numbers.ts";
import type { TraceChoice } from "../options.ts";
import { isSystemCode } from "../peek.ts";
import type { Target } from "../processor/target.ts";
import { nameIn, vectorName } from "../reports/claims.ts";
import { readRegisters, registerChanges } from "../reports/registers.ts";
import { placeOf } from "../symbols/symbols.ts";
import { addressText } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";
import { CallTrace } from "./call-trace.ts";
import { rawValues, swiTitle } from "./swi-text.ts";

const VECTOR_REGISTERS = 3;
const INSTRUCTION_WIDTH = 52;
const MOST_UNWRITTEN = 500;

/** Writes the trace that `--trace` asks for to the host's standard error. */
export class Tracer {
  private readonly calls: CallTrace;
  private unwritten: string[] = [];
  /** The last instruction, whose line waits to be told what it changed. */
  private executing: { text: string; place: string; target: Target; before: bigint[] } | undefined;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly choice: TraceChoice,
  ) {
    this.calls = new CallTrace(toolkit, {
      showsCommands: true,
      wants: (number) => choice.kinds.has("swi") && choice.shows("swi", swiTitle(toolkit.kernel.modules, number)),
      write: (line) => void this.unwritten.push(line),
    });
  }

  start(): void {
    const { kernel, processors, swiObservers } = this.toolkit;
    const { kinds } = this.choice;
    swiObservers.watch(this.observer);
    if (kinds.has("instruction")) processors.watch(this.instruction);
    if (kinds.has("vector") || kinds.has("event")) kernel.vectors.trace(this.vector);
    // By its turn, what the program printed has been sent.
    kernel.scheduler.onFlush(() => this.flush());
  }

  private flush(): void {
    this.finishInstruction();
    this.calls.hurry();
    const lines = this.unwritten;
    this.unwritten = [];
    if (lines.length > 0) this.toolkit.kernel.link.port.log(lines.join("\n"));
  }

  /** Lines are written around each SWI, so that they fall into place among what the program prints. */
  private readonly observer: SwiObserver = {
    enter: (number, frame) => {
      this.finishInstruction();
      if (this.unwritten.length > 0) this.flush();
      this.calls.enter(number, frame);
    },
    leave: (number, frame, thrown) => {
      this.calls.leave(number, frame, thrown);
      if (this.unwritten.length > 0) this.toolkit.kernel.scheduler.flush();
    },
  };

  private readonly vector = (vector: number, { r }: Frame): void => {
    const { calls, choice } = this;
    const { kernel, symbols } = this.toolkit;
    const claimants = kernel.vectors.claimants(vector);
    if (calls.isInternal || (vector === Vector.TickerV && claimants.length === 0)) return;
    const isEvent = vector === Vector.EventV && choice.kinds.has("event");
    if (!isEvent && !(choice.kinds.has("vector") && choice.shows("vector", vectorName(vector)))) return;
    const values = rawValues(r, vector === Vector.TickerV ? 0 : VECTOR_REGISTERS);
    const words = isEvent ? ["Event", r[0], nameIn(Event, r[0]), ...values.slice(1)] : [vectorName(vector), ...values];
    const owners = claimants.map(({ owner }) =>
      typeof owner === "string" ? printable(owner) : (symbols.nameOf(owner.address) ?? addressText(owner.address)),
    );
    const chain = owners.length > 0 ? ` claimed by ${owners.join(", ")}` : "";
    calls.note(words.filter((word) => word !== undefined).join(" ") + chain);
  };

  private readonly instruction = (address: number, word: number): void => {
    this.finishInstruction();
    if (isSystemCode(address)) return;
    const { processors, symbols } = this.toolkit;
    const { target } = processors;
    const label = symbols.labelAt(address);
    const line = symbols.map.lineAt(address);
    if (label) this.calls.note(`${label}:`);
    const text = `${hex8(address)} ${hex8(word)}  ${printable(target.disassemble(word, address))}`;
    const place = [line && placeOf(line), !target.executes(word) && "skipped"].filter(Boolean).join("  ");
    if (this.unwritten.length > MOST_UNWRITTEN) this.flush();
    this.executing = { text, place, target, before: readRegisters(target) };
  };

  /** That puts another mode's registers in view. */
  private get hasTakenException(): boolean {
    return this.toolkit.kernel.cpu.r[PC] < PageZero.Veneers;
  }

  private finishInstruction(): void {
    if (!this.executing) return;
    const { text, place, target, before } = this.executing;
    this.executing = undefined;
    const notes = [place, ...(this.hasTakenException ? [] : registerChanges(target, before))].filter(Boolean);
    this.calls.note([text.padEnd(INSTRUCTION_WIDTH), ...notes].join("  ").trimEnd());
  }
}

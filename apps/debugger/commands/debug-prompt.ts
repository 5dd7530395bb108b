import { PC } from "../../../arm/decoder.ts";
import { isUser, Psr } from "../../../arm/psr.ts";
import { hex8 } from "../../../arm/text/hex.ts";
import { Unwind } from "../../../kernel/control-transfer.ts";
import { describeError, escapeError, OsError } from "../../../kernel/errors.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { OsByte } from "../../../kernel/numbers/os-byte.ts";
import type { ProcessorContext } from "../../../kernel/processor.ts";
import type { Completions, LinePrompts } from "../../../swi/console/line-prompt.ts";
import { Vector } from "../../../vectors/numbers.ts";
import type { Owner } from "../../../vectors/routine.ts";
import type { Session } from "../control/session.ts";
import type { FrontEnd } from "../control/stops.ts";
import { isSystemCode, peekWord } from "../peek.ts";
import { readRegisters, registerChanges } from "../reports/registers.ts";
import { describeStop } from "../reports/stop.ts";
import type { Toolkit } from "../toolkit.ts";
import type { SavedRegisters } from "./saved-registers.ts";

const PROMPT = "Debug*";
const LONGEST_LINE = 255;
const INSTRUCTION_WIDTH = 36;
const SHORTHANDS = new Map([
  ["s", "Step"],
  ["n", "StepOver"],
  ["o", "StepOut"],
  ["b", "StepBack"],
  ["c", "Continue"],
  ["r", "ShowRegs"],
]);
const INTERRUPT_VECTORS: readonly number[] = [Vector.IrqV, Vector.EventV, Vector.TickerV];
const REPEATABLE = /^[ *]*Step(Over|Out|Back)?\b/i;
const HINT = "s steps, n steps over, b steps back, c continues. See *Help Debugger.";
const FAULT_HINT = "b steps back. c raises the error, unless a register has been changed.";

/** What comes from an interrupt is still delivered, as the program would otherwise miss it. */
const isProgramsFilter = (vector: number, owner: Owner): boolean =>
  typeof owner !== "string" && owner.address < Address.Rma && !INTERRUPT_VECTORS.includes(vector);

/** The Debug* prompt. */
export class DebugPrompt implements FrontEnd {
  /** A program that Escape left at a stop, which *Continue may take up again. */
  abandoned: ProcessorContext | undefined;
  private shown: readonly bigint[] = [];
  private lastStep = "";
  /** Set while a line is being read for a stopped program. */
  private reading: { readonly depth: number; readonly context: ProcessorContext } | undefined;

  constructor(
    private readonly toolkit: Toolkit,
    private readonly session: Session,
    private readonly registers: SavedRegisters,
    private readonly editor: LinePrompts,
  ) {
    session.onChange(() => {
      if (session.reason) registers.publish();
    });
  }

  /** With no program stopped. Escape leaves. */
  enter(): void {
    for (let line = this.readLine(PROMPT); line !== undefined; line = this.readLine(PROMPT)) this.obey(line);
    this.toolkit.kernel.os.print("\nEscape\n");
  }

  /** The prompt's own calls must neither be filtered by the code under study nor disturb it. */
  attend(resumed: () => boolean): void {
    const { vectors, swis } = this.toolkit.kernel;
    vectors.bypass = isProgramsFilter;
    swis.direct = true;
    try {
      this.converse(resumed);
    } finally {
      vectors.bypass = undefined;
      swis.direct = false;
    }
  }

  private converse(resumed: () => boolean): void {
    const { processor, cpu } = this.toolkit.kernel;
    this.abandoned = undefined;
    this.announce();
    while (!resumed()) {
      const line = this.readLineStopped();
      if (line === undefined) {
        if (processor.depth === 0 && isUser(cpu.cpsr)) this.abandoned = processor.saveContext();
        throw escapeError();
      }
      this.obey(line);
      this.registers.takeChanges();
    }
  }

  interrupt(): void {
    const { reading } = this;
    if (!reading) return;
    this.toolkit.kernel.os.print("\n");
    this.toolkit.kernel.processor.restoreContext(reading.context);
    throw new Unwind(reading.depth);
  }

  /** Says where the program has stopped, and why. After a step it shows only the registers that changed. */
  announce(): void {
    const { reason } = this.session;
    if (!reason) return;
    const { kernel, processors } = this.toolkit;
    const { target } = processors;
    const inFull = reason.kind === "breakpoint" || reason.kind === "entry";
    const changes = reason.kind === "step" || reason.kind === "oldest" ? registerChanges(target, this.shown) : [];
    const lines = [
      changes.length > 0 && `  ${changes.join("  ")}`,
      describeStop(this.toolkit, reason),
      ...(inFull ? this.registers.lines() : []),
      reason.kind === "entry" && HINT,
      reason.kind === "fault" ? FAULT_HINT : this.nextInstruction(),
    ];
    this.shown = readRegisters(target);
    this.startFreshLine();
    kernel.os.print(`${lines.filter(Boolean).join("\n")}\n`);
  }

  /** Undefined if Escape is pressed. */
  readLine(text: string): string | undefined {
    const { os } = this.toolkit.kernel;
    this.startFreshLine();
    os.print(text);
    return os.withBuffer(LONGEST_LINE + 1, (buffer) => {
      const { flags } = this.editor.withPrompt({ text, complete: (typed) => this.complete(typed) }, () =>
        os.swi("OS_ReadLine", buffer, LONGEST_LINE, 0x20, 0xff),
      );
      if (!flags.c) return os.memory.readString(buffer);
      os.swi("OS_Byte", OsByte.AcknowledgeEscape);
      return undefined;
    });
  }

  private nextInstruction(): string {
    const { kernel, processors, symbols } = this.toolkit;
    const { target } = processors;
    const pc = kernel.cpu.r[PC];
    const word = peekWord(kernel.memory, pc);
    if (word === undefined || isSystemCode(pc)) return symbols.describe(pc);
    const source = symbols.sourceAt(pc);
    const disassembly = target.disassemble(word, pc);
    const instruction = `${hex8(pc)} < ${source ? disassembly.replace(/ +; =.*/, "") : disassembly}`;
    const notes = [source ?? symbols.nameOf(pc), !target.executes(word) && "(will be skipped)"];
    return [instruction.padEnd(INSTRUCTION_WIDTH), ...notes].filter(Boolean).join(" ").trimEnd();
  }

  /** The keyboard needs interrupts, even if the program was stopped with them masked. */
  private readLineStopped(): string | undefined {
    const { cpu, processor } = this.toolkit.kernel;
    const masked = cpu.cpsr & Psr.I;
    this.reading = { depth: processor.depth, context: processor.saveContext() };
    cpu.cpsr &= ~Psr.I;
    try {
      const line = this.readLine(PROMPT);
      cpu.cpsr |= masked;
      return line;
    } finally {
      this.reading = undefined;
    }
  }

  private obey(typed: string): void {
    const { os } = this.toolkit.kernel;
    const line = typed.trim().replace(/^\S+/, (word) => SHORTHANDS.get(word.toLowerCase()) ?? word);
    const command = line === "" && this.session.reason ? this.lastStep : line;
    this.lastStep = REPEATABLE.test(command) ? command : "";
    try {
      os.command(command);
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
      this.startFreshLine();
      os.print(`${describeError(error)}\n`);
    }
  }

  private complete(typed: string): Completions {
    const { kernel, symbols } = this.toolkit;
    const start = typed.search(/[^\s*+-]*$/);
    const isCommand = /^[\s*]*$/.test(typed.slice(0, start));
    const names: readonly { name: string }[] = isCommand
      ? (kernel.modules.find("Debugger")?.commands ?? [])
      : symbols.map.index.labels;
    const prefix = typed.slice(start).toLowerCase();
    return {
      start,
      candidates: names.filter(({ name }) => name.toLowerCase().startsWith(prefix)).map(({ name }) => `${name} `),
    };
  }

  private startFreshLine(): void {
    const { os } = this.toolkit.kernel;
    if (os.swi("OS_Byte", OsByte.ReadCursorPosition)[1] !== 0) os.print("\n");
  }
}

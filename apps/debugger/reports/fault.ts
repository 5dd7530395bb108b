import { hex8 } from "../../../arm/text/hex.ts";
import { printable } from "../../../arm/text/latin1.ts";
import { RECENT_SWIS } from "../../../kernel/swi-dispatch.ts";
import { isSystemCode, peekWord } from "../peek.ts";
import type { Target } from "../processor/target.ts";
import { fullPlaceOf } from "../symbols/symbols.ts";
import type { Toolkit } from "../toolkit.ts";
import { swiTitle } from "../trace/swi-text.ts";
import { backtraceLines } from "./backtrace.ts";
import { modeAndFlags, registerRows } from "./registers.ts";

const SWIS_SHOWN = 5;

/** Newest last, with a run of the same call as one line. */
function recentSwis({ kernel: { swis, modules }, symbols }: Toolkit): string[] {
  const runs: { text: string; count: number }[] = [];
  for (let index = Math.max(swis.made - RECENT_SWIS, 0); index < swis.made; index++) {
    const [number, next] = swis.recent.subarray(2 * (index % RECENT_SWIS));
    const text = `  ${swiTitle(modules, number)}${isSystemCode(next) ? "" : ` at ${symbols.describe(next - 4)}`}`;
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  return runs.slice(-SWIS_SHOWN).map(({ text, count }) => (count > 1 ? `${text}, repeatedly` : text));
}

/** SPSR is the status that the exception saved. One that the interrupted mode has of its own is named after that. */
function statusLine(target: Target): string {
  const { mode, savedStatus, status } = target;
  const own = savedStatus === undefined ? [] : [`SPSR_${mode.slice(0, 3).toLowerCase()} = ${hex8(savedStatus)}`];
  return [modeAndFlags(target), ...own, `SPSR = ${hex8(Number(status.get()))}`].join("  ");
}

/** The whole explanation, which follows RISC OS's message. */
export function explainFault(toolkit: Toolkit, pc: number, cause: readonly string[]): string {
  const { kernel, processors, symbols } = toolkit;
  const { target } = processors;
  const word = pc === 0 ? undefined : peekWord(kernel.memory, pc);
  const source = symbols.sourceAt(pc, fullPlaceOf);
  const swis = recentSwis(toolkit);
  return [
    ...(source ? [`  ${source}`] : []),
    ...(word === undefined ? [] : [`  ${hex8(pc)} : ${hex8(word)} : ${printable(target.disassemble(word, pc))}`]),
    ...cause,
    "Registers:",
    ...[...registerRows(target), statusLine(target)].map((line) => `  ${line}`),
    "Backtrace:",
    ...backtraceLines(toolkit, pc),
    ...(swis.length > 0 ? ["Last SWIs:", ...swis] : []),
  ].join("\n");
}

import { PC } from "../../../arm/decoder.ts";
import { hex8, hexDigits } from "../../../arm/text/hex.ts";
import { bytesOfWords } from "../../../kernel/words.ts";
import type { StopReason } from "../control/stops.ts";
import { addressText, characters } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";

const LONGEST_VALUE = 8;

const valueText = (bytes: Uint8Array): string =>
  `&${Array.from(bytes, (byte) => hexDigits(byte, 2))
    .reverse()
    .join("")}`;

function watchpointHit({ kernel, symbols }: Toolkit, reason: StopReason & { kind: "watchpoint" }): string {
  const { point, deed, by } = reason;
  const now = kernel.memory.isAccessible(point.address, point.size)
    ? kernel.memory.readBytes(point.address, point.size)
    : reason.before;
  // Of a long range, the word that changed is shown.
  const changed = now.findIndex((byte, index) => byte !== reason.before[index]);
  const start = point.size <= LONGEST_VALUE ? 0 : Math.max(changed, 0) & ~3;
  const [before, after] = [reason.before, now].map((bytes) =>
    valueText(bytes.subarray(start, point.size <= LONGEST_VALUE ? undefined : start + 4)),
  );
  const address = point.address + start;
  const name = symbols.map.labelBefore(address) ? ` (${symbols.nameOf(address)})` : "";
  const what = deed === "read" ? `is ${after}, ${deed}` : `was ${before} and is now ${after}, ${deed}`;
  return `Watchpoint: ${addressText(address)}${name} ${what} ${by === undefined ? "by the system" : `at ${symbols.describe(by)}`}`;
}

/** Why the program has stopped, unless that is plain. */
export function describeStop(toolkit: Toolkit, reason: StopReason): string | undefined {
  const pc = addressText(toolkit.kernel.cpu.r[PC]);
  if (reason.kind === "watchpoint") return watchpointHit(toolkit, reason);
  if (reason.kind === "fault") return `Stopped by a fault at ${pc}\n${reason.explanation}`;
  return {
    breakpoint: `Stopped at break point set at ${pc}`,
    entry: `Stopped at the first instruction, ${pc}`,
    pause: `Paused at ${pc}`,
    oldest: "There is no going back any further",
    step: undefined,
  }[reason.kind];
}

/** A line of *MemoryI, in Acorn codes. The marks are for the program counter and a breakpoint. */
export function instructionLine(address: number, word: number, text: string, marks = "::"): string {
  const bytes = bytesOfWords([word]);
  return `${hex8(address)} ${marks[0]} ${characters(bytes)} : ${hex8(word)} ${marks[1]} ${text}`;
}

import { hexDigits } from "../text/hex.ts";
import { printable } from "../text/latin1.ts";
import type { Area } from "./areas.ts";
import type { SourceLine } from "./diagnostics.ts";

/** One assembled line, and the bytes that it made. */
export interface ListedLine {
  readonly line: SourceLine;
  readonly area: Area | undefined;
  readonly offset: number;
  readonly size: number;
  /** Shown as words rather than as bytes. */
  readonly words: boolean;
  readonly hidden: boolean;
}

export interface LineExtent {
  address: number;
  size: number;
  file: string;
  line: number;
}

/** OPT's options come in pairs of bits: the lower turns something on, and the higher turns it off. */
const ON_BITS = 0x1151;
const LISTING_ON = 1;

export const INITIAL_LISTING_OPTIONS = ON_BITS;

export const isListing = (options: number): boolean => (options & LISTING_ON) !== 0;

/** What `OPT changes` makes of the options. As in ObjAsm, both bits of a pair together change nothing. */
export function changedListingOptions(options: number, changes: number): number {
  const [turnedOn, turnedOff] = [changes & ON_BITS, (changes >> 1) & ON_BITS];
  const changed = turnedOn ^ turnedOff;
  const on = (options & ON_BITS & ~changed) | (turnedOn & changed);
  return on | ((on ^ ON_BITS) << 1);
}

const BYTES_PER_ROW = 4;
const MOST_ROWS = 16;

/** Which line of which file made each stretch of the image. A macro's bytes belong to the line that used it. */
export function lineExtents(listed: readonly ListedLine[]): LineExtent[] {
  const extents: LineExtent[] = [];
  for (const { line, area, offset, size } of listed) {
    if (!area || size === 0) continue;
    let user = line;
    while (user.caller) user = user.caller.line;
    extents.push({ address: area.base + offset, size, file: user.file, line: user.line });
  }
  return extents.sort((one, other) => one.address - other.address);
}

/** Line number, address, code and source, as Unicode text. Lines from a macro are marked with a plus. */
export function formatListing(listed: readonly ListedLine[], image: Uint8Array, origin: number): string {
  const rows: string[] = [];
  for (const { line, area, offset, size, words, hidden } of listed) {
    if (hidden) continue;
    const start = area ? area.base + offset : origin;
    const row = (index: number): string => {
      const address = start + index * BYTES_PER_ROW;
      const end = Math.min(address + BYTES_PER_ROW, start + size);
      const bytes = [...image.subarray(address - origin, end - origin)].map((byte) => hexDigits(byte, 2));
      return `${hexDigits(address, 8)} ${(words ? bytes.reverse().join("") : bytes.join(" ")).padEnd(11)}`;
    };
    rows.push(`${String(line.line).padStart(5)}${line.caller ? "+" : " "} ${row(0)} ${printable(line.text)}`);
    const count = Math.ceil(size / BYTES_PER_ROW);
    for (let index = 1; index < Math.min(count, MOST_ROWS); index++) rows.push(`       ${row(index)}`);
    if (count > MOST_ROWS) rows.push(`       ... ${size} bytes in all`);
  }
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}

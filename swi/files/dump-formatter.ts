import { hex8, hexDigits } from "../../arm/text/hex.ts";
import { textOf } from "../../kernel/guest-memory.ts";

const ROWS_PER_HEADING = 16;
/** A row has an address and two colons, and then takes four characters for each byte. */
const MARGIN = 12;
const COLUMNS_PER_BYTE = 4;
const FEWEST_BYTES_PER_ROW = 4;
const TEXT_HEADING = "ASCII data";
const HEADING_PAST_MIDDLE = 6;

const hexByte = (value: number): string => hexDigits(value & 0xff, 2);

/** Lays out bytes as *Dump shows them. */
export class DumpFormatter {
  /** A power of two, so that the columns keep their numbers from row to row. */
  readonly bytesPerRow: number;
  private rows = 0;

  constructor(
    private address: number,
    windowWidth: number,
  ) {
    const thatFit = Math.max((windowWidth - MARGIN) / COLUMNS_PER_BYTE, FEWEST_BYTES_PER_ROW);
    this.bytesPerRow = 2 ** Math.floor(Math.log2(thatFit));
  }

  /** The next row, after a heading if one is due. */
  formatRow(bytes: Uint8Array): string {
    const heading = this.rows++ % ROWS_PER_HEADING === 0 ? this.heading() : "";
    const numbers = Array.from({ length: this.bytesPerRow }, (_, at) =>
      at < bytes.length ? hexByte(bytes[at]) : "  ",
    );
    const row = `${hex8(this.address)} : ${numbers.join(" ")} : ${textOf(bytes).replace(/[^ -~]/g, ".")}\n`;
    this.address += this.bytesPerRow;
    return heading + row;
  }

  private heading(): string {
    const { address, bytesPerRow } = this;
    const columns = Array.from({ length: bytesPerRow }, (_, column) => hexByte(address + column));
    const title = TEXT_HEADING.padStart(bytesPerRow / 2 + HEADING_PAST_MIDDLE).slice(0, bytesPerRow);
    return `\nAddress  : ${columns.join(" ")} : ${title}\n\n`;
  }
}

// A JPEG as its quantised coefficients, which can be rearranged and coded again without loss.
import { OsError } from "../../../kernel/errors.ts";
import type { WorkMeter } from "../../work-meter.ts";

export const BLOCK_SIDE = 8;
export const BLOCK_SIZE = BLOCK_SIDE * BLOCK_SIDE;
/** Roughly the instructions that it takes to deal with one block. */
export const BLOCK_WORK = 10 * BLOCK_SIZE;
export const LONGEST_CODE = 16;
/** The symbol for sixteen zero coefficients. */
export const SIXTEEN_ZEROS = 0xf0;

/** Bits in a sample. */
export const PRECISION = 8;
/** Set in a Huffman table's identifier if it is for AC coefficients. */
export const AC_TABLE = 0x10;

export const enum Marker {
  Baseline = 0xc0,
  Extended = 0xc1,
  Progressive = 0xc2,
  HuffmanTables = 0xc4,
  LastFrameKind = 0xcf,
  FirstRestart = 0xd0,
  LastRestart = 0xd7,
  Start = 0xd8,
  End = 0xd9,
  Scan = 0xda,
  QuantisationTables = 0xdb,
  RestartInterval = 0xdd,
  Jfif = 0xe0,
  Adobe = 0xee,
  Comment = 0xfe,
  Prefix = 0xff,
}

export interface Component {
  readonly id: number;
  /** How many of its blocks there are across and down each unit of the picture. */
  readonly across: number;
  readonly down: number;
  /** In the order of a block's coefficients. */
  readonly quantisation: Uint16Array;
  /** Block after block, for a whole number of units each way. Within a block, row after row. */
  readonly coefficients: Int16Array;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly components: readonly Component[];
  /** Comments, and segments for applications. */
  readonly notes: readonly { readonly marker: number; readonly bytes: Uint8Array }[];
}

type Sampling = Pick<Component, "across" | "down">;
type Shape = Pick<Picture, "width" | "height"> & { readonly components: readonly Sampling[] };

export const badJpeg = (cause: string): OsError => new OsError(0x81a8bd, `The JPEG ${cause}`);

/** For each coefficient in the order of the file, its place in a block. */
export function zigZag(): number[] {
  // The order goes along each diagonal in turn, up and down alternately.
  const rank = (place: number): number => {
    const [row, column] = [place >> 3, place & 7];
    return BLOCK_SIDE * (row + column) + ((row + column) % 2 === 0 ? column : row);
  };
  return Array.from({ length: BLOCK_SIZE }, (_, place) => place).sort((a, b) => rank(a) - rank(b));
}

/** The size in pixels of the picture's units, and how many it takes to cover it. */
export function unitsOf({ width, height, components }: Shape): Record<"width" | "height" | "columns" | "rows", number> {
  const unitWidth = BLOCK_SIDE * Math.max(...components.map(({ across }) => across));
  const unitHeight = BLOCK_SIDE * Math.max(...components.map(({ down }) => down));
  return {
    width: unitWidth,
    height: unitHeight,
    columns: Math.ceil(width / unitWidth),
    rows: Math.ceil(height / unitHeight),
  };
}

export function emptyCoefficients(shape: Shape, { across, down }: Sampling): Int16Array {
  const { columns, rows } = unitsOf(shape);
  return new Int16Array(columns * across * rows * down * BLOCK_SIZE);
}

/** Visits the blocks of some components in the order of a scan. `unit` counts what a restart interval does. */
export function eachBlock(
  picture: Picture,
  scanned: readonly Component[],
  meter: WorkMeter,
  visit: (component: number, offset: number, unit: number) => void,
): void {
  const units = unitsOf(picture);
  const [first] = scanned;
  // A scan of one component takes its blocks one by one, and leaves out those that only fill up a unit.
  const alone = scanned.length === 1;
  const columns = alone ? Math.ceil((picture.width * first.across) / units.width) : units.columns;
  const rows = alone ? Math.ceil((picture.height * first.down) / units.height) : units.rows;
  for (let unit = 0; unit < columns * rows; unit++) {
    meter.spend(BLOCK_WORK * scanned.length);
    const [column, row] = [unit % columns, Math.floor(unit / columns)];
    for (let index = 0; index < scanned.length; index++) {
      const stride = units.columns * scanned[index].across;
      const across = alone ? 1 : scanned[index].across;
      const down = alone ? 1 : scanned[index].down;
      for (let y = row * down; y < (row + 1) * down; y++) {
        for (let x = column * across; x < (column + 1) * across; x++) visit(index, (y * stride + x) * BLOCK_SIZE, unit);
      }
    }
  }
}

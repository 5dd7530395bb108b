import type { WorkMeter } from "../../work-meter.ts";
import {
  AC_TABLE,
  BLOCK_SIZE,
  type Component,
  eachBlock,
  LONGEST_CODE,
  Marker,
  type Picture,
  PRECISION,
  SIXTEEN_ZEROS,
  zigZag,
} from "./picture.ts";

const END_OF_BLOCK = 0;
const LAST_COEFFICIENT = BLOCK_SIZE - 1;
/** Takes the code of all ones, which no real symbol may have. */
const RESERVED_SYMBOL = 256;
/** Where a progressive file divides each component's detail. */
const LAST_COARSE_COEFFICIENT = 5;

interface Scan {
  readonly components: readonly Component[];
  readonly first: number;
  readonly last: number;
}

/** Takes a symbol for a Huffman table, and the bits that follow it. */
type Emit = (table: number, symbol: number, bits: number) => void;

const half = (value: number): number[] => [value >> 8, value & 0xff];

const segment = (marker: number, body: ArrayLike<number>): Uint8Array =>
  Uint8Array.from([Marker.Prefix, marker, ...half(body.length + 2), ...Array.from(body)]);

/** Brightness has tables to itself, and the other components share theirs. */
const tableFor = (picture: Picture, component: Component): number => Number(component !== picture.components[0]);

function codeScan(picture: Picture, { components, first, last }: Scan, meter: WorkMeter, emit: Emit): void {
  const order = zigZag();
  const predictions = components.map(() => 0);
  const emitValue = (table: number, zeros: number, value: number): void => {
    const size = Math.min(32 - Math.clz32(Math.abs(value)), 15);
    emit(table, (zeros << 4) | size, (value < 0 ? value - 1 : value) & ((1 << size) - 1));
  };
  eachBlock(picture, components, meter, (index, offset) => {
    const { coefficients } = components[index];
    const table = tableFor(picture, components[index]);
    if (first === 0) {
      emitValue(table, 0, coefficients[offset] - predictions[index]);
      predictions[index] = coefficients[offset];
    }
    let zeros = 0;
    for (let at = Math.max(first, 1); at <= last; at++) {
      const value = coefficients[offset + order[at]];
      if (value === 0) zeros++;
      else {
        for (; zeros > 15; zeros -= 16) emit(AC_TABLE | table, SIXTEEN_ZEROS, 0);
        emitValue(AC_TABLE | table, zeros, value);
        zeros = 0;
      }
    }
    if (zeros > 0) emit(AC_TABLE | table, END_OF_BLOCK, 0);
  });
}

/** The length of each symbol's Huffman code, shortest first. If one is too long, the counts are evened out. */
function codeLengths(counts: ReadonlyMap<number, number>): [symbol: number, length: number][] {
  const lengths = new Map([...counts.keys(), RESERVED_SYMBOL].map((symbol) => [symbol, 0]));
  const trees = [...lengths.keys()].map((symbol) => ({ weight: counts.get(symbol) ?? 0, symbols: [symbol] }));
  while (trees.length > 1) {
    const [a, b] = trees.sort((one, other) => one.weight - other.weight).splice(0, 2);
    trees.push({ weight: a.weight + b.weight, symbols: [...a.symbols, ...b.symbols] });
    for (const symbol of trees[trees.length - 1].symbols) lengths.set(symbol, (lengths.get(symbol) ?? 0) + 1);
  }
  if (Math.max(...lengths.values()) > LONGEST_CODE) {
    return codeLengths(new Map([...counts].map(([symbol, count]) => [symbol, Math.ceil(count / 2)])));
  }
  return [...lengths].filter(([symbol]) => symbol !== RESERVED_SYMBOL).sort((a, b) => a[1] - b[1]);
}

class BitWriter {
  private bytes = new Uint8Array(0x1000);
  private length = 0;
  private pending = 0;
  private count = 0;

  write(value: number, length: number): void {
    this.pending = (this.pending << length) | value;
    for (this.count += length; this.count >= 8; this.count -= 8) {
      const byte = (this.pending >> (this.count - 8)) & 0xff;
      this.push(byte);
      // A zero keeps it from being taken for a marker.
      if (byte === Marker.Prefix) this.push(0);
    }
  }

  finish(): Uint8Array {
    const padding = -this.count & 7;
    this.write((1 << padding) - 1, padding);
    return this.bytes.subarray(0, this.length);
  }

  private push(byte: number): void {
    if (this.length === this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes[this.length++] = byte;
  }
}

/** The scan is coded twice: once to find the best tables for it, and then with them. */
function writeScan(picture: Picture, scan: Scan, meter: WorkMeter): Uint8Array[] {
  const counts = new Uint32Array((2 * AC_TABLE) << 8);
  codeScan(picture, scan, meter, (table, symbol) => counts[(table << 8) | symbol]++);
  const codes = new Uint32Array(counts.length);
  const lengths = new Uint8Array(counts.length);
  const tables = [0, 1, AC_TABLE, AC_TABLE | 1].flatMap((table) => {
    const used = [...counts.subarray(table << 8, (table + 1) << 8).entries()].filter(([, count]) => count > 0);
    if (used.length === 0) return [];
    const symbols = codeLengths(new Map(used));
    const perLength = new Array<number>(LONGEST_CODE).fill(0);
    let next = 0;
    for (const [symbol, length] of symbols) {
      codes[(table << 8) | symbol] = next >> (LONGEST_CODE - length);
      lengths[(table << 8) | symbol] = length;
      next += 1 << (LONGEST_CODE - length);
      perLength[length - 1]++;
    }
    return [table, ...perLength, ...symbols.map(([symbol]) => symbol)];
  });
  const writer = new BitWriter();
  codeScan(picture, scan, meter, (table, symbol, bits) => {
    writer.write(codes[(table << 8) | symbol], lengths[(table << 8) | symbol]);
    writer.write(bits, symbol & 15);
  });
  const choices = scan.components.flatMap((component) => [component.id, 0x11 * tableFor(picture, component)]);
  const header = segment(Marker.Scan, [scan.components.length, ...choices, scan.first, scan.last, 0]);
  return [segment(Marker.HuffmanTables, tables), header, writer.finish()];
}

function scansFor({ components }: Picture, progressive: boolean): Scan[] {
  if (!progressive) return [{ components, first: 0, last: LAST_COEFFICIENT }];
  const detail = (first: number, last: number): Scan[] => components.map((one) => ({ components: [one], first, last }));
  return [
    { components, first: 0, last: 0 },
    ...detail(1, LAST_COARSE_COEFFICIENT),
    ...detail(LAST_COARSE_COEFFICIENT + 1, LAST_COEFFICIENT),
  ];
}

export function writeJpeg(picture: Picture, progressive: boolean, meter: WorkMeter): Uint8Array {
  const { width, height, components, notes } = picture;
  const wide = components.some(({ quantisation }) => quantisation.some((step) => step > 0xff));
  const quantisation = components.flatMap((component, index) => [
    (Number(wide) << 4) | index,
    ...zigZag().flatMap((place) => half(component.quantisation[place]).slice(wide ? 0 : 1)),
  ]);
  const described = components.flatMap(({ id, across, down }, index) => [id, (across << 4) | down, index]);
  const kind = progressive ? Marker.Progressive : wide ? Marker.Extended : Marker.Baseline;
  return Buffer.concat([
    Uint8Array.of(Marker.Prefix, Marker.Start),
    ...notes.map(({ marker, bytes }) => segment(marker, bytes)),
    segment(Marker.QuantisationTables, quantisation),
    segment(kind, [PRECISION, ...half(height), ...half(width), components.length, ...described]),
    ...scansFor(picture, progressive).flatMap((scan) => writeScan(picture, scan, meter)),
    Uint8Array.of(Marker.Prefix, Marker.End),
  ]);
}

import type { WorkMeter } from "../../work-meter.ts";
import {
  AC_TABLE,
  BLOCK_SIZE,
  badJpeg,
  type Component,
  eachBlock,
  emptyCoefficients,
  LONGEST_CODE,
  Marker,
  type Picture,
  PRECISION,
  zigZag,
} from "./picture.ts";
import { type HuffmanTable, ScanReader } from "./scan-reader.ts";

const MOST_PIXELS = 2 ** 24;
const MOST_COMPONENTS = 4;
const MOST_SEGMENTS = 4096;
const MOST_SCANS = 100;
const LARGEST_SAMPLING = 4;

const halfAt = (bytes: Uint8Array, offset: number): number => (bytes[offset] << 8) | bytes[offset + 1];

class JpegReader {
  private readonly notes: Picture["notes"][number][] = [];
  private readonly huffman = new Map<number, HuffmanTable>();
  private readonly quantisation = Array.from({ length: 16 }, () => new Uint16Array(BLOCK_SIZE));
  private picture?: Picture;
  private restartInterval = 0;
  private segments = 0;
  private scans = 0;
  private position = 2;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly meter: WorkMeter,
  ) {}

  read(): Picture {
    const { bytes } = this;
    if (bytes[0] !== Marker.Prefix || bytes[1] !== Marker.Start) throw badJpeg("does not begin as one should");
    for (let marker = this.nextMarker(); marker !== Marker.End; marker = this.nextMarker()) {
      const start = this.position + 2;
      this.position += halfAt(bytes, this.position);
      if (this.position < start || this.position > bytes.length) throw badJpeg("is cut short");
      if (++this.segments > MOST_SEGMENTS) throw badJpeg("has too many segments");
      this.readSegment(marker, bytes.subarray(start, this.position));
    }
    if (!this.picture || this.scans === 0) throw badJpeg("holds no picture");
    return this.picture;
  }

  private nextMarker(): number {
    for (; this.position + 1 < this.bytes.length; this.position++) {
      const [prefix, marker] = [this.bytes[this.position], this.bytes[this.position + 1]];
      const isRestart = marker >= Marker.FirstRestart && marker <= Marker.LastRestart;
      if (prefix !== Marker.Prefix || marker === Marker.Prefix || marker === 0 || isRestart) continue;
      this.position += 2;
      return marker;
    }
    return Marker.End;
  }

  private readSegment(marker: number, segment: Uint8Array): void {
    if (marker >= Marker.Jfif) this.notes.push({ marker, bytes: segment });
    else if (marker === Marker.Scan) this.readScan(segment);
    else if (marker === Marker.HuffmanTables) this.readHuffman(segment);
    else if (marker === Marker.QuantisationTables) this.readQuantisation(segment);
    else if (marker === Marker.RestartInterval) this.restartInterval = halfAt(segment, 0);
    else if (marker >= Marker.Baseline && marker <= Marker.Progressive) this.readFrame(segment);
    else if (marker <= Marker.LastFrameKind) throw badJpeg("is lossless, hierarchical or arithmetic-coded");
  }

  private readHuffman(segment: Uint8Array): void {
    for (let offset = 0; offset < segment.length; ) {
      const start = offset + 1 + LONGEST_CODE;
      const counts = segment.subarray(offset + 1, start);
      const end = counts.reduce((sum, count) => sum + count, start);
      if (end > segment.length) throw badJpeg("has a damaged Huffman table");
      this.huffman.set(segment[offset], { counts, symbols: segment.subarray(start, end) });
      offset = end;
    }
  }

  private readQuantisation(segment: Uint8Array): void {
    const order = zigZag();
    for (let offset = 0; offset < segment.length; ) {
      const wide = segment[offset] >> 4;
      const table = this.quantisation[segment[offset] & 15];
      offset++;
      for (const place of order) {
        table[place] = wide ? halfAt(segment, offset) : segment[offset];
        offset += wide ? 2 : 1;
      }
    }
  }

  private readFrame(segment: Uint8Array): void {
    const [height, width, count] = [halfAt(segment, 1), halfAt(segment, 3), segment[5]];
    if (segment[0] !== PRECISION) throw badJpeg("does not have 8-bit samples");
    if (width * height > MOST_PIXELS) throw badJpeg("is too large");
    const described = Array.from({ length: count }, (_, index) => {
      const [id, sampling, table] = segment.subarray(6 + 3 * index);
      return { id, across: sampling >> 4, down: sampling & 15, quantisation: this.quantisation[table & 15] };
    });
    const sampled = described
      .flatMap(({ across, down }) => [across, down])
      .every((n) => n > 0 && n <= LARGEST_SAMPLING);
    if (this.picture || width * height === 0 || !(count > 0 && count <= MOST_COMPONENTS) || !sampled) {
      throw badJpeg("has a damaged header");
    }
    // Sampling means nothing to a component that is alone.
    const components = count === 1 ? [{ ...described[0], across: 1, down: 1 }] : described;
    const shape = { width, height, components };
    this.picture = {
      ...shape,
      components: components.map((component) => ({ ...component, coefficients: emptyCoefficients(shape, component) })),
      notes: this.notes,
    };
  }

  private readScan(segment: Uint8Array): void {
    const { picture, huffman, restartInterval } = this;
    const count = segment[0];
    const [first, last, bits] = segment.subarray(1 + 2 * count);
    const scanned = Array.from({ length: count }, (_, index) =>
      picture?.components.find(({ id }) => id === segment[1 + 2 * index]),
    ).filter((component): component is Component => component !== undefined);
    const isValid = count > 0 && count <= MOST_COMPONENTS && scanned.length === count && last < BLOCK_SIZE;
    if (!picture || !isValid || ++this.scans > MOST_SCANS) throw badJpeg("has a damaged scan");
    const reader = new ScanReader(this.bytes, this.position, { first, last, refines: bits > 15, shift: bits & 15 });
    let nextRestart = restartInterval || Infinity;
    eachBlock(picture, scanned, this.meter, (index, offset, unit) => {
      if (unit === nextRestart) {
        reader.restart();
        nextRestart += restartInterval;
      }
      const tables = segment[2 + 2 * index];
      const block = scanned[index].coefficients.subarray(offset, offset + BLOCK_SIZE);
      reader.readBlock(block, index, huffman.get(tables >> 4), huffman.get(AC_TABLE | (tables & 15)));
    });
    this.position = reader.position;
  }
}

export function readJpeg(bytes: Uint8Array, meter: WorkMeter): Picture {
  return new JpegReader(bytes, meter).read();
}

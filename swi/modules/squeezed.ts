import { RMA_SIZE } from "../../kernel/memory-map.ts";
import { notAModule } from "./errors.ts";
import { HeaderField } from "./header.ts";

/** Set in the initialisation offset, the rest of which is then the file's length. */
const SQUEEZED = 0x80000000;
/** Five words: the sizes of the module, the packed words and the tables, then the lengths of the two tables. */
const TRAILER_SIZE = 20;

/** The first byte of each step in a table. Each range after the runs has one more byte of the difference to follow. */
const enum Step {
  Literal = 0,
  FirstSmall = 10,
  FirstMedium = 92,
  FirstLarge = 174,
}

/** Each word of the module has a nibble, which says how it is packed and begins its index in a table. */
const enum Packing {
  Zero = 0,
  Literal = 1,
  FirstUpperBytes = 2,
  FirstWholeWord = 9,
}

/** As many entries as seven nibbles and a byte can pick from. */
const LONGEST_TABLE = 7 << 8;

type NextByte = () => number;

function reader(bytes: Uint8Array, start: number, direction: 1 | -1): NextByte {
  let position = start - direction;
  return () => {
    position += direction;
    if (position < 0 || position >= bytes.length) throw notAModule();
    return bytes[position];
  };
}

function readNumber(next: NextByte, size: number): number {
  let value = 0;
  for (let index = 0; index < size; index++) value |= next() << (8 * index);
  return value;
}

/** A table rises, and is stored as the differences between its entries. */
function readTable(next: NextByte, length: number, entrySize: number): number[] {
  const table: number[] = [];
  const rise = (difference: number): void => void table.push(((table.at(-1) ?? -1) + difference) | 0);
  while (table.length < length) {
    const step = next();
    if (step === Step.Literal) rise(readNumber(next, entrySize));
    else if (step < Step.FirstSmall) for (let run = 0; run < step; run++) rise(1);
    else if (step < Step.FirstMedium) rise(step - Step.FirstSmall);
    else if (step < Step.FirstLarge) rise(((step - Step.FirstMedium) << 8) | next());
    else rise(((step - Step.FirstLarge) << 16) | readNumber(next, 2));
  }
  return table;
}

/** Undoes the work of the modsqz tool. Any other image comes back as it is. */
export function unsqueezed(image: Uint8Array): Uint8Array {
  const view = new DataView(image.buffer, image.byteOffset, image.length);
  if (image.length < HeaderField.Finalise || !(view.getUint32(HeaderField.Initialise, true) & SQUEEZED)) return image;

  const trailer = view.getUint32(HeaderField.Initialise, true) - SQUEEZED - TRAILER_SIZE;
  const field = reader(image, trailer, 1);
  const [size, , tablesSize, wholeCount, upperCount] = Array.from({ length: 5 }, () => readNumber(field, 4) >>> 0);
  if (size > RMA_SIZE || size % 8 !== 0 || Math.max(wholeCount, upperCount) > LONGEST_TABLE) throw notAModule();

  const tables = reader(image, trailer - tablesSize, 1);
  const wholeWords = readTable(tables, wholeCount, 4);
  const upperBytes = readTable(tables, upperCount, 3);

  // The words are packed in pairs, to be read from the end backwards.
  const next = reader(image, trailer - tablesSize - 1, -1);
  function unpack(packing: number): number {
    if (packing === Packing.Zero) return 0;
    if (packing === Packing.Literal) return readNumber(next, 4);
    if (packing >= Packing.FirstWholeWord) return wholeWords[((packing - Packing.FirstWholeWord) << 8) | next()];
    return (upperBytes[((packing - Packing.FirstUpperBytes) << 8) | next()] << 8) | next();
  }
  const words = new Uint32Array(size / 4);
  for (let pair = words.length - 2; pair >= 0; pair -= 2) {
    const packings = next();
    words[pair] = unpack(packings & 0xf);
    words[pair + 1] = unpack(packings >> 4);
  }
  return new Uint8Array(words.buffer);
}

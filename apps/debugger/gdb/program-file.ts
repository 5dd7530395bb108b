import { textOf } from "../../../kernel/guest-memory.ts";
import type { Toolkit } from "../toolkit.ts";
import { escaped, MOST_BYTES, number, type PacketTable, packet, partOf } from "./packets.ts";
import { symbolFile } from "./symbol-file.ts";

const FILE_NAME = "/program";
const DESCRIPTOR = 1;
const DONE = "F0";
const NO_SUCH_FILE = "F-1,2";
const BAD_DESCRIPTOR = "F-1,9";
const READ_ONLY = 0;

/** The program's own ELF file, or else one that is made from its labels and lines. */
function programFile({ symbols: { map }, processors }: Toolkit): Uint8Array | undefined {
  const { labels, lines } = map.index;
  return map.elf ?? (lines.length > 0 ? symbolFile(labels, lines, processors.target.bits === 64 ? 64 : 32) : undefined);
}

/** A GDB that was given no file asks for the program's name, and then reads it. That is the only file there is. */
export function programFilePackets(toolkit: Toolkit): PacketTable {
  let made: { readonly of: object; readonly file: Uint8Array | undefined } | undefined;

  function currentFile(): Uint8Array | undefined {
    const { index } = toolkit.symbols.map;
    if (made?.of !== index) made = { of: index, file: programFile(toolkit) };
    return made.file;
  }

  const name = (offset: string, length: string): string => partOf(currentFile() ? FILE_NAME : "", offset, length);

  function open(hexName: string, flags: string): string {
    const isProgram = Buffer.from(hexName, "hex").toString() === FILE_NAME && number(flags) === READ_ONLY;
    return isProgram && currentFile() ? `F${DESCRIPTOR}` : NO_SUCH_FILE;
  }

  function read(descriptor: string, length: string, offset: string): string {
    const file = made?.file;
    if (!file || number(descriptor) !== DESCRIPTOR) return BAD_DESCRIPTOR;
    const bytes = file.subarray(number(offset), number(offset) + Math.min(number(length), MOST_BYTES));
    return `F${bytes.length.toString(16)};${escaped(textOf(bytes))}`;
  }

  return [
    [packet("qXfer:exec-file:read:\\w*:%,%"), name],
    [packet("vFile:open:%,%,%"), open],
    [packet("vFile:pread:%,%,%"), read],
    [packet("vFile:(?:close|setfs):%"), () => DONE],
  ];
}

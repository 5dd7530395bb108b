import { AssemblyError, assemble } from "../../../arm/assembler/assemble.ts";

const SWIS = new Map([
  ["OS_WriteC", 0],
  ["OS_WriteS", 1],
  ["OS_Write0", 2],
  ["OS_Exit", 0x11],
  ["OS_WriteI", 0x100],
  ["XOS_Byte", 0x20006],
]);

export const EXIT = 0xef000011;

/** Assembles lines of source. `files` holds the text of any that are included. */
export function build(lines, { files = {}, ...options } = {}) {
  return assemble([lines].flat().join("\n"), {
    fileName: "test.s",
    swiNumber: (name) => SWIS.get(name),
    swiNames: () => SWIS.keys(),
    include: (name) => (name in files ? { fileName: name, bytes: Buffer.from(files[name]) } : undefined),
    ...options,
  });
}

export function wordsIn(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => view.getUint32(4 * index, true));
}

export const words = (lines, options?) => wordsIn(build(lines, options).bytes);
export const text = (lines, options?) => Buffer.from(build(lines, options).bytes).toString("latin1");

export function failure(lines, options?) {
  try {
    build(lines, options);
  } catch (error) {
    if (error instanceof AssemblyError) return error;
    throw error;
  }
  throw new Error("The source assembled without an error");
}

/** Has GNU's linker lay a program out as our assembler does. */
export const LINKER_SCRIPT = "SECTIONS { . = 0x8000; .text : {*(.text)} .data : {*(.data)} }";

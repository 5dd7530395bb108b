import { boot } from "swibox/testing";

export const OBEY = 0xfeb;

/** A machine with two programs on its RAM disc: `hello/s` prints a line, and `fail/s` raises error 77. */
export function bootWithPrograms(options = {}) {
  const machine = boot(options);
  const run = (...lines) => lines.map((line) => machine.command(line)).join("");
  const save = (name, content, type?) => machine.with((os) => os.files.write(`RAM:$.${name}`, content, type));
  const load = (name) => machine.with((os) => Buffer.from(os.files.read(`RAM:$.${name}`)).toString());
  save("hello/s", ' SWI OS_WriteS\n DCB "hello",0\n ALIGN\n SWI OS_NewLine\n SWI OS_Exit\n');
  save("fail/s", ' ADR R0,oops\n SWI OS_GenerateError\noops DCD 77\n DCB "Oops",0\n');
  return { machine, run, save, load };
}

/** A text as the editors of various systems would save it. */
export const savedVariously = (text) => [
  ["UTF-8", Buffer.from(text)],
  ["UTF-8 with a mark and CR LF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Latin-1 with CR", Buffer.from(text.replaceAll("\n", "\r"), "latin1")],
  ["Latin-1 with LF CR", Buffer.from(text.replaceAll("\n", "\n\r"), "latin1")],
  ["decomposed accents and no-break spaces", Buffer.from(text.normalize("NFD").replaceAll(" ", "\xa0"))],
];

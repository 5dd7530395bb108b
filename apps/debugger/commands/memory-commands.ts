import { PC } from "../../../arm/decoder.ts";
import { hex8, hexDigits } from "../../../arm/text/hex.ts";
import { dataAbort } from "../../../kernel/errors.ts";
import { Handler } from "../../../kernel/handlers.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { writeWords } from "../../../kernel/words.ts";
import { invalidValue } from "../errors.ts";
import { instructionLine } from "../reports/stop.ts";
import { addressText, characters } from "../text.ts";
import type { Arguments } from "./arguments.ts";
import type { CommandTable, CommandTools } from "./command.ts";

const RANGE = "<addr1|reg1> [[+|-] <addr2|reg2> [+ <addr3|reg3>]]";
const ROW = 16;
const USUAL_DUMP = 256;
const USUAL_INSTRUCTIONS = 24;
const UNDEFINED_INSTRUCTION = 0xe6000010;
const CONFIRMATION_INDENT = " ".repeat(18);

const unitOf = (args: Arguments): number => (args.option("B") ? 1 : 4);

/** Whole units, and at least one. */
function alignedRange(args: Arguments, unit: number, usualLength: number): { start: number; end: number } {
  const { start, length } = args.range(usualLength);
  args.end();
  const first = start - (start % unit);
  return { start: first, end: Math.max(Math.floor((start + length) / unit) * unit, first + unit) };
}

function dump({ kernel, print }: CommandTools, args: Arguments): void {
  const unit = unitOf(args);
  const { start, end } = alignedRange(args, unit, USUAL_DUMP);
  const columns = Array.from({ length: ROW / unit }, (_, column) => column * unit);
  const cell = (text: string): string => text.padStart(3 * unit);
  const digit = (offset: number): string => hexDigits((start + offset) % ROW);
  const headings = columns.map((at) =>
    unit === 1 ? `0${digit(at)}` : [3, 2, 1, 0].map((byte) => digit(at + byte)).join(" "),
  );
  for (let address = start; address < end; address += ROW) {
    const bytes = Buffer.from(kernel.memory.readBytes(address, Math.min(ROW, end - address)));
    const cells = columns.map((at) => (at < bytes.length ? hexDigits(bytes.readUIntLE(at, unit), 2 * unit) : ""));
    if ((address - start) % USUAL_DUMP === 0) print("", `Address  :${headings.map(cell).join("")} :    ASCII Data`);
    print(`${hex8(address)} :${cells.map(cell).join("")} : ${characters(bytes)}`);
  }
}

function listInstructions({ kernel, symbols, session, registers, print }: CommandTools, args: Arguments): void {
  const { start, end } = alignedRange(args, 4, 4 * USUAL_INSTRUCTIONS);
  for (let address = start; address < end; address += 4) {
    const word = kernel.memory.readWord(address);
    // Unless a program is being debugged, the listing is exactly RISC OS's, which has no labels.
    const label = session.reason && symbols.labelAt(address);
    const marks = (address === registers.pc ? "<" : ":") + (session.breakpoints.at(address) ? "*" : ":");
    if (label) print(`${label}:`);
    print(instructionLine(address, word, registers.target.disassemble(word, address), marks));
  }
}

/** The debugger may change what a SWI may not, such as the exception vectors. Returns the digits of what it stored. */
function store({ kernel: { mmu, ram, cpu } }: CommandTools, address: number, unit: number, value: bigint): string {
  const physical = mmu.translate(address, true, false);
  const stored = Number(BigInt.asUintN(8 * unit, value));
  if (physical < 0) throw dataAbort(cpu.r[PC], `Nothing can be written at ${addressText(address)}.`);
  if (unit === 1) ram.bytes[physical] = stored;
  else ram.view.setUint32(physical, stored, true);
  ram.noteWrite(physical, unit);
  return hexDigits(stored, 2 * unit);
}

const fetch = ({ kernel: { memory } }: CommandTools, address: number, unit: number): number =>
  unit === 1 ? memory.readByte(address) : memory.readWord(address);

function alter(tools: CommandTools, args: Arguments): void {
  const unit = unitOf(args);
  const address = (args.sumAsAddress() & -unit) >>> 0;
  if (args.ended) {
    alterInTurn(tools, args, address, unit);
    return;
  }
  const value = args.sum();
  args.end();
  const old = hexDigits(fetch(tools, address, unit), 2 * unit);
  const stored = store(tools, address, unit, value);
  tools.print(`${unit === 1 ? "Byte" : "Word"} at ${addressText(address)} was &${old} altered to &${stored}`);
}

function alterInTurn(tools: CommandTools, args: Arguments, start: number, unit: number): void {
  const { prompt, print } = tools;
  let direction = "+";
  for (let address = start; ; ) {
    const value = fetch(tools, address, unit);
    const shown =
      unit === 1
        ? `${hex8(address)} : ${characters([value])} : ${hexDigits(value, 2)} : `
        : instructionLine(address, value, tools.registers.target.disassemble(value, address));
    print(`${direction} ${shown}`);
    const answer = prompt.readLine("  Enter new value : ")?.trim();
    if (answer === undefined || answer === ".") break;
    if (answer === "") address = (address + (direction === "+" ? unit : -unit)) >>> 0;
    else if (answer === "+" || answer === "-") direction = answer;
    else {
      const entered = args.meaningOf(answer);
      if (entered === undefined) throw invalidValue();
      print(`${CONFIRMATION_INDENT}. ${store(tools, address, unit, entered)}`);
    }
  }
  print("");
}

export const MEMORY_COMMANDS: CommandTable = {
  InitStore: {
    help: "*InitStore fills application space with a word. The usual one, &E6000010, is an undefined instruction.",
    syntax: "*InitStore [<data|reg>]",
    run({ kernel: { memory, environment }, print }, args) {
      const word = args.ended ? UNDEFINED_INSTRUCTION : args.address();
      args.end();
      const length = Math.max(environment.handlers.get(Handler.MemoryLimit).address - Address.Application, 0);
      memory.check(Address.Application, length, true);
      writeWords(memory, Address.Application, new Uint32Array(length >>> 2).fill(word));
      print(`Store initialised to ${addressText(word)}`);
    },
  },
  Memory: {
    help: "*Memory shows memory in hexadecimal and as text: in words, or with B in bytes.",
    syntax: `*Memory [B] ${RANGE}`,
    run: dump,
  },
  MemoryA: {
    help: "*MemoryA alters a word of memory, or with B a byte. Without a value it asks for one at each address: Return moves on, + and - set the direction, and a dot or Escape ends.",
    syntax: "*MemoryA [B] <addr|reg1> [<data|reg2>]",
    run: alter,
  },
  MemoryI: {
    help: "*MemoryI shows memory as instructions. < marks the program counter, and * a breakpoint.",
    syntax: `*MemoryI ${RANGE}`,
    run: listInstructions,
  },
};

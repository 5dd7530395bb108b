// The parts of the machine that the panel shows, as plain data.

import { Exception } from "../../../arm/cpu.ts";
import { PC } from "../../../arm/decoder.ts";
import { hex8, hexDigits } from "../../../arm/text/hex.ts";
import { printable } from "../../../arm/text/latin1.ts";
import { OsError } from "../../../kernel/errors.ts";
import { Address } from "../../../kernel/memory-map.ts";
import { Arguments } from "../commands/arguments.ts";
import type { CommandTools } from "../commands/command.ts";
import type { StopReason } from "../control/stops.ts";
import { isSystemCode, peekBytes, peekWord } from "../peek.ts";
import { flagLetters } from "../processor/status.ts";
import type { Register } from "../processor/target.ts";
import { backtraceLines } from "../reports/backtrace.ts";
import { chains, describeOwner, patchedVectors } from "../reports/claims.ts";
import { registerDigits } from "../reports/registers.ts";
import { describeStop } from "../reports/stop.ts";
import type { ProgramMap } from "../symbols/program-map.ts";
import { addressText, quoted } from "../text.ts";
import type { Toolkit } from "../toolkit.ts";
import type { CodeLine, DebugState, DebugStop, MemoryView, NamedValue } from "./messages.ts";

const LONGEST_SOURCE = 10_000;
const LONGEST_LINE = 300;
/** The disassembly is of three such blocks, so that it seldom changes as the program steps. */
const CODE_BLOCK = 0x100;
const MEMORY_ROW = 16;
const MEMORY_SHOWN = 0x100;
const STACK_SHOWN = 24;
const MOST_OWNERS = 20;
const FAULT_TITLES: Readonly<Partial<Record<Exception, string>>> = {
  [Exception.Reset]: "Branch through zero.",
  [Exception.Undefined]: "The instruction was refused.",
  [Exception.PrefetchAbort]: "Prefetch abort.",
  [Exception.DataAbort]: "Data abort.",
  [Exception.Address]: "Address exception.",
};
const INDENT = " ".repeat(8);

/** None if the file is too long to show. */
export function sourceLines(map: ProgramMap, file: string): CodeLine[] {
  const made = map.index.lines.filter((line) => line.file === file);
  const texts = map.fileText(file);
  if ((texts ?? made).length > LONGEST_SOURCE) return [];
  if (!texts) {
    return made.map(({ line, text = "", address, size }) => ({
      margin: String(line),
      text: text.startsWith(".") ? text.replace(/^\S+ */, (label) => label.padEnd(INDENT.length)) : INDENT + text,
      address,
      size,
    }));
  }
  // A macro's expansion is several stretches for the one line.
  const extents = new Map<number, { address: number; size: number }>();
  for (const { line, address, size } of made) {
    const extent = extents.get(line) ?? { address, size: 0 };
    if (extent.address + extent.size === address) extents.set(line, { ...extent, size: extent.size + size });
  }
  return texts.map((text, index) => ({
    margin: String(index + 1),
    text: text.slice(0, LONGEST_LINE),
    ...extents.get(index + 1),
  }));
}

export function disassemblyAround({ kernel, registers, symbols }: CommandTools, centre: number): CodeLine[] {
  const { target } = registers;
  const block = centre - (centre % CODE_BLOCK);
  const lines: CodeLine[] = [];
  const start = Math.max(block - CODE_BLOCK, centre < Address.Application ? 0 : Address.Application);
  const last = symbols.map.lineAt(centre) && symbols.map.index.lines.at(-1);
  const end = Math.min(block + 2 * CODE_BLOCK, last ? last.address + last.size : Infinity);
  for (let address = start; address < end; address += 4) {
    const word = peekWord(kernel.memory, address);
    const label = symbols.labelAt(address);
    if (word === undefined) continue;
    if (label) lines.push({ margin: "", text: `${label}:` });
    const destination = target.destination(word, address);
    const name = destination === undefined ? undefined : symbols.labelAt(destination);
    const text = `  ${printable(target.disassemble(word, address)).replace(/ +;/, "  ;")}${name ? `  ; ${name}` : ""}`;
    lines.push({ margin: `${hex8(address)} ${hex8(word)}`, text, address, size: 4 });
  }
  return lines;
}

export function memoryView({ kernel, registers, session }: CommandTools, wanted: string): MemoryView {
  let focus = session.lastAccess ?? Address.Application;
  try {
    const args = new Arguments(wanted, "", registers.names);
    if (!args.ended) focus = args.sumAsAddress();
    args.end();
  } catch (error) {
    if (!(error instanceof OsError)) throw error;
    return { address: 0, words: [], focus: 0, problem: "That is no hexadecimal address, register or known label." };
  }
  const row = focus - (focus % MEMORY_ROW);
  const hasRowAbove = row > 0 && row !== Address.Application && kernel.memory.isAccessible(row - MEMORY_ROW, 1);
  const address = hasRowAbove ? row - MEMORY_ROW : row;
  const words = [...new Uint32Array(peekBytes(kernel.memory, address, MEMORY_SHOWN).buffer)];
  return {
    address,
    words,
    focus: focus - (focus % 4),
    problem: words.length > 0 ? undefined : "No memory is mapped there.",
  };
}

export function chainsView(toolkit: Toolkit): DebugState["chains"] {
  const patched = patchedVectors(toolkit);
  return [
    ...chains(toolkit).map(({ name, owners }) => ({
      name,
      owners: owners.slice(0, MOST_OWNERS).map((owner) => describeOwner(toolkit, owner)),
    })),
    ...(patched.length > 0
      ? [{ name: "Patched", owners: patched.map((name) => `the processor's ${name} vector`) }]
      : []),
  ];
}

/** `mayBeLink` allows for the status bits round a 26-bit return address. */
function meaningOf({ symbols, kernel, processors }: Toolkit, value: bigint, bits: number, mayBeLink: boolean): string {
  const plain = Number(value);
  const link = mayBeLink && processors.target.bits === 26 ? processors.target.codeAddress(plain) : plain;
  const labelled = [plain, link].find((address) => symbols.map.labelBefore(address));
  if (labelled !== undefined) return symbols.nameOf(labelled) ?? "";
  if (mayBeLink && link >= Address.Rom && isSystemCode(link))
    return link === kernel.environment.exitAddress ? "exit" : "system";
  const character = value >= 0x20n && value < 0x7fn ? ` ${quoted(String.fromCharCode(plain))}` : "";
  return value < 10n ? "" : `${BigInt.asIntN(bits, value)}${character}`;
}

function floatValue(register: Register): NamedValue {
  const low = BigUint64Array.of(register.get());
  return {
    name: register.name,
    value: registerDigits(register),
    note: register.bits === 64 ? String(new Float64Array(low.buffer)[0]) : "",
  };
}

function registerValues(toolkit: Toolkit): NamedValue[] {
  const { general, floats, aliases } = toolkit.processors.target;
  const roles = new Map(["SP", "LR", "PC"].map((role) => [aliases[role] ?? role, role]));
  const values = general.map((register) => {
    const role = roles.get(register.name);
    const note = meaningOf(toolkit, register.get(), register.bits, role !== undefined);
    const isBareAddress = role !== undefined && /^-?\d/.test(note);
    return { name: role ?? register.name, value: registerDigits(register), note: isBareAddress ? "" : note };
  });
  return [...values, ...floats.filter((register) => register.get() !== 0n).map(floatValue)];
}

function stackValues(toolkit: Toolkit): NamedValue[] {
  const { stackPointer, bits } = toolkit.processors.target;
  const size = bits === 64 ? 8 : 4;
  const bytes = Buffer.from(peekBytes(toolkit.kernel.memory, stackPointer, STACK_SHOWN * size));
  return Array.from({ length: bytes.length / size }, (_, index) => {
    const value = size === 8 ? bytes.readBigUInt64LE(8 * index) : BigInt(bytes.readUInt32LE(4 * index));
    return {
      name: hex8(stackPointer + size * index),
      value: hexDigits(value, 2 * size),
      note: meaningOf(toolkit, value, 8 * size, true),
    };
  });
}

function stopMessage(toolkit: Toolkit, reason: StopReason): string {
  const pc = toolkit.kernel.cpu.r[PC];
  if (reason.kind === "fault") return [FAULT_TITLES[reason.exception], ...reason.cause].join(" ");
  if (reason.kind === "watchpoint") return describeStop(toolkit, reason) ?? "";
  if (reason.kind === "oldest") return "This is as far back as it can go.";
  if (isSystemCode(pc)) return "Paused in BASIC or the system. Step runs on to the next ARM instruction.";
  const lead = {
    breakpoint: "Breakpoint at",
    entry: "Stopped before the first instruction, at",
    pause: "Paused at",
    step: "Paused at",
  };
  return `${lead[reason.kind]} ${toolkit.symbols.nameOf(pc) ?? addressText(pc)}`;
}

export function stopView(tools: CommandTools, reason: StopReason, serial: number): DebugStop {
  const { kernel, processors, session } = tools;
  const { target } = processors;
  const pc = kernel.cpu.r[PC];
  const word = peekWord(kernel.memory, pc);
  return {
    serial,
    message: stopMessage(tools, reason),
    isFault: reason.kind === "fault",
    pc,
    skips: word !== undefined && !target.executes(word),
    stepsBack: session.stepsBack,
    registers: registerValues(tools),
    flags: flagLetters(Number(target.status.get())),
    mode: target.mode,
    calls: backtraceLines(tools).map((line) => line.trim()),
    stack: stackValues(tools),
  };
}

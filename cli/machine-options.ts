import { accessSync, constants, existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { isTraceItem, TRACE_KINDS } from "../apps/debugger/options.ts";
import { CPU_MODELS } from "../arm/models.ts";
import type { MachineOptions } from "../host/machine-options.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import { MAX_APPLICATION_SIZE } from "../kernel/memory-map.ts";

const MIN_APPLICATION_SIZE = 32 * 1024;
const UNITS: Record<string, number> = { "": 1, k: 1024, m: 1024 * 1024 };
/** The longest that a timer can be set for. */
const MAX_TIMEOUT_SECONDS = 2_000_000;
const LAST_PORT = 65535;
/** Stands for a bare --trace while the options are parsed. No real argument can hold a NUL. */
const BARE_TRACE = "--trace=\0";

interface ParsedOptions {
  readonly module?: string[];
  readonly cpu?: MachineOptions["cpu"];
  readonly bits?: "26" | "32";
  readonly memory?: number;
  readonly dir?: string;
  readonly readOnly?: boolean;
  readonly clock?: MachineOptions["clock"];
  readonly timeout?: number;
  readonly screenshot?: string;
  readonly regs?: boolean;
  readonly trace?: string[];
  readonly check?: boolean;
  readonly debug?: boolean;
  readonly gdb?: number;
  readonly jit: boolean;
}

/** Adds the options of every command that boots a machine. */
export function addMachineOptions(command: Command): Command {
  keepOperandsFromTrace(command);
  return command
    .option("--module <file>", "load an extension (.ts, .js) or a relocatable module (,ffa); repeatable", collect)
    .addOption(
      new Option("--cpu <model>", "the processor (default: strongarm)").choices([...Object.keys(CPU_MODELS), "a64"]),
    )
    .addOption(new Option("--bits <width>", "run programs at this width, whatever they declare").choices(["26", "32"]))
    .option("--memory <size>", "application space, such as 640K or 16M (default: 4M)", parseSize)
    .option("--dir <folder>", "the folder that is HostFS:$ (default: the working directory)")
    .option("--read-only", "refuse every change to that folder")
    .addOption(
      new Option("--clock <kind>", "virtual makes a run repeatable (default: real)").choices(["real", "virtual"]),
    )
    .option("--timeout <seconds>", "stop after this many real seconds, with status 124", parseSeconds)
    .option("--screenshot <file.png>", "save the screen when the machine stops")
    .option("--regs", "print the final registers, instructions and cycles to standard error")
    .option(
      "--trace [kinds]",
      `trace ${TRACE_KINDS.join(", ")} or named SWIs to standard error (default: swi)`,
      parseTrace,
    )
    .option("--check", "warn of classic mistakes, such as a claimant that corrupts a register")
    .option("--debug", "stop at the first ARM instruction, at the Debug* prompt")
    .option("--gdb <port>", "wait at the first ARM instruction for GDB, on this loopback port", parsePort)
    .option("--no-jit", "interpret ARM code, rather than compile it");
}

/** What those options say. A fault in them ends the command, as wrong usage. */
export function machineOptionsOf(command: Command): MachineOptions & { readonly directory: string } {
  const parsed = command.opts<ParsedOptions>();
  const { cpu, readOnly, clock, memory, jit, trace, check, debug, gdb } = parsed;
  if (debug && gdb !== undefined) usageError(command, "--debug and --gdb both want the first instruction: choose one");
  if (cpu === "a64" && parsed.bits) usageError(command, "--bits is for the 32-bit processors, not --cpu a64");
  if (parsed.bits === "32" && cpu && cpu !== "a64" && !CPU_MODELS[cpu].has32BitModes) {
    usageError(command, `the ${cpu} has no 32-bit modes: leave out --bits 32, or choose --cpu arm610`);
  }
  if (parsed.screenshot) existing(command, resolve(parsed.screenshot, ".."), "folder");
  return {
    modules: (parsed.module ?? []).map((path) => existing(command, path, "file")),
    directory: existing(command, parsed.dir ?? ".", "folder"),
    bits: parsed.bits && (parsed.bits === "26" ? 26 : 32),
    screenshot: parsed.screenshot && resolve(parsed.screenshot),
    registers: parsed.regs,
    timeLimited: parsed.timeout !== undefined,
    cpu,
    readOnly,
    clock,
    memory,
    jit,
    trace,
    check,
    debug,
    gdb,
  };
}

export function timeoutOf(command: Command): number | undefined {
  return command.opts<ParsedOptions>().timeout;
}

export function usageError(command: Command, message: string): never {
  return command.error(`error: ${message}`, { exitCode: ExitStatus.Usage });
}

/** The absolute path of a file or folder that must be there. */
export function existing(command: Command, path: string, kind: "file" | "folder"): string {
  let isFolder: boolean;
  try {
    accessSync(path, constants.R_OK);
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    const denied = (error as NodeJS.ErrnoException).code === "EACCES";
    return usageError(command, denied ? `permission denied: ${path}` : `there is no ${kind} '${path}'`);
  }
  if (isFolder !== (kind === "folder")) usageError(command, `'${path}' is not a ${kind}`);
  return resolve(path);
}

/** Whether what follows --trace is its list, rather than a file, a command or another option. */
function isTraceList(text: string | undefined): boolean {
  if (text === undefined || /^\*\w+$/.test(text)) return false;
  const items = text.split(",");
  return TRACE_KINDS.some((kind) => kind === items[0]) || (items.every(isTraceItem) && !existsSync(text));
}

/** Commander would give --trace whatever follows it. */
function keepOperandsFromTrace(command: Command): void {
  const parseOptions = command.parseOptions.bind(command);
  const restore = (args: string[]): string[] => args.map((arg) => (arg === BARE_TRACE ? "--trace" : arg));
  command.parseOptions = (args) => {
    const marked = args.map((arg, index) => (arg === "--trace" && !isTraceList(args[index + 1]) ? BARE_TRACE : arg));
    const { operands, unknown } = parseOptions(marked);
    return { operands: restore(operands), unknown: restore(unknown) };
  };
}

function parseTrace(text: string, previous: string[] = []): string[] {
  const items = text === "\0" ? ["swi"] : text.split(",");
  if (items.every(isTraceItem)) return [...previous, ...items];
  throw new InvalidArgumentError(
    `Give ${TRACE_KINDS.join(", ")} or names such as OS_Write* and WrchV, with commas between.`,
  );
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a port from 1 to ${LAST_PORT}, or 0 for any that is free.`);
}

function collect(value: string, previous: string[] = []): string[] {
  return [...previous, value];
}

function parseSize(text: string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?)\s*([km]?)(?:i?b)?$/i.exec(text) ?? [];
  const size = Math.floor(Number(digits) * UNITS[unit?.toLowerCase()]);
  // The whole of 24M is allowed for, though the first 32K of it is the kernel's.
  if (size >= MIN_APPLICATION_SIZE && size <= 24 * UNITS.m) return Math.min(size, MAX_APPLICATION_SIZE);
  throw new InvalidArgumentError("Give a size from 32K to 24M, such as 640K or 16M.");
}

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new InvalidArgumentError(`Give a number of seconds above zero, and at most ${MAX_TIMEOUT_SECONDS}.`);
}

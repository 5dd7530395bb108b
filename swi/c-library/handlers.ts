// A program's environment handlers, which turn errors and Escape into signals.

import { isWide, r15ToPsr } from "../../arm/psr.ts";
import { OsError } from "../../kernel/errors.ts";
import { CALLBACK_REQUEST, ESCAPE_BIT, Handler } from "../../kernel/handlers.ts";
import { addressIn } from "../../kernel/modes.ts";
import { OsByte } from "../../kernel/numbers/os-byte.ts";
import { UpCall } from "../../kernel/numbers/up-calls.ts";
import { REGISTER_DUMP_SIZE } from "../../kernel/register-dump.ts";
import { writeWords } from "../../kernel/words.ts";
import { backtrace } from "./backtrace.ts";
import { Client, JUMPED, type Jumped, Register, type Routine } from "./client.ts";
import { exit, exitWithError } from "./exit.ts";
import { STATE_MARK, State } from "./layout.ts";
import { raise, Signal, signalFor, takeHandler } from "./signals.ts";
import { findStack } from "./stack.ts";

const DUMP_WORDS = REGISTER_DUMP_SIZE / 4;
/** F0 to F3, which a function need not preserve. */
const SCRATCH_FLOAT_WORDS = 8;
const SAVED_HANDLER_WORDS = 3;

const HANDLERS: readonly { number: Handler; routine: Routine; buffer?: number }[] = [
  { number: Handler.Error, routine: onError, buffer: State.ErrorBuffer },
  { number: Handler.CallBack, routine: onCallBack, buffer: State.Registers },
  { number: Handler.Escape, routine: onEscape },
  { number: Handler.Exit, routine: onExit },
  { number: Handler.UpCall, routine: onUpCall },
];

const savedHandler = ({ state }: Client, index: number): number =>
  state + State.OldHandlers + 4 * SAVED_HANDLER_WORDS * index;

export function installHandlers(client: Client): void {
  const { os, library, state } = client;
  HANDLERS.forEach(({ number, routine, buffer }, index) => {
    const old = os.swi("OS_ChangeEnvironment", number, library.addressOf(routine), state, buffer && state + buffer);
    writeWords(client.memory, savedHandler(client, index), old.slice(1, 1 + SAVED_HANDLER_WORDS));
  });
  client.set(State.HandlersInstalled, 1);
}

/** Puts back those of whatever ran the program. Returns whether the program's were there. */
export function removeHandlers(client: Client): boolean {
  if (client.get(State.HandlersInstalled) === 0) return false;
  client.set(State.HandlersInstalled, 0);
  HANDLERS.forEach(({ number }, index) => {
    const old = client.words(savedHandler(client, index), SAVED_HANDLER_WORDS);
    client.os.swi("OS_ChangeEnvironment", number, ...old);
  });
  return true;
}

/** The client whose handler this is. If its memory has been overwritten, the system's own handlers take over. */
function owner({ library, memory, kernel }: Client, state: number): Client | undefined {
  const intact =
    memory.isAccessible(state, State.Size, true) &&
    memory.readWord(state + State.Mark) === STATE_MARK &&
    memory.readWord(state + State.HandlersInstalled) === 1;
  if (intact) return new Client(library, state);
  kernel.environment.resetHandlers();
  return undefined;
}

function onError(caller: Client, state: number): Jumped {
  const { environment } = caller.kernel;
  const { buffer } = environment.handlers.get(Handler.Error);
  const error = environment.errorInBuffer(buffer);
  const client = owner(caller, state);
  if (!client) throw error;
  // Until it is known that the program will go on, another error must not come back here.
  removeHandlers(client);
  const signal = signalFor(error.number);
  const handler = takeHandler(client, signal);
  if (handler === undefined) {
    const calls = signal === Signal.OsError ? [] : backtrace(client, client.memory.readWord(buffer));
    const detail = [error.detail ?? [], calls].flat().join("\n") || undefined;
    return exitWithError(client, new OsError(error.number, error.message, { ...error, detail }));
  }
  client.noteError(error);
  findStack(client);
  installHandlers(client);
  return client.callThen(handler, [signal], afterErrorSignal);
}

/** There is nowhere to go back to after an error. */
function afterErrorSignal(client: Client): never {
  return exitWithError(client, client.kernel.environment.errorInBuffer(client.state + State.ErrorBuffer));
}

/** The program has called OS_Exit for itself. */
function onExit(caller: Client): Jumped {
  const client = owner(caller, caller.cpu.r[Register.Ip]);
  if (!client) return caller.kernel.environment.exit();
  findStack(client);
  return exit(client, Number(client.os.variables.get("Sys$ReturnCode")) || 0);
}

function onUpCall(caller: Client, reason: number): void {
  if (reason !== UpCall.NewApplication) return;
  const client = owner(caller, caller.cpu.r[Register.Ip]);
  if (client) removeHandlers(client);
}

/** C code cannot be called from here, so the signal waits for a callback. R11 says whether Escape has been set. */
function onEscape(caller: Client): void {
  const { r } = caller.cpu;
  if (!(r[11] & ESCAPE_BIT)) return;
  const client = owner(caller, r[Register.Ip]);
  if (!client) return;
  client.set(State.EscapeSeen, 1);
  client.set(State.InterruptPending, 1);
  r[Register.Ip] = CALLBACK_REQUEST;
}

/** Raises SIGINT as if the interrupted code had called `raise`, with every register kept on its stack. */
function onCallBack(caller: Client): Jumped {
  const { cpu, kernel } = caller;
  const client = owner(caller, cpu.r[Register.Ip]);
  const registers = caller.words(kernel.environment.handlers.get(Handler.CallBack).buffer, DUMP_WORDS);
  restoreRegisters(caller, registers);
  if (!client || client.get(State.InterruptPending) === 0) return JUMPED;
  client.set(State.InterruptPending, 0);
  client.os.swi("OS_Byte", OsByte.AcknowledgeEscape);
  findStack(client);
  const kept = [...registers, ...scratchFloats(client)];
  return client.callThen(client.library.addressOf(raise), [Signal.Interrupt], afterInterrupt, kept);
}

function afterInterrupt(client: Client): Jumped {
  const kept = client.resume(DUMP_WORDS + SCRATCH_FLOAT_WORDS);
  scratchFloats(client).set(kept.subarray(DUMP_WORDS));
  restoreRegisters(client, kept);
  return JUMPED;
}

function scratchFloats({ cpu: { fpa } }: Client): Uint32Array {
  return new Uint32Array(fpa.f.buffer, fpa.f.byteOffset, SCRATCH_FLOAT_WORDS);
}

function restoreRegisters({ cpu }: Client, dump: Uint32Array): void {
  cpu.cpsr = isWide(cpu.cpsr) ? dump[DUMP_WORDS - 1] : r15ToPsr(dump[Register.Pc]);
  cpu.r.set(dump.subarray(0, Register.Pc));
  cpu.r[Register.Pc] = addressIn(dump[Register.Pc], cpu.cpsr);
}

import type { Client, Jumped, Routine, Routines } from "./client.ts";
import { DIVIDE_BY_ZERO, Errno, ILLEGAL_READ, ILLEGAL_WRITE, STACK_OVERFLOW, unhandledSignal } from "./errors.ts";
import { exit, exitAtOnce } from "./exit.ts";
import { SIGNAL_COUNT, State } from "./layout.ts";
import { complain } from "./streams/transfers.ts";

export const enum Signal {
  Abort = 1,
  Arithmetic,
  IllegalInstruction,
  Interrupt,
  BadAddress,
  Terminate,
  Stack,
  OsError = 10,
}

/** The values of SIG_DFL, SIG_ERR and SIG_IGN. */
const enum Action {
  Default = 0xffffffff,
  Error = 0xfffffffe,
  Ignore = 0xfffffffd,
}

const EXIT_FAILURE = 1;
const NOT_HANDLED = 0;
const HANDLED = 1;
const ESCAPE_EVENT = 0xffffffff;
/** The top three bytes of their numbers. */
const FLOATING_POINT_ERRORS = 0x800002;

const SIGNALS_FOR_ERRORS: ReadonlyMap<number, Signal> = new Map([
  [0x80000000, Signal.IllegalInstruction], // undefined instruction
  [0x80000001, Signal.IllegalInstruction], // prefetch abort
  [0x80000002, Signal.BadAddress], // data abort
  [0x80000003, Signal.BadAddress], // address exception
  [0x80000005, Signal.IllegalInstruction], // branch through zero
  [ILLEGAL_READ, Signal.BadAddress],
  [ILLEGAL_WRITE, Signal.BadAddress],
  [DIVIDE_BY_ZERO, Signal.Arithmetic],
  [STACK_OVERFLOW, Signal.Stack],
]);

const MESSAGES: Readonly<Record<number, string>> = {
  [Signal.Abort]: "Unexpected termination (e.g. abort() function)",
  [Signal.Arithmetic]: "Arithmetic exception",
  [Signal.IllegalInstruction]: "Illegal instruction (call to non-function/code overwritten)",
  [Signal.Interrupt]: "Interrupt received from user - program terminated",
  [Signal.BadAddress]: "Illegal address (e.g. wildly outside array bounds)",
  [Signal.Terminate]: "Termination request received",
  [Signal.Stack]: "Not enough memory, stack overflow",
};

const isSignal = (signal: number): boolean => signal > 0 && signal < SIGNAL_COUNT;

export function signalFor(errorNumber: number): Signal {
  if (errorNumber >>> 8 === FLOATING_POINT_ERRORS) return Signal.Arithmetic;
  return SIGNALS_FOR_ERRORS.get(errorNumber) ?? Signal.OsError;
}

export function resetSignals(client: Client): void {
  for (let signal = 0; signal < SIGNAL_COUNT; signal++) client.set(State.Signals + 4 * signal, Action.Default);
}

/** The program's own handler for a signal, if it has one. A handler serves only once. */
export function takeHandler(client: Client, signal: Signal): number | undefined {
  const handler = client.get(State.Signals + 4 * signal);
  if (handler >= Action.Ignore || handler === 0) return undefined;
  client.set(State.Signals + 4 * signal, Action.Default);
  return handler;
}

function byDefault(client: Client, signal: number): Jumped {
  const message = MESSAGES[signal] ?? `Unknown signal number ${signal}`;
  if (!client.inUserMode) throw unhandledSignal(message);
  complain(client, `\n${message}\n`);
  const orderly = signal === Signal.Interrupt || signal === Signal.Terminate;
  return orderly ? exit(client, EXIT_FAILURE) : exitAtOnce(client, EXIT_FAILURE);
}

function deliver(client: Client, signal: Signal, afterHandler: Routine): Jumped {
  const handler = takeHandler(client, signal);
  return handler === undefined ? byDefault(client, signal) : client.callThen(handler, [signal], afterHandler);
}

export function raise(client: Client, signal: number): Jumped | number {
  if (!isSignal(signal)) {
    client.errno = Errno.SignalNumber;
    return Errno.SignalNumber;
  }
  if (client.get(State.Signals + 4 * signal) === Action.Ignore) return 0;
  return deliver(client, signal, afterRaise);
}

function afterRaise(client: Client): number {
  client.resume();
  return 0;
}

function afterHandling(client: Client): number {
  client.resume();
  return HANDLED;
}

function abort(client: Client): Jumped {
  return deliver(client, Signal.Abort, afterAbort);
}

function afterAbort(client: Client): never {
  return exitAtOnce(client, EXIT_FAILURE);
}

function assertionFailed(client: Client, expression: number, place: string, line: number): Jumped {
  complain(client, `*** assertion failed: ${client.string(expression)}, ${place}, line ${line}\n`);
  return abort(client);
}

const handleAs = (client: Client, signal: Signal): Jumped =>
  client.callThen(client.library.addressOf(raise), [signal], afterHandling);

export const SIGNAL_ROUTINES: Routines = {
  raise,
  abort,
  signal(client, signal, handler) {
    if (!isSignal(signal)) {
      client.errno = Errno.SignalNumber;
      return Action.Error;
    }
    const old = client.get(State.Signals + 4 * signal);
    client.set(State.Signals + 4 * signal, handler);
    return old;
  },
  __assert: (client, expression, file, line) =>
    assertionFailed(client, expression, `file ${client.string(file)}`, line),
  __assert2: (client, expression, name, file, line) =>
    assertionFailed(client, expression, `function ${client.string(name)}, file ${client.string(file)}`, line),
  __default_signal_handler: byDefault,
  __ignore_signal_handler() {},
  __error_signal_marker() {},
  /** Every error finds its stack afresh, so there is no note of being in a handler to clear. */
  _kernel_exittraphandler() {},

  // The procedures in C's language description block.
  TrapHandler: () => NOT_HANDLED,
  EventHandler: () => NOT_HANDLED,
  UncaughtTrapHandler: (client, errorNumber) => handleAs(client, signalFor(errorNumber)),
  UnhandledEventHandler: (client, event) => (event === ESCAPE_EVENT ? handleAs(client, Signal.Interrupt) : NOT_HANDLED),
};

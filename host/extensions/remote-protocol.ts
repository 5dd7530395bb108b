// What passes between a machine and the thread of an extension with `async` handlers.
import type { MessagePort } from "node:worker_threads";
import type { Coprocessor } from "../../arm/coprocessor.ts";
import type { Files, Memory, Os, RegisterCall, Variables } from "../../kernel/os.ts";
import type { EventName, VectorName } from "../../vectors/numbers.ts";

/** The words that the extension's thread shares with the machine's. */
export const enum Shared {
  Doorbell,
  /** Set when the extension's thread has ended. */
  Ended,
  Size,
}

export interface ExtensionThreadData {
  readonly path: string;
  readonly mounted: string | undefined;
  readonly port: MessagePort;
  readonly machineDoorbell: Int32Array;
  readonly shared: Int32Array;
}

/** The number by which the machine calls a function of the extension's. */
export type HandlerId = number;

/** The number by which the extension undoes a claim, a ticker or a coprocessor. */
export type ReleaseId = number;

/** Stands for a function, in a definition that has been sent to the machine's thread. */
export interface HandlerReference {
  readonly handler: HandlerId;
}

/** The parts of a handler's argument that can cross between threads. */
export interface CallData extends Partial<RegisterCall> {
  readonly args?: string;
  readonly number?: number;
}

export interface CallReply extends Partial<RegisterCall> {
  readonly result: unknown;
}

export type ExtensionServices = {
  /** The definition, with a reference in place of each function, and the files that it came from. */
  load(): { readonly outline: unknown; readonly files: readonly string[] };
  run(handler: HandlerId, ...args: unknown[]): unknown;
  /** Aborts the signal of the handler that was run with this ticket. */
  cancel(ticket: number): void;
};

/** The methods of `os` that take and give only data, and so need only be passed on. */
export const PLAIN_METHODS = {
  os: ["swi", "call", "print", "command", "raiseInterrupt", "allocate", "free"],
  memory: [
    "readByte",
    "writeByte",
    "readWord",
    "writeWord",
    "readBytes",
    "writeBytes",
    "readString",
    "writeString",
    "readText",
    "writeText",
  ],
  variables: ["get", "set", "delete"],
  files: ["exists", "read", "write", "delete"],
} as const;

export interface OsParts {
  readonly os: Os;
  readonly memory: Memory;
  readonly variables: Variables;
  readonly files: Files;
}

export type MachineServices = {
  plain(part: keyof OsParts, method: string, args: unknown[]): unknown;
  claim(vector: VectorName | number, handler: HandlerId): ReleaseId;
  /** Runs the rest of the chain for the claimant that is being called. */
  passOn(call: RegisterCall): RegisterCall;
  onEvent(event: EventName | number, handler: HandlerId): ReleaseId;
  callAfter(centiseconds: number, handler: HandlerId): ReleaseId;
  callEvery(centiseconds: number, handler: HandlerId): ReleaseId;
  addCallback(handler: HandlerId): void;
  attachCoprocessor(number: number, methods: readonly (readonly [keyof Coprocessor, HandlerId])[]): ReleaseId;
  release(id: ReleaseId): void;
};

export function copyRegisters(from: Partial<RegisterCall>, to: Partial<RegisterCall>): void {
  if (from.r) to.r?.set(from.r);
  if (from.flags && to.flags) Object.assign(to.flags, from.flags);
}

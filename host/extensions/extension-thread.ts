// The entry of the thread that holds an extension with `async` handlers. Unlike the machine's, its event loop runs.
import { workerData } from "node:worker_threads";
import type { RegisterList } from "../../kernel/module.ts";
import { decodeRegisters } from "../../kernel/register-list.ts";
import { useDirectConsole } from "../standard-streams.ts";
import { mapTree } from "./definition-tree.ts";
import { type Handler, HandlerTable, whenDone } from "./handler-table.ts";
import { importExtension } from "./import-extension.ts";
import { Peer, type Progress } from "./peer.ts";
import { remoteOs } from "./remote-os.ts";
import {
  type CallData,
  type CallReply,
  type ExtensionServices,
  type ExtensionThreadData,
  type HandlerReference,
  type MachineServices,
  Shared,
} from "./remote-protocol.ts";
import { LeftBehind } from "./thrown.ts";

function hostExtension({ path, mounted, port, machineDoorbell, shared }: ExtensionThreadData): void {
  const handlers = new HandlerTable();
  const cancellable = new Map<number, AbortController>();
  let state: unknown;

  const services: ExtensionServices = {
    load() {
      const { definition, files } = importExtension(path, mounted);
      const outline = mapTree(definition, (value, key, owner): HandlerReference | undefined => {
        if (typeof value !== "function") return undefined;
        const isInit = owner === definition && key === "init";
        return { handler: handlers.add(wrap(value.bind(owner), owner, isInit ? keepAsState : sendable)) };
      });
      return { outline, files };
    },
    run: (handler, ...args) => handlers.run(handler, args),
    cancel: (ticket) => cancellable.get(ticket)?.abort(),
  };
  const peer = new Peer<MachineServices>({ port, theirDoorbell: machineDoorbell, services, wait });
  const os = remoteOs(peer.call, handlers);

  function wait(progress: () => Progress): void {
    while (progress() !== "done") {
      const rung = Atomics.load(shared, Shared.Doorbell);
      if (!peer.drain()) Atomics.wait(shared, Shared.Doorbell, rung);
    }
  }

  function keepAsState(result: unknown): void {
    state = result;
  }

  /** A function of the definition, made to take and give what can cross between threads. */
  function wrap(
    run: (call: object) => unknown,
    owner: { in?: RegisterList },
    pack: (result: unknown) => unknown,
  ): Handler {
    return (data: CallData, ticket: number) => {
      const controller = new AbortController();
      const outcome = run({
        ...data,
        os,
        state,
        signal: controller.signal,
        get input() {
          return data.r && decodeRegisters(owner.in, data.r, os.memory);
        },
      });
      const reply = whenDone(outcome, (result): CallReply => ({ r: data.r, flags: data.flags, result: pack(result) }));
      if (!(reply instanceof Promise)) return reply;
      cancellable.set(ticket, controller);
      return reply.finally(() => cancellable.delete(ticket));
    };
  }

  peer.listen();
  // A fault in a timer or a listener of the extension's belongs to no call, and must not end the others.
  process.on("uncaughtException", (error) => {
    if (!(error instanceof LeftBehind)) console.error(`${path}:`, error);
  });
  process.on("exit", () => Atomics.store(shared, Shared.Ended, 1));
}

/** A handler's result means something only if it is "claim", or values for the registers that `out` names. */
function sendable(result: unknown): unknown {
  if (typeof result !== "object" || result === null) return result === "claim" ? result : undefined;
  return Object.fromEntries(
    Object.entries(result).filter(([, value]) => ["number", "string", "boolean"].includes(typeof value)),
  );
}

useDirectConsole();
hostExtension(workerData);

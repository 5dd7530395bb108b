import { MessageChannel, Worker } from "node:worker_threads";
import type { Kernel } from "../../kernel/kernel.ts";
import type { ModuleDefinition } from "../../kernel/module.ts";
import type { Os } from "../../kernel/os.ts";
import { packagePath } from "../package-paths.ts";
import { mapTree } from "./definition-tree.ts";
import { machineServices } from "./machine-services.ts";
import { Peer, type Progress } from "./peer.ts";
import {
  type CallData,
  type CallReply,
  copyRegisters,
  type ExtensionServices,
  type ExtensionThreadData,
  type HandlerId,
  type HandlerReference,
  Shared,
} from "./remote-protocol.ts";
import { LeftBehind } from "./thrown.ts";

type Parts = Pick<Kernel, "link" | "scheduler" | "escape">;

/** How often a wait for a handler that is not async looks up to see whether the machine is being stopped. */
const STOP_CHECK_MILLISECONDS = 50;

/** An extension on a thread of its own, which the kernel sees as an ordinary synchronous module. */
export class RemoteExtension {
  readonly definition: ModuleDefinition;
  readonly files: readonly string[];
  private readonly worker: Worker;
  private readonly peer: Peer<ExtensionServices>;
  private readonly doorbell: Int32Array;
  private readonly shared = new Int32Array(new SharedArrayBuffer(4 * Shared.Size));
  private os?: Os;
  private nextTicket = 0;
  private rungAtLastLook = 0;

  constructor(
    private readonly parts: Parts,
    path: string,
    mounted: string | undefined,
  ) {
    const { port1, port2 } = new MessageChannel();
    const { shared } = this;
    this.doorbell = parts.link.port.doorbell;
    const workerData: ExtensionThreadData = { path, mounted, port: port2, machineDoorbell: this.doorbell, shared };
    this.worker = new Worker(packagePath("dist/extension-thread.cjs"), { workerData, transferList: [port2] });
    this.worker.unref();
    const services = machineServices(() => this.runningOs(), {
      run: (handler, ...args) => this.peer.call("run", handler, ...args),
      runOn: (handler, call) => this.runHandler(handler, call),
    });
    this.peer = new Peer({ port: port1, theirDoorbell: shared, services, wait: (progress) => this.wait(progress) });
    try {
      const { outline, files } = this.peer.call("load");
      this.definition = this.definitionFrom(outline);
      this.files = files;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    void this.worker.terminate();
  }

  private definitionFrom(outline: unknown): ModuleDefinition {
    const definition = mapTree(outline, (value) =>
      isReference(value) ? (call: CallData) => this.runHandler(value.handler, call) : undefined,
    ) as ModuleDefinition;
    return {
      ...definition,
      init: (context) => {
        this.os = context.os;
        context.os.callEvery(1, () => this.noticeCalls());
        return definition.init?.(context);
      },
    };
  }

  private runningOs(): Os {
    if (!this.os) throw new Error("The module is not running");
    return this.os;
  }

  private runHandler(handler: HandlerId, call: CallData): unknown {
    const { r, flags, args, number } = call;
    const ticket = this.nextTicket++;
    try {
      const reply = this.peer.call("run", handler, { r, flags, args, number }, ticket) as CallReply | undefined;
      if (reply) copyRegisters(reply, call);
      return reply?.result;
    } catch (thrown) {
      this.peer.notify("cancel", ticket);
      // The extension passed on the news that the machine had moved on, which the machine already knows.
      if (thrown instanceof LeftBehind) return undefined;
      throw thrown;
    }
  }

  /** The machine stands still while a handler runs, as it would for one on its own thread. */
  private wait(progress: () => Progress): void {
    const { peer, doorbell } = this;
    while (progress() === "sent") {
      const rung = Atomics.load(doorbell, 0);
      if (peer.drain()) continue;
      this.checkAlive();
      if (Atomics.wait(doorbell, 0, rung, STOP_CHECK_MILLISECONDS) === "timed-out") this.parts.scheduler.look();
    }
    if (progress() === "pending") this.waitForPromise(() => progress() === "done");
  }

  /** Interrupts go on meanwhile, and Escape ends the wait. */
  private waitForPromise(settled: () => boolean): void {
    // The extension's thread is blocked in its call to the machine, so its event loop could never settle the promise.
    if (this.peer.isServing) {
      throw new Error(
        "it called one of its own async handlers through the OS; call the function directly, and await it",
      );
    }
    this.parts.scheduler.waitForHost(() => {
      while (!settled() && this.peer.drain());
      if (settled()) return true;
      this.checkAlive();
      this.parts.escape.check();
      return false;
    });
  }

  private checkAlive(): void {
    if (Atomics.load(this.shared, Shared.Ended)) throw new Error("its thread has ended");
  }

  /** The extension may call `os` from a timer or a listener of its own. That is answered when it is safe to. */
  private noticeCalls(): void {
    const rung = Atomics.load(this.doorbell, 0);
    if (rung === this.rungAtLastLook) return;
    this.rungAtLastLook = rung;
    this.runningOs().addCallback(() => {
      while (this.peer.drain());
    });
  }
}

function isReference(value: unknown): value is HandlerReference {
  return typeof value === "object" && value !== null && "handler" in value && typeof value.handler === "number";
}

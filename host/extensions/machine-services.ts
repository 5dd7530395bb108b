import type { Os, RegisterCall, Release, VectorCall } from "../../kernel/os.ts";
import { copyRegisters, type HandlerId, type MachineServices, type ReleaseId } from "./remote-protocol.ts";

/** How the machine's thread reaches the functions that the extension has handed to `os`. */
export interface RemoteHandlers {
  run(handler: HandlerId, ...args: unknown[]): unknown;
  /** The same, for one that may change the call's registers. */
  runOn(handler: HandlerId, call: RegisterCall): unknown;
}

/** The machine's side of a remote `os`: does each call on the module's real one. */
export function machineServices(currentOs: () => Os, handlers: RemoteHandlers): MachineServices {
  const releases = new Map<ReleaseId, Release>();
  const vectorCalls: VectorCall[] = [];
  let nextId = 0;

  function hold(release: Release): ReleaseId {
    releases.set(nextId, release);
    return nextId++;
  }

  function runClaimant(handler: HandlerId, call: VectorCall): "intercept" | undefined {
    vectorCalls.push(call);
    try {
      return handlers.runOn(handler, call) === "intercept" ? "intercept" : undefined;
    } finally {
      vectorCalls.pop();
    }
  }

  return {
    plain(part, method, args) {
      const owner = part === "os" ? currentOs() : currentOs()[part];
      return Reflect.apply(Reflect.get(owner, method), owner, args);
    },
    claim: (vector, handler) => hold(currentOs().claim(vector, (call) => runClaimant(handler, call))),
    passOn(registers) {
      const call = vectorCalls.at(-1);
      if (!call) throw new Error("passOn was called after its claimant had returned");
      copyRegisters(registers, call);
      call.passOn();
      return { r: call.r, flags: call.flags };
    },
    onEvent: (event, handler) => hold(currentOs().onEvent(event, (call) => void handlers.runOn(handler, call))),
    callAfter(centiseconds, handler) {
      const id = hold(
        currentOs().callAfter(centiseconds, () => {
          releases.delete(id);
          handlers.run(handler);
        }),
      );
      return id;
    },
    callEvery: (centiseconds, handler) => hold(currentOs().callEvery(centiseconds, () => handlers.run(handler))),
    addCallback: (handler) => currentOs().addCallback(() => handlers.run(handler)),
    attachCoprocessor(number, methods) {
      const stubs = methods.map(([name, handler]) => [name, (...args: unknown[]) => handlers.run(handler, ...args)]);
      return hold(currentOs().attachCoprocessor(number, Object.fromEntries(stubs)));
    },
    release(id) {
      releases.get(id)?.();
      releases.delete(id);
    },
  };
}

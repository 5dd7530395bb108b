import { COPROCESSOR_METHODS } from "../../kernel/module-os.ts";
import type { Os, RegisterCall, Release, VectorCall } from "../../kernel/os.ts";
import { type HandlerTable, whenDone } from "./handler-table.ts";
import type { Caller } from "./peer.ts";
import {
  type CallReply,
  copyRegisters,
  type HandlerId,
  type MachineServices,
  type OsParts,
  PLAIN_METHODS,
  type ReleaseId,
} from "./remote-protocol.ts";

type PlainPart<Part extends keyof OsParts> = Pick<
  OsParts[Part],
  (typeof PLAIN_METHODS)[Part][number] & keyof OsParts[Part]
>;

/** The `os` of an extension on a thread of its own. Each call is made on the machine's thread, while this one waits. */
export function remoteOs(callMachine: Caller<MachineServices>, handlers: HandlerTable): Os {
  function forward<Part extends keyof OsParts>(part: Part): PlainPart<Part> {
    const stubs = PLAIN_METHODS[part].map((name) => [
      name,
      (...args: unknown[]) => callMachine("plain", part, name, args),
    ]);
    return Object.fromEntries(stubs);
  }

  function releaser(id: ReleaseId, ...offered: HandlerId[]): Release {
    return () => {
      callMachine("release", id);
      for (const handler of offered) handlers.remove(handler);
    };
  }

  /** The claimant gets a copy of the registers, and what it leaves in them goes back. */
  function offerClaimant(claimant: (call: VectorCall) => unknown): HandlerId {
    return handlers.add(({ r, flags }: RegisterCall) => {
      const passOn = (): void => copyRegisters(callMachine("passOn", { r, flags }), { r, flags });
      const reply = (result: unknown): CallReply => ({ r, flags, result: result === "intercept" ? result : undefined });
      return whenDone(claimant({ r, flags, passOn }), reply);
    });
  }

  function offerRoutine(routine: () => unknown, lifetime: "once" | "lasting"): HandlerId {
    const handler = handlers.add(() => {
      if (lifetime === "once") handlers.remove(handler);
      return whenDone(routine(), () => undefined);
    });
    return handler;
  }

  const plain = forward("os");

  return {
    ...plain,
    memory: forward("memory"),
    variables: forward("variables"),
    files: forward("files"),
    claim(vector, claimant) {
      const handler = offerClaimant(claimant);
      return releaser(callMachine("claim", vector, handler), handler);
    },
    onEvent(event, listener) {
      const handler = offerClaimant(listener);
      return releaser(callMachine("onEvent", event, handler), handler);
    },
    callAfter(centiseconds, routine) {
      const handler = offerRoutine(routine, "once");
      return releaser(callMachine("callAfter", centiseconds, handler), handler);
    },
    callEvery(centiseconds, routine) {
      const handler = offerRoutine(routine, "lasting");
      return releaser(callMachine("callEvery", centiseconds, handler), handler);
    },
    addCallback: (routine) => callMachine("addCallback", offerRoutine(routine, "once")),
    // The machine's scratch space is a stack, which handlers that overlap in time cannot share.
    withBuffer(size, use) {
      const address = plain.allocate(size);
      let result: ReturnType<typeof use> | undefined;
      try {
        result = use(address);
        return result instanceof Promise ? (result.finally(() => plain.free(address)) as typeof result) : result;
      } finally {
        if (!(result instanceof Promise)) plain.free(address);
      }
    },
    attachCoprocessor(number, coprocessor) {
      const methods = COPROCESSOR_METHODS.flatMap((name) => {
        const method = coprocessor[name];
        return method ? [[name, handlers.add(method.bind(coprocessor))] as const] : [];
      });
      return releaser(callMachine("attachCoprocessor", number, methods), ...methods.map(([, handler]) => handler));
    },
  };
}

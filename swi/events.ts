import { Psr } from "../arm/psr.ts";
import { badTimeInterval, OsError, systemHeapFull } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../kernel/module.ts";
import { RESULT_REGISTERS } from "../kernel/numbers/swis.ts";
import { Frame } from "../vectors/frame.ts";
import { isRoutine } from "../vectors/routine.ts";

type Parts = Pick<Kernel, "cpu" | "events" | "tickers" | "callbacks" | "processor" | "environment" | "scheduler">;

const MAX_WAITING_ROUTINES = 1000;
const ROUTINE = { routine: "address", r12: "hex" } as const;

/** Events, tickers and callbacks. */
export function eventModule(parts: Parts): ModuleDefinition {
  const { cpu, events, tickers, callbacks, processor, environment, scheduler } = parts;

  function addTicker([delay, address, r12]: Uint32Array, repeats: boolean): void {
    if ((delay | 0) <= 0) throw badTimeInterval();
    if (tickers.count >= MAX_WAITING_ROUTINES) throw systemHeapFull();
    const owner = processor.routine(address, r12);
    // The tick that is under way does not count, so that at least the whole delay passes.
    const ticks = delay + 1;
    tickers.add({ owner, period: repeats ? ticks : undefined, run: () => processor.call(owner, new Frame()) }, ticks);
  }

  /** A claimant may rely on one event not interrupting another. */
  function generateMasked([event, ...parameters]: Uint32Array): void {
    const wasMasked = cpu.cpsr & Psr.I;
    const unmask = (): void => {
      cpu.cpsr = (cpu.cpsr & ~Psr.I) | wasMasked;
    };
    cpu.cpsr |= Psr.I;
    try {
      events.generate(event, ...parameters.slice(0, RESULT_REGISTERS - 1));
      unmask();
    } catch (thrown) {
      // Anything else has given the processor to other code, with a PSR of its own.
      if (thrown instanceof OsError) unmask();
      throw thrown;
    }
  }

  return defineModule({
    title: "Events",
    help: "Events, the centisecond ticker and callbacks.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: {
      SetCallBack: {
        number: 0x1b,
        summary: "Asks for the CallBack handler to be entered on the next return to user mode, other than this call's",
        run() {
          environment.callBackWanted = true;
        },
      },
      GenerateEvent: {
        number: 0x22,
        summary: "Sends an event down EventV, if it is enabled",
        in: { event: "uint" },
        run: ({ r }) => generateMasked(r),
      },
      CallAfter: {
        number: 0x3b,
        summary: "Calls a routine once, from the timer interrupt, when the delay has passed",
        in: { centiseconds: "int", ...ROUTINE },
        run: ({ r }) => addTicker(r, false),
      },
      CallEvery: {
        number: 0x3c,
        summary: "Calls a routine from the timer interrupt every R0+1 centiseconds",
        in: { centiseconds: "int", ...ROUTINE },
        run: ({ r }) => addTicker(r, true),
      },
      RemoveTickerEvent: {
        number: 0x3d,
        summary: "Cancels an OS_CallAfter or OS_CallEvery",
        in: ROUTINE,
        run: ({ r }) => void tickers.removeAll((owner) => isRoutine(owner, r[0], r[1])),
      },
      ReadMonotonicTime: {
        number: 0x42,
        summary: "Reads the centiseconds since the machine started",
        out: { time: "uint" },
        run({ r }) {
          r[0] = scheduler.time;
        },
      },
      AddCallBack: {
        number: 0x54,
        summary: "Calls a routine, in supervisor mode, on the next return to user mode",
        in: ROUTINE,
        run({ r }) {
          if (callbacks.count >= MAX_WAITING_ROUTINES) throw systemHeapFull();
          const owner = processor.routine(r[0], r[1]);
          callbacks.add({ owner, run: () => processor.call(owner, new Frame()) });
        },
      },
      RemoveCallBack: {
        number: 0x5f,
        summary: "Cancels an OS_AddCallBack",
        in: ROUTINE,
        run: ({ r }) => void callbacks.removeAll((owner) => isRoutine(owner, r[0], r[1])),
      },
    },
    bytes: {
      13: {
        summary: "Disable an event",
        run({ r }) {
          r[1] = events.disable(r[1] & 0xff);
        },
      },
      14: {
        summary: "Enable an event",
        run({ r }) {
          r[1] = events.enable(r[1] & 0xff);
        },
      },
    },
  });
}

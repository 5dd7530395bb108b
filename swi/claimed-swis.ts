import { badParameters, badReason, systemHeapFull } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../kernel/module.ts";
import { Swi } from "../kernel/numbers/swis.ts";
import { type GuestRoutine, isRoutine } from "../vectors/routine.ts";

const enum Reason {
  Claim,
  Release,
}

/** OS_WriteI and those above it cannot be claimed. */
const CLAIMABLE_SWIS = 0x100;
const MOST_CLAIMS = 16;

/** RISC OS Select's way for a module to take over one of the kernel's SWIs. */
export function claimedSwisModule({ modules, processor }: Pick<Kernel, "modules" | "processor">): ModuleDefinition {
  /** For each SWI, newest last. */
  const claims = new Map<number, readonly GuestRoutine[]>();

  function install(number: number, routines: readonly GuestRoutine[]): void {
    const routine = routines.at(-1);
    claims.set(number, routines);
    // With the old claim gone, `modules.swi` gives the kernel's own name and summary.
    modules.claimedSwis[number] = undefined;
    if (!routine) return;
    modules.claimedSwis[number] = {
      ...modules.swi(number),
      number,
      count: 1,
      run(frame) {
        frame.r[11] = number;
        processor.call(routine, frame);
      },
    };
  }

  return defineModule({
    title: "ClaimedSWIs",
    help: "Lets modules take over the kernel's SWIs.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: {
      ClaimOSSWI: {
        number: Swi.OS_ClaimOSSWI,
        summary: "Gives one of the kernel's SWIs to a routine, or takes it back",
        in: { reason: "uint", swi: "hex", routine: "address", r12: "hex" },
        reasons: { [Reason.Claim]: { summary: "Claim" }, [Reason.Release]: { summary: "Release" } },
        run({ r: [reason, number, address, r12] }) {
          if (reason > Reason.Release) throw badReason();
          if (number >= CLAIMABLE_SWIS || number === Swi.OS_ClaimOSSWI) throw badParameters();
          const others = (claims.get(number) ?? []).filter((claim) => !isRoutine(claim, address, r12));
          if (reason === Reason.Release) return install(number, others);
          if (others.length >= MOST_CLAIMS) throw systemHeapFull();
          install(number, [...others, processor.routine(address, r12)]);
        },
      },
    },
  });
}

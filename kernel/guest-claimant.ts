import { Vector } from "../vectors/numbers.ts";
import type { GuestRoutine } from "../vectors/routine.ts";
import type { Claimant } from "../vectors/vectors.ts";
import { OsError } from "./errors.ts";
import type { Processor } from "./processor.ts";
import type { Workspace } from "./workspace.ts";

/** On these, V is a parameter or means nothing. On the rest it marks an error. */
const WITHOUT_ERRORS: ReadonlySet<number> = new Set([
  Vector.ErrorV,
  Vector.IrqV,
  Vector.EventV,
  Vector.KeyV,
  Vector.InsV,
  Vector.RemV,
  Vector.CnpV,
  Vector.MouseV,
  Vector.TickerV,
]);

/** Interrupts call these too, or change what they read, so they are always called with interrupts masked. */
const MASKED_VECTORS: ReadonlySet<number> = new Set([
  Vector.EventV,
  Vector.InsV,
  Vector.RemV,
  Vector.CnpV,
  Vector.MouseV,
]);

/** A claimant that is guest code. Errors are thrown on one side of it, and marked by V on the other. */
export function guestClaimant(
  vector: number,
  routine: GuestRoutine,
  processor: Processor,
  workspace: Workspace,
): Claimant {
  const returnsErrors = !WITHOUT_ERRORS.has(vector);
  return {
    owner: routine,
    call(frame, passOn) {
      const runRest = (): void => {
        try {
          passOn();
        } catch (thrown) {
          if (!(thrown instanceof OsError)) throw thrown;
          frame.r[0] = workspace.errorBlock(thrown);
          frame.flags.v = true;
        }
      };
      const intercepted = processor.callClaimant(routine, frame, runRest, MASKED_VECTORS.has(vector));
      if (!returnsErrors) return intercepted;
      if (intercepted && frame.flags.v) throw workspace.errorAt(frame.r[0]);
      frame.flags.v = false;
      return intercepted;
    },
  };
}

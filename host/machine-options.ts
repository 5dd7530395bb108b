import type { DebuggingOptions } from "../apps/debugger/options.ts";
import type { CpuModelName } from "../arm/models.ts";

/** What the command line's options say about a machine. It can be sent to a worker thread. */
export interface MachineOptions extends DebuggingOptions {
  /** Extensions (.ts, .js) and relocatable modules (,ffa), by their host paths. */
  readonly modules?: readonly string[];
  readonly cpu?: CpuModelName | "a64";
  /** The width at which every program runs, whatever it declares. */
  readonly bits?: 26 | 32;
  /** Bytes of application space. */
  readonly memory?: number;
  /** The host folder that is `HostFS:$`. Without one, the machine has only its RAM disc. */
  readonly directory?: string;
  readonly readOnly?: boolean;
  /** The most that the host folder, and the RAM disc, may hold. */
  readonly hostCapacity?: number;
  readonly ramDiscSize?: number;
  readonly clock?: "real" | "virtual";
  readonly jit?: boolean;
  /** The most WebAssembly modules that it may have, when it shares its process: see memory-mappings.ts. */
  readonly wasmModules?: number;
  /** Whether something will stop the machine in time, so that a desktop may wait for ever. */
  readonly timeLimited?: boolean;
  /** Where the screen is saved, as a PNG, when the machine stops. */
  readonly screenshot?: string;
  /** Whether the final registers and counts are logged when the machine stops. */
  readonly registers?: boolean;
}

import type { Display } from "../../kernel/display.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { WorkMeter } from "../work-meter.ts";
import { vduBytes } from "./bytes.ts";
import { drawingSwis } from "./drawing-swis.ts";
import type { Driver } from "./driver.ts";
import { modeSwis } from "./mode-swis.ts";
import { connectDisplay, startingMode } from "./outlets/index.ts";
import { restoreStartingScreen } from "./restore.ts";
import { Screen } from "./screen.ts";
import type { ScreenMemory } from "./screen-memory.ts";
import { type VduParts, VduSystem } from "./system.ts";
import { VduVariables } from "./variables.ts";
import { type ScreenView, viewOf } from "./view.ts";
import { vduWords } from "./words.ts";

/** The driver as the console sees it. */
export type Vdu = Pick<Driver, "write" | "writeText" | "attach"> & { readonly queued: number };

export interface VduFamily {
  readonly modules: ModuleDefinition<undefined>[];
  readonly vdu: Vdu;
  readonly view: ScreenView;
  /** For the screen's dynamic area. */
  readonly memory: Pick<ScreenMemory, "size" | "inUse" | "setSize">;
  /** Undoes what programs have done to the screen, so that the next one starts as on a fresh machine. */
  restoreStartingScreen(): void;
  /** For the families that draw: sprites, fonts and colour matching. */
  readonly system: VduSystem;
}

export function createVdu(parts: VduParts, display: Display): VduFamily {
  const meter = new WorkMeter(parts.scheduler);
  const screen = new Screen(parts.ram.bytes, parts.addressSpace, startingMode(display), meter);
  const system = new VduSystem(parts, screen, meter);
  const variables = new VduVariables(system);
  const outlet = connectDisplay(system, display);
  parts.scheduler.onFlush(() => outlet.flush());

  const module = defineModule({
    title: "VDUDriver",
    help: "Text, graphics, screen modes and the palette",
    swiBase: 0,
    swiPrefix: "OS",
    init() {
      system.alwaysShadow = false;
      return undefined;
    },
    final: () => outlet.close(),
    swis: { ...drawingSwis(system, variables), ...modeSwis(system) },
    bytes: vduBytes(system, variables),
    words: vduWords(system),
  });
  return {
    modules: [module],
    vdu: system.driver,
    view: viewOf(screen),
    memory: screen.memory,
    restoreStartingScreen: () => restoreStartingScreen(system),
    system,
  };
}

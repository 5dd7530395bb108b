import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { changeDynamicArea } from "./commands.ts";
import { dynamicAreaSwis } from "./dynamic-area-swis.ts";
import type { DynamicAreas } from "./dynamic-areas.ts";
import { memoryMapSwis } from "./memory-map-swis.ts";

export function memoryModule(
  parts: Pick<Kernel, "memory" | "ram" | "mmu" | "addressSpace" | "modules" | "workspace" | "processor">,
  areas: DynamicAreas,
): ModuleDefinition {
  return defineModule({
    title: "Memory",
    help: "The memory map and dynamic areas.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: { ...memoryMapSwis(parts), ...dynamicAreaSwis(parts, areas) },
    commands: { ChangeDynamicArea: changeDynamicArea },
  });
}

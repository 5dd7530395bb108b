import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { conversionSwis } from "./convert.ts";
import { crcSwi } from "./crc.ts";
import { heapSortSwis } from "./heap-sort.ts";
import { swiNameSwis } from "./swi-names.ts";

export function createConversions(kernel: Pick<Kernel, "memory" | "modules" | "processor" | "scheduler">): {
  modules: ModuleDefinition[];
} {
  const conversions = defineModule({
    title: "Conversions",
    help: "Turns numbers, times and SWI numbers into text and back; sorts; and makes checksums.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: { ...conversionSwis(), ...swiNameSwis(kernel.modules), ...heapSortSwis(kernel), CRC: crcSwi(kernel) },
  });
  return { modules: [conversions] };
}

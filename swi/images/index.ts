import type { Kernel } from "../../kernel/kernel.ts";
import type { ModuleDefinition } from "../../kernel/module.ts";
import { WorkMeter } from "../work-meter.ts";
import { compressJpegModule } from "./compress-jpeg.ts";
import { imageFileConvertModule } from "./image-file-convert.ts";

/** The modules that work on image files. */
export function imageModules(kernel: Pick<Kernel, "processor" | "workspace" | "scheduler">): ModuleDefinition[] {
  return [imageFileConvertModule(kernel), compressJpegModule(new WorkMeter(kernel.scheduler))];
}

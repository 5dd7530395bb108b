import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Archives } from "./archives.ts";
import { UNZIP_SWIS } from "./unzip-swis.ts";
import { ZIP_SWIS } from "./zip-swis.ts";

/** RISC OS Select's module for making and reading zip archives. */
export function zipperModule({ environment }: Pick<Kernel, "environment">): ModuleDefinition<Archives> {
  const archives = new Archives();
  environment.onExit(() => archives.endProgram());
  return defineModule<Archives>({
    title: "Zipper",
    help: "Makes and reads zip archives.",
    swiBase: 0x559c0,
    init: () => archives,
    final: () => archives.clear(),
    swis: { ...UNZIP_SWIS, ...ZIP_SWIS },
  });
}

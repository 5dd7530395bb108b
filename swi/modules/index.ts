import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { byReason } from "../../kernel/reasons.ts";
import { Frame } from "../../vectors/frame.ts";
import { moduleCommands } from "./commands.ts";
import { unknownModuleReason } from "./errors.ts";
import { ModuleManager } from "./module-manager.ts";
import { moduleReasons } from "./os-module.ts";

/** OS_Module, service calls and the *RM commands. */
export function modulesModule(kernel: Kernel): ModuleDefinition {
  const manager = new ModuleManager(kernel);
  return defineModule({
    title: "Modules",
    help: "Loads, lists and kills relocatable modules.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: {
      Module: {
        number: 0x1e,
        summary: "Manages modules and the RMA",
        in: { reason: "uint" },
        unsupported: "Reason 17, which is for expansion cards",
        ...byReason(moduleReasons(kernel, manager), unknownModuleReason),
      },
      ServiceCall: {
        number: 0x30,
        summary: "Offers a service call to each module; R1 comes back as zero if one claims it",
        in: { service: [1, "hex"] },
        out: { service: [1, "hex"] },
        run({ r }) {
          const frame = Frame.of(...r);
          kernel.modules.service(frame);
          r.set(frame.r);
        },
      },
    },
    commands: moduleCommands(kernel, manager),
  });
}

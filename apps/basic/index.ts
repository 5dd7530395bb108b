import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Application } from "./application.ts";
import { SYNTAX, USAGE } from "./command-line.ts";
import type { BasicHost } from "./host.ts";
import { VERSION } from "./prompt/help.ts";
import type { KernelParts } from "./runtime/runtime.ts";

export { basicResources } from "./messages-file.ts";

export function createBasic(
  kernel: KernelParts,
  displayName: BasicHost["displayName"],
  onAssembled?: BasicHost["onAssembled"],
): { modules: ModuleDefinition[] } {
  let application: Application | undefined;
  const module = defineModule({
    title: "BASIC",
    version: VERSION,
    help: "BBC BASIC V, with its ARM assembler",
    commands: {
      BASIC: {
        help: `Starts BBC BASIC. HELP explains its keywords, and QUIT leaves it.\n${USAGE}`,
        syntax: SYNTAX,
        run({ args }) {
          application ??= new Application(kernel, { displayName, onAssembled });
          application.start(args);
        },
      },
    },
  });
  return { modules: [module] };
}

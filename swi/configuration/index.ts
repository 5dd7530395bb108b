import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import type { Cmos } from "./cmos.ts";
import { configurationCommands } from "./commands.ts";

export function configurationModule(
  parts: Pick<Kernel, "modules" | "workspace">,
  cmos: Cmos,
): ModuleDefinition<undefined> {
  return defineModule({
    title: "Configuration",
    help: "Reads and writes the CMOS RAM.",
    swiPrefix: "OS",
    bytes: {
      161: {
        summary: "Read the CMOS RAM",
        run({ r }) {
          r[2] = cmos.read(r[1]);
        },
      },
      162: { summary: "Write the CMOS RAM", run: ({ r }) => cmos.write(r[1], r[2] & 0xff) },
    },
    commands: configurationCommands(parts, cmos),
  });
}

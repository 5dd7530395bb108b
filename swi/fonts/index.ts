import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import type { VduSystem } from "../vdu/system.ts";
import { FONT_SWIS } from "./font-swis.ts";
import { type Font, SIZE_UNITS_PER_POINT } from "./font-table.ts";
import { FontManager } from "./manager.ts";
import { STRING_SWIS } from "./string-swis.ts";
import { VduSequences } from "./vdu-sequences.ts";

function listLine(handle: string, name: string, size: string, resolution: string, usage: string): string {
  return `${handle.padStart(4)} ${name.padEnd(22)} ${size.padEnd(20)} ${resolution.padEnd(10)} ${usage.padStart(3)}\n`;
}

function describe({ handle, face, xSize, ySize, xResolution, yResolution, usage }: Font): string {
  const points = (xSize === ySize ? [xSize] : [xSize, ySize]).map((size) => size / SIZE_UNITS_PER_POINT).join("x");
  return listLine(`${handle}.`, face.name, `${points} point`, `${xResolution}x${yResolution}`, String(usage));
}

export function createFonts(vdu: VduSystem): { modules: ModuleDefinition<FontManager>[] } {
  const module = defineModule<FontManager>({
    title: "FontManager",
    version: "3.07",
    help: "Anti-aliased outline fonts",
    swiBase: 0x40080,
    swiPrefix: "Font",
    init({ os }) {
      const manager = new FontManager(vdu, os);
      vdu.driver.fonts = new VduSequences(manager);
      return manager;
    },
    swis: { ...FONT_SWIS, ...STRING_SWIS },
    services: { [Service.ModeChange]: ({ state }) => state.suitMode() },
    commands: {
      FontCat: {
        help: "Lists the fonts that there are.",
        syntax: "*FontCat",
        maxArgs: 1,
        run: ({ os, state }) => os.print(state.table.faces.map(({ name }) => `${name}\n`).join("")),
      },
      FontList: {
        help: "Lists the fonts that have handles.",
        syntax: "*FontList",
        maxArgs: 0,
        run({ os, state }) {
          const heading =
            listLine("", "Name", "Size", "Dots/inch", "Use") + listLine("", "----", "----", "---------", "---");
          os.print(heading + [...state.table.fonts.values()].map(describe).join(""));
        },
      },
    },
  });
  return { modules: [module] };
}

import { callVector } from "../../kernel/call-vector.ts";
import { defineModule, type ModuleDefinition, type SwiDefinition } from "../../kernel/module.ts";
import { Vector } from "../../vectors/numbers.ts";
import type { VduSystem } from "../vdu/system.ts";
import { CALLS, type ColourCall } from "./calls.ts";
import { FontColours } from "./font-colours.ts";
import { Palettes } from "./palettes.ts";
import { Tables } from "./tables.ts";

/** ColourV has the SWI's offset in this register. */
const OFFSET_REGISTER = 8;
const RESULTS = [0, 1, 2, 3, 4, 5, 6, 7];

export function createColourTrans(vdu: VduSystem): { modules: ModuleDefinition<undefined>[] } {
  const { vectors } = vdu.parts;
  const byOffset = new Map(Object.values(CALLS).map((call) => [call.number, call]));
  const vectored = (call: ColourCall): SwiDefinition<undefined> => ({
    ...call,
    run(swi) {
      const r = swi.r.with(OFFSET_REGISTER, call.number);
      callVector(vectors, Vector.ColourV, { r, flags: swi.flags }, RESULTS);
      swi.r.set(r.subarray(0, RESULTS.length));
    },
  });
  const module = defineModule({
    title: "ColourTrans",
    version: "1.25",
    help: "Finds the colours that a mode has for those that a program wants",
    swiBase: 0x40740,
    init({ os }) {
      const palettes = new Palettes(vdu, os);
      const parts = { palettes, tables: new Tables(palettes), fontColours: new FontColours(palettes) };
      vectors.setDefault(Vector.ColourV, ({ r }) => byOffset.get(r[OFFSET_REGISTER])?.run(r, parts));
      return undefined;
    },
    swis: Object.fromEntries(Object.entries(CALLS).map(([name, call]) => [name, vectored(call)])),
  });
  return { modules: [module] };
}

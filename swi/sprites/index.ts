import { callVector } from "../../kernel/call-vector.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import type { Os } from "../../kernel/os.ts";
import { Vector } from "../../vectors/numbers.ts";
import type { DynamicArea } from "../memory/dynamic-areas.ts";
import { Ground } from "../vdu/colour-choice.ts";
import type { VduSprites } from "../vdu/driver.ts";
import { ACTION_MASK, Action } from "../vdu/graphics/ink.ts";
import { effectOf, PlotEffect } from "../vdu/graphics/plot.ts";
import type { VduSystem } from "../vdu/system.ts";
import { AREA_REASONS } from "./area-reasons.ts";
import { SPRITE_COMMANDS } from "./commands.ts";
import { EDIT_REASONS } from "./edit-reasons.ts";
import { badSpriteReason } from "./errors.ts";
import { FILE_REASONS } from "./file-reasons.ts";
import { PLOT_REASONS } from "./plot-reasons.ts";
import { type SpriteReasons, SpriteRequest, SpriteSystem } from "./request.ts";

const REASONS: SpriteReasons = { ...AREA_REASONS, ...FILE_REASONS, ...EDIT_REASONS, ...PLOT_REASONS };
const REASON_MASK = 0xff;
const MAX_R0 = SpriteOp.ByAddress | REASON_MASK;
/** Roughly the instructions that it takes to find and check a sprite. */
const CALL_WORK = 200;
const RESULTS = [0, 1, 2, 3, 4, 5, 6, 7];

/** VDU 23,27 and PLOT 232 to 239, which work on system sprites and raise no errors. */
function vduSprites(sprites: SpriteSystem, os: Os): VduSprites {
  return {
    command([action, number]) {
      const reason = [SpriteOp.Select, SpriteOp.Get].at(action);
      if (reason) os.swi("XOS_SpriteOp", reason, 0, String(number), 0);
    },
    plot(code) {
      const effect = effectOf(code);
      if (effect === PlotEffect.Move) return;
      const { action } = sprites.vdu.driver.destination.graphics.colours[Ground.Fore];
      const reason = effect === PlotEffect.Background ? SpriteOp.PlotMask : SpriteOp.Put;
      const plotAction = effect === PlotEffect.Inverse ? Action.Invert : action & ACTION_MASK;
      os.swi("XOS_SpriteOp", reason, 0, sprites.chosen, 0, 0, plotAction);
    },
    chosenSize() {
      const r = os.swi("XOS_SpriteOp", SpriteOp.ReadInfo, 0, sprites.chosen);
      return r.flags.v ? [0, 0] : [r[3], r[4]];
    },
  };
}

export function createSprites(vdu: VduSystem): { modules: ModuleDefinition<undefined>[]; area: DynamicArea } {
  const sprites = new SpriteSystem(vdu);
  const { vectors } = vdu.parts;
  const module = defineModule({
    title: "SpriteExtend",
    version: "0.99",
    help: "Sprite areas, files, plotting and editing",
    swiBase: 0,
    swiPrefix: "OS",
    init({ os }) {
      vdu.driver.sprites = vduSprites(sprites, os);
      vectors.setDefault(Vector.SpriteV, ({ r }) => {
        const reason = r[0] <= MAX_R0 && REASONS[r[0] & REASON_MASK];
        if (!reason) throw badSpriteReason();
        reason.run(new SpriteRequest(sprites, { r, os }));
        vdu.driver.finishOperation(CALL_WORK);
      });
      return undefined;
    },
    swis: {
      SpriteOp: {
        number: 0x2e,
        summary: "Works on sprites. Add 256 to the reason for the area at R1, or 512 if R2 is also an address",
        in: { reason: "hex", area: "address", sprite: "address" },
        reasons: REASONS,
        unsupported: "Reason 53, grey-scaled plotting, which RISC OS 3.6 also dropped",
        run: (call) => callVector(vectors, Vector.SpriteV, call, RESULTS),
      },
    },
  });
  const commands = defineModule({
    title: "SpriteUtils",
    version: "1.10",
    help: "Commands for the system sprite area",
    commands: SPRITE_COMMANDS,
  });
  return { modules: [module, commands], area: sprites.systemArea };
}

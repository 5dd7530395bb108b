import type { Point } from "../geometry.ts";
import { Ground } from "../vdu/colour-choice.ts";
import { CHARACTER_SIZE } from "../vdu/modes.ts";
import { paintGlyph } from "../vdu/text/graphics-text.ts";
import { glyphIn } from "../vdu/text/system-font.ts";
import { replanned } from "./edit.ts";
import { SAVE_AREA_SIZE, TO_MASK, TO_SPRITE } from "./output.ts";
import { type Brush, imageBrush, maskBrush, paintScaled, paintTransformed, scaledBox, UNSCALED } from "./paint.ts";
import { setPointerShape } from "./pointer-shape.ts";
import type { SpriteReason, SpriteReasons, SpriteRequest } from "./request.ts";
import type { Sprite } from "./sprite.ts";
import { transformationOf } from "./transformation.ts";
import { givenTranslation, naturalTranslation } from "./translation.ts";

type BrushMaker = (request: SpriteRequest, sprite: Sprite) => Brush;

// R5 is the action.
const plain: BrushMaker = (request, sprite) =>
  imageBrush(request.graphics, sprite, request.r[5], naturalTranslation(request, sprite));
const translated: BrushMaker = (request, sprite) =>
  imageBrush(request.graphics, sprite, request.r[5], givenTranslation(request, sprite));
const silhouette: BrushMaker = ({ graphics }, sprite) => maskBrush(graphics, sprite);

const atCursor = ({ graphics }: SpriteRequest): Point => graphics.cursor;
const atR3 = ({ graphics, r }: SpriteRequest): Point => graphics.toPixels(r[3], r[4]);

function put(summary: string, place: typeof atR3, makeBrush: BrushMaker): SpriteReason {
  return {
    summary,
    run(request) {
      const { sprite, graphics } = request;
      paintScaled(graphics, sprite, place(request), UNSCALED, makeBrush(request, sprite));
    },
  };
}

function putScaled(summary: string, makeBrush: BrushMaker): SpriteReason {
  return {
    summary,
    run(request) {
      const { sprite, graphics, scale = UNSCALED } = request;
      paintScaled(graphics, sprite, atR3(request), scale, makeBrush(request, sprite));
    },
  };
}

function putTransformed(summary: string, makeBrush: BrushMaker): SpriteReason {
  return {
    summary,
    run(request) {
      const { sprite, graphics } = request;
      const { source, matrix } = transformationOf(request, sprite);
      paintTransformed(graphics, source, matrix, makeBrush(request, sprite));
    },
  };
}

function paintCharacter(request: SpriteRequest): void {
  const { graphics, r, sprites, scale = UNSCALED } = request;
  const cell = scaledBox(atR3(request), CHARACTER_SIZE, CHARACTER_SIZE, scale);
  paintGlyph(graphics, glyphIn(sprites.vdu.screen.font, r[1] & 0xff), cell, graphics.ink(Ground.Fore));
}

function switchOutput(summary: string, toMask: boolean): SpriteReason {
  return {
    summary,
    run(request) {
      const { r, sprites } = request;
      const { context } = sprites.output;
      if (r[2] === 0) sprites.output.toScreen(r[3]);
      else {
        // The driver draws text in whole bytes.
        const { sprite } = request;
        if (sprite.firstBit !== 0) request.edit(replanned(sprite, { firstBit: 0 }));
        sprites.output.toSprite(request.area, request.address, toMask, r[3]);
      }
      r.set(context);
    },
  };
}

/** The reasons that draw sprites, and draw on them. */
export const PLOT_REASONS: SpriteReasons = {
  28: put("Plots a sprite at the graphics cursor", atCursor, plain),
  34: put("Plots a sprite at (R3, R4)", atR3, plain),
  36: { summary: "Makes a sprite the pointer's shape", run: setPointerShape },
  48: put("Plots a sprite's mask at the graphics cursor", atCursor, silhouette),
  49: put("Plots a sprite's mask at (R3, R4)", atR3, silhouette),
  50: putScaled("Plots a sprite's mask, scaled", silhouette),
  51: { summary: "Plots a character of the system font, scaled", run: paintCharacter },
  52: putScaled("Plots a sprite, scaled and with its colours translated", translated),
  55: putTransformed("Plots a sprite's mask, transformed", silhouette),
  56: putTransformed("Plots a sprite, transformed and with its colours translated", translated),
  [TO_SPRITE]: switchOutput("Sends VDU output to a sprite, or to the screen", false),
  [TO_MASK]: switchOutput("Sends VDU output to a sprite's mask, or to the screen", true),
  62: {
    summary: "Reads the size of a save area",
    run({ r }) {
      r[3] = SAVE_AREA_SIZE;
    },
  },
};

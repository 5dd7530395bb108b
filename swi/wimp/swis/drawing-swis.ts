import type { Call, ReasonTable } from "../../../kernel/module.ts";
import { SpriteOp } from "../../../kernel/numbers/sprite-op.ts";
import { byReason } from "../../../kernel/reasons.ts";
import { readSignedWords, writeWords } from "../../../kernel/words.ts";
import { noSuchSprite } from "../../sprites/errors.ts";
import { Depth } from "../../vdu/depth.ts";
import { blockIn, isPointer, LONGEST_NAME, textAt } from "../blocks.ts";
import { COLOURS_BY_DEPTH, PALETTE_SIZE } from "../drawing/palette.ts";
import { Ink, LINE_HEIGHT } from "../drawing/screen.ts";
import { SpriteSource } from "../drawing/sprite-pool.ts";
import { badParameter } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { BLOCK, type WimpSwis } from "./table.ts";

const BACKGROUND_BIT = 0x80;
const ACTION_SHIFT = 4;
/** "TRUE" in R2 asks for eight bits each of red, green and blue, where the Archimedes had four. */
const TRUE_WORD = 0x45555254;
const LOW_NIBBLES = 0x0f0f0f00;
/** How far a line's middle is above its baseline, in OS units. */
const BASELINE_DROP = LINE_HEIGHT / 4;

const enum TextFlag {
  SystemFontPosition = 1 << 30,
  RightJustified = 1 << 31,
}

/** The Wimp's colours work outside the desktop too, where it has not been following the mode. */
function ready(wimp: Wimp): Wimp {
  if (!wimp.session.isActive) wimp.screen.measure();
  return wimp;
}

const fromTopNibbles = (entry: number): number => ((entry & ~LOW_NIBBLES) | ((entry >>> 4) & LOW_NIBBLES)) >>> 0;

function readPixTrans({ r, os: { memory }, state }: Call<Wimp>): void {
  const { pool, spritePainter } = ready(state);
  const source = r[0] < SpriteOp.ByName ? SpriteSource.SystemArea : r[1];
  const found =
    r[0] >= SpriteOp.ByAddress ? { area: r[1], address: r[2] } : pool.find(textAt(memory, r[2], LONGEST_NAME), source);
  if (!found) throw noSuchSprite();
  const sprite = spritePainter.describe(found);
  if (r[6] !== 0) writeWords(memory, r[6], sprite.scale);
  if (r[7] !== 0 && sprite.depth <= Depth.Colours16) {
    memory.writeBytes(r[7], spritePainter.translation(sprite, "plain", false));
  }
}

const TEXT_REASONS: ReasonTable<Wimp> = {
  0: {
    summary: "Sets the foreground (R1) and background (R2), as palette entries",
    run({ r, state }) {
      const { palette, typefaces } = ready(state);
      typefaces.textOpColours = { foreground: palette.nearestColour(r[1]), background: palette.nearestColour(r[2]) };
    },
  },
  1: {
    summary: "Gives the width of the string at R1, or of its first R2 characters",
    run({ r, os, state }) {
      r[0] = ready(state).typefaces.desktop.width(textAt(os.memory, r[1]).slice(0, r[2] || undefined));
    },
  },
  2: {
    summary: "Paints the string at R1, at (R4, R5)",
    run({ r, os, state }) {
      const { desktop, textOpColours } = ready(state).typefaces;
      const text = textAt(os.memory, r[1]);
      const x = (r[4] | 0) - (r[0] & TextFlag.RightJustified ? desktop.width(text) : 0);
      const y = (r[5] | 0) + (r[0] & TextFlag.SystemFontPosition ? LINE_HEIGHT / 2 - BASELINE_DROP / 2 : BASELINE_DROP);
      desktop.paint(text, { x, y }, textOpColours);
    },
  },
};

export const DRAWING_SWIS: WimpSwis = {
  SetMode: {
    number: 35,
    summary: "Changes the desktop's screen mode",
    in: { mode: "uint" },
    run: ({ r, state: { session } }) => session.setMode(session.modeAt(r[0])),
  },
  SetPalette: {
    number: 36,
    summary: "Sets the 16 Wimp colours, the border and the pointer's three",
    in: BLOCK,
    run({ r, os, state }) {
      const given = Array.from(readSignedWords(os.memory, blockIn(r), PALETTE_SIZE), (entry) => (entry & ~0xff) >>> 0);
      state.session.setPalette(r[2] === TRUE_WORD ? given : given.map(fromTopNibbles));
    },
  },
  ReadPalette: {
    number: 37,
    summary: "Reads those 20 colours, with the GCOL of each Wimp colour in its low byte",
    in: BLOCK,
    run({ r, os, state }) {
      const { palette } = ready(state);
      const entries = palette.read();
      writeWords(os.memory, blockIn(r), r[2] === TRUE_WORD ? entries : entries.map((entry) => entry & ~LOW_NIBBLES));
    },
  },
  SetColour: {
    number: 38,
    summary: "Sets the graphics colour to a Wimp colour. Bits 4 to 6 are the action, and bit 7 is for the background",
    in: { colour: "hex" },
    run({ r, state }) {
      ready(state).screen.setColour(
        r[0] & 15,
        ((r[0] >> ACTION_SHIFT) & 7) | (r[0] & BACKGROUND_BIT ? Ink.Background : 0),
      );
    },
  },
  SpriteOp: {
    number: 41,
    summary: "Does an OS_SpriteOp on the Wimp's pool, with the sprite given by name",
    in: { reason: "uint", name: [2, "address"] },
    run: ({ r, state }) => state.pool.operate(r),
  },
  BaseOfSprites: {
    number: 42,
    summary: "Gives the areas of the standard sprites and of those that have been added",
    out: { rom: "address", ram: "address" },
    run: ({ state }) => state.pool.areas,
  },
  ReadPixTrans: {
    number: 45,
    summary: "Gives the scale factors and the colour table with which the Wimp would plot a sprite",
    in: { kind: "hex", area: "address", sprite: "address", scale: [6, "address"], table: "address" },
    run: readPixTrans,
  },
  TextColour: {
    number: 48,
    summary: "Sets the text colour to a Wimp colour. Bit 7 is for the background",
    in: { colour: "hex" },
    run: ({ r, state }) =>
      ready(state).screen.setColour(r[0] & 15, Ink.Text | (r[0] & BACKGROUND_BIT ? Ink.Background : 0)),
  },
  SetFontColours: {
    number: 51,
    summary: "Sets the font manager's colours from two Wimp colours",
    in: { background: [1, "uint"], foreground: "uint" },
    run: ({ r, state }) => state.typefaces.setFontColours({ background: r[1], foreground: r[2] }),
  },
  SetColourMapping: {
    number: 56,
    summary: "Sets the Wimp colours of the pixels of 2, 4 and 16 colour sprites; -1 is the standard, and 0 no change",
    in: { palette: [1, "address"], twoColours: "address", fourColours: "address", sixteenColours: "address" },
    unsupported: "A palette of its own in R1",
    run({ r, os, state: { spritePainter } }) {
      if (isPointer(r[1])) throw badParameter("Wimp_SetColourMapping cannot use a palette other than the Wimp's.");
      spritePainter.mappings = COLOURS_BY_DEPTH.map((standard, depth) => {
        const table = r[2 + depth];
        if (isPointer(table)) return [...os.memory.readBytes(table, standard.length)];
        return table === 0 ? spritePainter.mappings[depth] : standard;
      });
    },
  },
  TextOp: {
    number: 57,
    summary: "Measures and paints text in the desktop's font",
    in: { reason: "hex" },
    ...byReason(TEXT_REASONS, () => badParameter(), 0xff),
  },
};

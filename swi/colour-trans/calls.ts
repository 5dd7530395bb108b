import type { RegisterList, SwiDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { SetColourFlag } from "../vdu/colour-choice.ts";
import { Depth } from "../vdu/depth.ts";
import { ACTION_MASK } from "../vdu/graphics/ink.ts";
import { gcolToPixel, pixelToGcol } from "../vdu/palette.ts";
import type { FontColours } from "./font-colours.ts";
import { cmykToRgb, hsvToRgb, rgbToCmyk, rgbToHsv, UNDEFINED_HUE } from "./models.ts";
import type { Palettes } from "./palettes.ts";
import { TableFlag, type Tables } from "./tables.ts";
import { readPalette, writePalette } from "./whole-palettes.ts";

interface Parts {
  readonly palettes: Palettes;
  readonly tables: Tables;
  readonly fontColours: FontColours;
}

/** A SWI as ColourV's owner does it. */
export interface ColourCall extends Omit<SwiDefinition<undefined>, "run"> {
  readonly number: number;
  run(r: Uint32Array, parts: Parts): void;
}

type Match = "nearest" | "furthest";

const LIKENESS = { nearest: "most", furthest: "least" };
const FIXED_POINT_ONE = 0x10000;

/** In R3 of the calls that set a colour. */
const enum SetFlag {
  Background = 0x80,
  Text = 0x200,
}

const TABLE_INPUTS: RegisterList = {
  sourceModeOrArea: "int",
  sourcePaletteOrSprite: "int",
  mode: "int",
  palette: "int",
  table: "address",
  flags: "hex",
};
const FONT_INPUTS: RegisterList = { font: "uint", background: "hex", foreground: "hex", maxOffset: "uint" };
const FONT_OUTPUTS: RegisterList = { background: [1, "uint"], foreground: "uint", offset: "int" };
const PALETTE_INPUTS: RegisterList = {
  modeOrArea: "int",
  paletteOrSprite: "int",
  buffer: "address",
  size: "uint",
  flags: "hex",
};

function setColour({ os }: Palettes, pixel: number, flags: number, action: number): void {
  const kind = flags & SetFlag.Text ? SetColourFlag.Text : action & ACTION_MASK;
  os.swi("OS_SetColour", kind | (flags & SetFlag.Background ? SetColourFlag.Background : 0), pixel);
}

function returning(number: number, match: Match, form: "GCOL" | "colour number", forMode = false): ColourCall {
  return {
    number,
    summary: `Gives the ${form} that is ${LIKENESS[match]} like a colour${forMode ? ", in any mode" : ""}`,
    in: forMode ? { colour: "hex", mode: "int", palette: "int" } : { colour: "hex" },
    out: { result: "uint" },
    run(r, { palettes }) {
      const matcher = forMode ? palettes.matcher(r[1], r[2]) : palettes.matcher();
      const pixel = matcher[match](r[0]);
      r[0] = form === "GCOL" ? matcher.gcolOf(pixel) : pixel;
    },
  };
}

function setting(number: number, match: Match, what: "graphics" | "text"): ColourCall {
  return {
    number,
    summary: `Sets the ${what} colour that is ${LIKENESS[match]} like a colour`,
    in: { colour: "hex", flags: [3, "hex"], action: "uint" },
    out: { gcol: "uint" },
    run(r, { palettes }) {
      const matcher = palettes.matcher();
      const pixel = matcher[match](r[0]);
      setColour(palettes, pixel, (r[3] & SetFlag.Background) | (what === "text" ? SetFlag.Text : 0), r[4]);
      r[0] = matcher.gcolOf(pixel);
      if (what === "graphics") r.set([matcher.log2Bpp, r[3] & SetFlag.Background], 2);
    },
  };
}

/** Each letter of `from` is a register. */
function converting(number: number, from: string, to: string, convert: (values: number[]) => number[]): ColourCall {
  return {
    number,
    summary: `Converts ${from} to ${to}, in 16.16 fixed point`,
    run(r) {
      const values = Array.from(r.subarray(0, from.length), (value) => (value | 0) / FIXED_POINT_ONE);
      r.set(convert(values).map((value) => (value === UNDEFINED_HUE ? value : Math.round(value * FIXED_POINT_ONE))));
    },
  };
}

export const CALLS: Readonly<Record<string, ColourCall>> = {
  SelectTable: {
    number: 0,
    summary: "Makes the table that translates one mode's or sprite's pixels to another mode's",
    in: TABLE_INPUTS,
    run: (r, { tables }) => tables.generate(r, tables.flagsOfOlderCall(r)),
  },
  SelectGCOLTable: {
    number: 1,
    summary: "Makes such a table of GCOLs",
    in: TABLE_INPUTS,
    run: (r, { tables }) => tables.generate(r, tables.flagsOfOlderCall(r) | TableFlag.GcolFormat),
  },
  ReturnGCOL: returning(2, "nearest", "GCOL"),
  SetGCOL: setting(3, "nearest", "graphics"),
  ReturnColourNumber: returning(4, "nearest", "colour number"),
  ReturnGCOLForMode: returning(5, "nearest", "GCOL", true),
  ReturnColourNumberForMode: returning(6, "nearest", "colour number", true),
  ReturnOppGCOL: returning(7, "furthest", "GCOL"),
  SetOppGCOL: setting(8, "furthest", "graphics"),
  ReturnOppColourNumber: returning(9, "furthest", "colour number"),
  ReturnOppGCOLForMode: returning(10, "furthest", "GCOL", true),
  ReturnOppColourNumberForMode: returning(11, "furthest", "colour number", true),
  GCOLToColourNumber: {
    number: 12,
    summary: "Converts a GCOL to a pixel value, for 256 colours",
    in: { gcol: "uint" },
    out: { pixel: "uint" },
    run: (r) => r.set([gcolToPixel(r[0])]),
  },
  ColourNumberToGCOL: {
    number: 13,
    summary: "Converts a pixel value to a GCOL, for 256 colours",
    in: { pixel: "uint" },
    out: { gcol: "uint" },
    run: (r) => r.set([pixelToGcol(r[0])]),
  },
  ReturnFontColours: {
    number: 14,
    summary: "Finds the best range of colours for anti-aliasing",
    in: FONT_INPUTS,
    out: FONT_OUTPUTS,
    run: (r, { fontColours }) => r.set(fontColours.choose(r[1], r[2], r[3]), 1),
  },
  SetFontColours: {
    number: 15,
    summary: "Finds that range, and gives it to the font manager",
    in: FONT_INPUTS,
    out: FONT_OUTPUTS,
    run(r, { fontColours, palettes }) {
      r.set(fontColours.choose(r[1], r[2], r[3]), 1);
      palettes.os.swi("Font_SetFontColours", r[0], r[1], r[2], r[3]);
    },
  },
  InvalidateCache: {
    number: 16,
    summary: "Announces that the palette has changed. There is no cache, so matches are never stale",
    run: (_, { palettes }) => void palettes.vdu.parts.modules.announce(0, Service.InvalidateCache),
  },
  ConvertRGBToHSV: converting(24, "RGB", "HSV", rgbToHsv),
  ConvertHSVToRGB: converting(25, "HSV", "RGB", hsvToRgb),
  ConvertRGBToCMYK: converting(26, "RGB", "CMYK", rgbToCmyk),
  ConvertCMYKToRGB: converting(27, "CMYK", "RGB", cmykToRgb),
  ReadPalette: {
    number: 28,
    summary: "Reads a mode's or a sprite's palette, or with no buffer its size",
    in: PALETTE_INPUTS,
    run: (r, { palettes }) => readPalette(palettes, r),
  },
  WritePalette: {
    number: 29,
    summary: "Writes the screen's (-1) or a sprite's palette",
    in: PALETTE_INPUTS,
    run: (r, { palettes }) => writePalette(palettes, r),
  },
  SetColour: {
    number: 30,
    summary: "Sets the graphics or text colour to a GCOL",
    in: { gcol: "uint", flags: [3, "hex"], action: "uint" },
    run(r, { palettes }) {
      const { log2Bpp } = palettes.vdu.driver.destination.mode;
      setColour(palettes, log2Bpp === Depth.Colours256 ? gcolToPixel(r[0]) : r[0], r[3], r[4]);
    },
  },
  SetTextColour: setting(33, "nearest", "text"),
  SetOppTextColour: setting(34, "furthest", "text"),
  GenerateTable: {
    number: 35,
    summary: "Does what ColourTrans_SelectTable does, but always heeds the flags",
    in: TABLE_INPUTS,
    run: (r, { tables }) => tables.generate(r, r[5]),
  },
};

import { bufferOverflow } from "../../kernel/errors.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import type { ModuleDefinition, RegisterList, SwiCall, SwiDefinition } from "../../kernel/module.ts";
import { signExtend } from "../sign-extend.ts";
import { MAX_FONT_OFFSET, TRUE_COLOURS } from "./colour-tables.ts";
import { badThresholds, divisionByZero, reservedFields } from "./errors.ts";
import { CACHE_SIZE } from "./font-table.ts";
import type { FontManager } from "./manager.ts";
import { decodeMenu, MenuFlag, makeMenu } from "./menu.ts";
import { checkedColours, type FontColours } from "./shades.ts";

export type FontSwis = NonNullable<ModuleDefinition<FontManager>["swis"]>;

const VERSION = 307;
/** "FULL", in R3 of Font_ReadDefn. */
const FULL_IDENTIFIER = 0x4c4c5546;
const END_OF_THRESHOLDS = 0xff;
const NO_MORE_FONTS = -1;
/** The size of Font_ListFonts's buffer, when it has no flags. */
const OLD_NAME_SIZE = 40;

/** Above the counter in R2 of Font_ListFonts. */
const enum ListFlag {
  CounterMask = 0xffff,
  Identifier = 1 << 16,
  LocalName = 1 << 17,
  EndWithReturn = 1 << 18,
}

const STYLE: RegisterList = { font: "uint", background: "uint", foreground: "uint", offset: "int" };

const coloursIn = (r: Uint32Array): FontColours => ({ background: r[1], foreground: r[2], offset: r[3] | 0 });

/** Older callers give only the top four bits of each primary, which are repeated below. */
const fromFourBits = (entry: number): number => (entry & 0xf0f0f000) | ((entry & 0xf0f0f000) >>> 4);

function readStyle(
  number: number,
  which: "style" | "future",
  as: "numbers" | "palette entries",
): SwiDefinition<FontManager> {
  return {
    number,
    summary: `Reads the font and colours ${which === "style" ? "in force" : "after the string last measured"}, as ${as}`,
    out: STYLE,
    run({ r, state }) {
      const style = state[which];
      if (as === "numbers") r.set([style.font, style.background, style.foreground, style.offset]);
      else r.set([style.font, ...state.shades.pair(style), Math.abs(style.offset)]);
    },
  };
}

function listFonts({ r, os, state }: SwiCall<FontManager>): void {
  const flags = r[2] & ~ListFlag.CounterMask;
  if (flags & ~(ListFlag.Identifier | ListFlag.LocalName | ListFlag.EndWithReturn)) throw reservedFields();
  const name = state.table.faces[r[2] & ListFlag.CounterMask]?.name;
  if (name === undefined) {
    r[2] = NO_MORE_FONTS;
    return;
  }
  const text = bytesOf(`${name}${flags === 0 || flags & ListFlag.EndWithReturn ? "\r" : "\0"}`);
  const give = (buffer: number, size: number): number => {
    if (buffer !== 0 && size < text.length) throw bufferOverflow();
    if (buffer !== 0) os.memory.writeBytes(buffer, text);
    return text.length;
  };
  if (flags === 0) give(r[1], OLD_NAME_SIZE);
  if (flags & ListFlag.Identifier) r[3] = give(r[1], r[3]);
  if (flags & ListFlag.LocalName) r[5] = give(r[4], r[5]);
  r[2]++;
}

/** The calls that find fonts, and choose them and their colours. */
export const FONT_SWIS: FontSwis = {
  CacheAddr: {
    number: 0,
    summary: "Reads the font manager's version, and the size and use of its cache",
    out: { version: "uint", size: [2, "uint"], used: "uint" },
    run: ({ state }) => ({ version: VERSION, size: CACHE_SIZE, used: state.table.cacheUsed }),
  },
  FindFont: {
    summary: "Finds a font by name and size, in sixteenths of a point, and makes it current",
    in: { name: [1, "string"], width: "uint", height: "uint", xResolution: "int", yResolution: "int" },
    out: { font: "uint", xResolution: [4, "uint"], yResolution: "uint" },
    run({ r, os, state }) {
      const identifier = os.memory.readString(r[1]);
      const font = state.find({ identifier, xSize: r[2], ySize: r[3], xResolution: r[4] | 0, yResolution: r[5] | 0 });
      return { font: font.handle, xResolution: font.xResolution, yResolution: font.yResolution };
    },
  },
  LoseFont: {
    summary: "Gives up one use of a font",
    in: { font: "uint" },
    run: ({ r, state }) => state.table.lose(r[0]),
  },
  ReadDefn: {
    summary: "Reads a font's name into a buffer, and its size, resolution and use",
    in: { font: "uint", buffer: "address" },
    out: { width: [2, "uint"], height: "uint", xResolution: "uint", yResolution: "uint", age: "uint", usage: "uint" },
    run({ r, os, state }) {
      const font = state.font(r[0]);
      const name = r[3] === FULL_IDENTIFIER ? `\\F${font.face.name}\\ELatin1` : font.face.name;
      if (r[1] === 0) r[2] = name.length + 1;
      else {
        os.memory.writeBytes(r[1], bytesOf(`${name}${r[3] === FULL_IDENTIFIER ? "\0" : "\r"}`));
        r.set([font.xSize, font.ySize, font.xResolution, font.yResolution, 0, font.usage], 2);
      }
    },
  },
  ConverttoOS: {
    number: 8,
    summary: "Converts millipoints to OS units, rounding down to a pixel",
    in: { x: [1, "int"], y: "int" },
    out: { x: [1, "int"], y: "int" },
    run({ r, state: { scale, vdu } }) {
      const { xEig, yEig } = vdu.driver.destination.mode;
      r[1] = (Math.floor((r[1] | 0) / scale.x) >> xEig) << xEig;
      r[2] = (Math.floor((r[2] | 0) / scale.y) >> yEig) << yEig;
    },
  },
  Converttopoints: {
    summary: "Converts OS units to millipoints",
    in: { x: [1, "int"], y: "int" },
    out: { x: [1, "int"], y: "int" },
    run: ({ r, state: { scale } }) => r.set([Math.imul(r[1], scale.x), Math.imul(r[2], scale.y)], 1),
  },
  SetFont: {
    summary: "Makes a font current",
    in: { font: "uint" },
    run: ({ r, state }) => state.restyle({ font: state.font(r[0]).handle }),
  },
  CurrentFont: readStyle(11, "style", "numbers"),
  FutureFont: readStyle(12, "future", "numbers"),
  ReadScaleFactor: {
    number: 15,
    summary: "Reads the millipoints in an OS unit",
    out: { x: [1, "uint"], y: "uint" },
    run: ({ state }) => ({ ...state.scale }),
  },
  SetScaleFactor: {
    summary: "Sets the millipoints in an OS unit",
    in: { x: [1, "uint"], y: "uint" },
    run({ r, state }) {
      if (r[1] === 0 || r[2] === 0) throw divisionByZero();
      state.scale = { x: r[1], y: r[2] };
    },
  },
  ListFonts: {
    summary:
      "Reads the name of each font in turn. The counter starts at 0, and becomes -1 at the end. Bit 19 makes a menu",
    in: { buffer: [1, "address"], counter: "hex", size: "int" },
    out: { counter: [2, "int"] },
    unsupported: "Lists of encodings",
    run: (call) => (call.r[2] & MenuFlag.Menu ? makeMenu(call) : listFonts(call)),
  },
  SetFontColours: {
    summary: "Chooses a font (unless 0) and the range of colours to paint in",
    in: STYLE,
    run: ({ r, state }) =>
      state.restyle({ font: r[0] ? state.font(r[0]).handle : state.style.font, ...checkedColours(coloursIn(r)) }),
  },
  SetPalette: {
    summary: "Chooses a range of colours, and makes it shade from one palette entry to another",
    in: { background: [1, "uint"], foreground: "uint", offset: "int", from: "hex", to: "hex", magic: "hex" },
    run({ r, state }) {
      const widen = (entry: number): number => (r[6] === TRUE_COLOURS ? entry : fromFourBits(entry));
      state.setPalette(coloursIn(r), widen(r[4]), widen(r[5]));
    },
  },
  ReadThresholds: {
    summary: "Reads the colour offset, and the levels at which each shade begins",
    in: { buffer: [1, "address"] },
    run({ r, os, state: { style, shades } }) {
      os.memory.writeBytes(r[1], [style.offset, ...shades.thresholds(style.offset), END_OF_THRESHOLDS]);
    },
  },
  SetThresholds: {
    summary: "Sets the colour offset, and the levels at which each shade begins",
    in: { buffer: [1, "address"] },
    run({ r, os, state }) {
      const offset = signExtend(os.memory.readByte(r[1]), 8);
      if (Math.abs(offset) > MAX_FONT_OFFSET) throw badThresholds();
      state.shades.setThresholds([...os.memory.readBytes(r[1] + 1, Math.abs(offset) + 1)]);
      state.restyle({ offset });
    },
  },
  ReadColourTable: {
    number: 24,
    summary: "Reads the pixel value for each of the 16 levels of anti-aliasing",
    in: { buffer: [1, "address"] },
    run({ r, os, state: { style, shades } }) {
      const [background] = shades.pixels(style);
      const pixels = shades.byLevel(style).map((pixel) => pixel ?? background);
      os.memory.writeBytes(r[1], pixels);
    },
  },
  SetFontMax: {
    number: 27,
    summary: "Records the cache's limits, which have no effect",
    run({ r, state }) {
      state.limits = [...r.subarray(0, state.limits.length)];
    },
  },
  ReadFontMax: { summary: "Reads the cache's limits", run: ({ r, state }) => r.set([...state.limits, 0, 0]) },
  DecodeMenu: {
    number: 32,
    summary: "Turns a selection from Font_ListFonts's menu into a font's identifier",
    in: { flags: "hex", menu: "address", selection: "address", buffer: "address", size: "uint" },
    out: { size: [4, "uint"] },
    run: decodeMenu,
  },
  CurrentRGB: readStyle(35, "style", "palette entries"),
  FutureRGB: readStyle(36, "future", "palette entries"),
};

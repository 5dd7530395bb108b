import { badSyntax } from "../../kernel/errors.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import { Vdu, VduVariable } from "../../kernel/numbers/vdu.ts";
import type { Os } from "../../kernel/os.ts";
import { modeSelector } from "../vdu/mode-specifiers.ts";
import { PALETTE_SIZE, PaletteType, WIMP_COLOURS } from "./drawing/palette.ts";
import { badPaletteFile, slotTooSmall } from "./errors.ts";
import type { Mode } from "./tasks/session.ts";
import type { Wimp } from "./wimp.ts";

const SLOT_SYNTAX = "*WimpSlot [[-min] <size>[K|M]] [[-max] <size>[K|M]] [[-next] <size>[K|M]]";
const MODE_SYNTAX = "*WimpMode <number> | X<width> Y<height> C<colours> [EX<n>] [EY<n>]";
const SLOT_KEYWORDS = ["min", "max", "next"];
const UNITS: Readonly<Record<string, number>> = { "": 1, k: 1024, m: 1024 * 1024 };
const DEPTHS: Readonly<Record<string, number>> = { 2: 0, 4: 1, 16: 2, 256: 3, "32K": 4, "32T": 4, "16M": 5 };
const PALETTE_RECORD_SIZE = 6;

// OS_ReadUnsigned's base and checks.
const DECIMAL = 10;
const WHOLE_WORD = 1 << 31;
const BYTE_ONLY = 1 << 30;

/** The least, the most and the next size. A size with no keyword is the first that has not been given. */
function slotSizes(os: Os, args: string): (number | undefined)[] {
  const sizes: (number | undefined)[] = SLOT_KEYWORDS.map(() => undefined);
  const words = args.split(/ +/).filter(Boolean);
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const keyword = word.startsWith("-") ? word.slice(1).toLowerCase() : undefined;
    const slot = keyword ? SLOT_KEYWORDS.findIndex((name) => name.startsWith(keyword)) : sizes.indexOf(undefined);
    const [, digits, unit] = /^(.+?)([km]?)b?$/i.exec((keyword ? words.shift() : word) ?? "") ?? [];
    if (slot < 0 || !digits) throw badSyntax(SLOT_SYNTAX);
    sizes[slot] = os.swi("OS_ReadUnsigned", DECIMAL | WHOLE_WORD, digits)[2] * UNITS[unit.toLowerCase()];
  }
  return sizes;
}

function modeIn(os: Os, args: string): Mode {
  if (/^[\d&]/.test(args)) return os.swi("OS_ReadUnsigned", DECIMAL | BYTE_ONLY, args)[2];
  const fields = new Map(
    [...args.toUpperCase().matchAll(/(EX|EY|[XYCGF])(\d+[KTM]?)/g)].map(([, name, value]) => [name, value]),
  );
  const [width, height] = [Number(fields.get("X")), Number(fields.get("Y"))];
  const depth = DEPTHS[fields.get("C") ?? fields.get("G") ?? ""];
  if (!width || !height || depth === undefined) throw badSyntax(MODE_SYNTAX);
  const variable = (name: string, number: VduVariable): number[] =>
    fields.has(name) ? [number, Number(fields.get(name))] : [];
  const variables = [...variable("EX", VduVariable.XEigFactor), ...variable("EY", VduVariable.YEigFactor)];
  return modeSelector(width, height, depth, variables);
}

/** The border comes after the sixteen colours, and then the pointer's colours 1 to 3. */
function paletteIndex(type: number, colour: number): number {
  if (type === PaletteType.Border) return WIMP_COLOURS;
  return type === PaletteType.Pointer ? WIMP_COLOURS + colour : colour;
}

/** A palette file is a list of VDU 19 sequences. */
function paletteIn(file: Uint8Array, old: readonly number[]): number[] {
  const entries = [...old];
  if (file.length === 0 || file.length % PALETTE_RECORD_SIZE !== 0) throw badPaletteFile();
  for (let start = 0; start < file.length; start += PALETTE_RECORD_SIZE) {
    const [code, colour, type, red, green, blue] = file.subarray(start);
    const index = paletteIndex(type, colour);
    if (code !== Vdu.Palette || index >= PALETTE_SIZE) throw badPaletteFile();
    entries[index] = ((blue << 24) | (green << 16) | (red << 8)) >>> 0;
  }
  return entries;
}

export const WIMP_COMMANDS: Readonly<Record<string, CommandDefinition<Wimp>>> = {
  IconSprites: {
    help: "*IconSprites adds a file's sprites to the Wimp's pool. It prefers a file whose name has 22 added, if that suits the mode.",
    syntax: "*IconSprites <filename>",
    minArgs: 1,
    maxArgs: 1,
    run({ args, os, state: { pool, screen, session, iconBar } }) {
      const name = args.trim().replaceAll('"', "");
      const better = name + pool.suffix(screen);
      pool.merge(os.files.exists(better) ? better : name);
      if (session.isActive) iconBar.arrange();
    },
  },
  WimpKillSprite: {
    help: "*WimpKillSprite takes a sprite out of the Wimp's pool.",
    syntax: "*WimpKillSprite <spritename>",
    minArgs: 1,
    maxArgs: 1,
    run: ({ args, os }) => void os.swi("Wimp_SpriteOp", SpriteOp.Delete, 0, args.trim()),
  },
  WimpMode: {
    help: "*WimpMode changes to a screen mode, with the Wimp's palette, and makes it the desktop's.",
    syntax: MODE_SYNTAX,
    minArgs: 1,
    run: ({ args, os, state }) => state.session.setMode(modeIn(os, args.trim())),
  },
  WimpPalette: {
    help: "*WimpPalette sets the Wimp's colours from a palette file.",
    syntax: "*WimpPalette <filename>",
    minArgs: 1,
    maxArgs: 1,
    run: ({ args, os, state: { session, palette } }) =>
      session.setPalette(paletteIn(os.files.read(args.trim()), palette.entries)),
  },
  WimpSlot: {
    help:
      "*WimpSlot grows the application space to at least -min, or shrinks it to at most -max. -next is the size " +
      "that the next task starts with.",
    syntax: SLOT_SYNTAX,
    minArgs: 1,
    run({ args, os, state }) {
      const [least = 0, most = Infinity, next = -1] = slotSizes(os, args);
      const { size, capacity } = state.tasks.current.space;
      if (least > capacity) throw slotTooSmall(least);
      state.lifecycle.setSlots(Math.max(least, most === Infinity ? size : Math.min(most, capacity)), next);
    },
  },
  WimpTask: {
    help: "*WimpTask runs a command as a new task.",
    syntax: "*WimpTask <command>",
    minArgs: 1,
    run: ({ args, state }) => state.starter.startFromCommand(args),
  },
};

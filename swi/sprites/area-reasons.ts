import { bytesOf } from "../../kernel/guest-memory.ts";
import { boxThrough, type Point } from "../geometry.ts";
import { isSelector, specifiedMode } from "../vdu/mode-specifiers.ts";
import { spriteModeWord } from "../vdu/modes.ts";
import { Control } from "./area.ts";
import { alreadyExists, badSpriteFile, noRoomToCreate, noSuchSprite, notEnoughRoom } from "./errors.ts";
import { grab } from "./grab.ts";
import { NO_PALETTE, screenPalette } from "./palettes.ts";
import type { SpriteReasons, SpriteRequest } from "./request.ts";
import { graphicsMode, Header, NewSprite, nameField, normalName } from "./sprite.ts";

/** One that is grabbed again keeps its place, so that the others keep their addresses if its size is the same. */
function getSprite(request: SpriteRequest, corner: Point, oppositeCorner: Point): void {
  const { area, graphics, r, sprites } = request;
  const name = request.nameIn(2);
  const palette = r[3] ? screenPalette(sprites.vdu, graphics.mode) : NO_PALETTE;
  const checkRoom = request.roomCheckFor(name, noRoomToCreate);
  const bytes = grab(graphics, boxThrough(corner, oppositeCorner), { name, palette }, checkRoom);
  const old = area.find(name);
  if (old !== undefined) area.replace(old, bytes);
  const address = old ?? area.add(bytes, name);
  sprites.output.follow(area);
  if (request.inSystemArea) sprites.chosen = name;
  else r[2] = address;
}

function create(request: SpriteRequest): void {
  const { area, r, os, sprites } = request;
  const name = request.nameIn(2);
  const selected = isSelector(r[6]) ? specifiedMode(os.memory, r[6]) : undefined;
  const modeWord = selected ? spriteModeWord(selected) : r[6];
  const palette = r[3] ? screenPalette(sprites.vdu, graphicsMode(modeWord)) : NO_PALETTE;
  const plan = { name, modeWord, width: r[4], height: r[5], palette, hasMask: false, firstBit: 0 };
  area.add(new NewSprite(plan, request.roomCheckFor(name, noRoomToCreate)).bytes, name);
  sprites.output.follow(area);
}

function copy(request: SpriteRequest): void {
  const { area, address, os } = request;
  const name = request.nameIn(3);
  const existing = area.find(name);
  if (existing === address) return;
  if (existing !== undefined) throw alreadyExists();
  const size = area.sizeAt(address);
  if (size < Header.Palette || size & 3) throw badSpriteFile();
  area.roomCheck(undefined, notEnoughRoom)(size);
  const bytes = os.memory.readBytes(address, size);
  bytes.set(nameField(name), Header.Name);
  area.add(bytes, name);
}

/** The reasons that deal with areas and whole sprites. */
export const AREA_REASONS: SpriteReasons = {
  8: {
    summary: "Reads an area's control block",
    run({ area, r }) {
      const words = [Control.Size, Control.Count, Control.First, Control.Free].map((field) => area.control(field));
      r.set(words, 2);
    },
  },
  9: {
    summary: "Empties an area",
    run({ area, sprites }) {
      sprites.output.protect(area);
      area.clear();
    },
  },
  13: {
    summary: "Reads the name of the sprite numbered R4, from 1",
    run({ area, os, r }) {
      const address = area.addresses()[r[4] - 1];
      if (address === undefined) throw noSuchSprite();
      const name = area.nameAt(address).slice(0, Math.max(r[3] - 1, 0));
      if (r[3] > 0) os.memory.writeBytes(r[2], bytesOf(`${name}\0`));
      r[3] = name.length;
    },
  },
  14: {
    summary: "Makes a sprite of the rectangle between the last two points visited",
    run: (request) => getSprite(request, request.graphics.old, request.graphics.cursor),
  },
  15: { summary: "Creates a blank sprite", run: create },
  16: {
    summary: "Makes a sprite of a rectangle of the screen",
    run(request) {
      const { graphics, r } = request;
      getSprite(request, graphics.toPixels(r[4], r[5]), graphics.toPixels(r[6], r[7]));
    },
  },
  17: { summary: "Checks that an area is well formed", run: ({ area }) => area.verify() },
  24: {
    summary: "Chooses a system sprite for PLOT, or finds the address of any other",
    run({ area, address, inSystemArea, r, sprites }) {
      if (inSystemArea) sprites.chosen = normalName(area.nameAt(address));
      else r[2] = address;
    },
  },
  25: {
    summary: "Deletes a sprite",
    run({ area, address, sprites }) {
      sprites.output.protect(area, address);
      area.remove(address);
      sprites.output.follow(area);
    },
  },
  26: {
    summary: "Renames a sprite",
    run(request) {
      const { area, address, os, sprites } = request;
      const name = request.nameIn(3);
      if ((area.find(name) ?? address) !== address) throw alreadyExists();
      os.memory.writeBytes(address + Header.Name, nameField(name));
      sprites.output.follow(area, { from: address, to: name });
    },
  },
  27: { summary: "Copies a sprite", run: copy },
};

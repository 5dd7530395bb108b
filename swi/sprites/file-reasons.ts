import { ObjectType } from "../../fs/file-info.ts";
import { MEGABYTE } from "../../kernel/memory-map.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import { Action } from "../vdu/graphics/ink.ts";
import { PaletteType } from "../vdu/palette.ts";
import { Control, FILE_OFFSET } from "./area.ts";
import { badSpriteFile, noRoomToMerge, notEnoughRoom } from "./errors.ts";
import { fileOfSprite, spritesInFile } from "./file-format.ts";
import { grab } from "./grab.ts";
import { imageBrush, paintScaled, UNSCALED } from "./paint.ts";
import { NO_PALETTE, screenPalette } from "./palettes.ts";
import type { SpriteReasons, SpriteRequest } from "./request.ts";
import { nameInHeader, Sprite } from "./sprite.ts";
import { hostStore } from "./store.ts";

const SCREEN_SPRITE_NAME = "screendump";
const MAX_FILE_SIZE = 64 * MEGABYTE;

/** The file that R2 names. One that is too large for `room` is refused before it is read. */
function readFile({ os, r }: SpriteRequest, room = MAX_FILE_SIZE): Uint8Array {
  const [kind, , , , length] = os.swi("OS_File", OsFile.ReadInfoNoPath, r[2]);
  if (kind === ObjectType.File && length > room) throw notEnoughRoom();
  return os.files.read(os.memory.readString(r[2]));
}

function writeFile({ os, r }: SpriteRequest, contents: Uint8Array): void {
  os.files.write(os.memory.readString(r[2]), contents, FileType.Sprite);
}

function screenSave(request: SpriteRequest): void {
  const { graphics, r, sprites } = request;
  const palette = r[3] ? screenPalette(sprites.vdu, graphics.mode) : NO_PALETTE;
  const sprite = grab(graphics, graphics.window, { name: SCREEN_SPRITE_NAME, palette }, () => {});
  writeFile(request, fileOfSprite(sprite));
}

function screenLoad(request: SpriteRequest): void {
  const { vdu } = request.sprites;
  const [bytes] = spritesInFile(readFile(request));
  if (!bytes) throw badSpriteFile();
  const sprite = new Sprite(hostStore(bytes));
  // A damaged sprite is refused while the screen is still as it was.
  if (sprite.extent > bytes.length) throw badSpriteFile();
  const { number } = sprite.mode;
  if (number !== undefined && number !== vdu.driver.destination.mode.number) vdu.selectMode(number);
  const { graphics } = request;
  if (vdu.driver.onScreen && sprite.mode.log2Bpp === graphics.mode.log2Bpp) {
    for (const type of [PaletteType.First, PaletteType.Second]) {
      const entries = sprite.colours(type === PaletteType.Second) ?? [];
      for (const [colour, entry] of entries.entries()) vdu.palette.write(colour, type, entry);
    }
  }
  const corner = { x: graphics.window.x0, y: graphics.window.y0 };
  paintScaled(graphics, sprite, corner, UNSCALED, imageBrush(graphics, sprite, Action.Store));
}

function load(request: SpriteRequest): void {
  const { area, sprites } = request;
  sprites.output.protect(area);
  const file = readFile(request, area.control(Control.Size) - FILE_OFFSET);
  // A damaged file is refused while the area is still as it was.
  spritesInFile(file);
  area.load(file);
}

function merge(request: SpriteRequest): void {
  const { area, sprites } = request;
  for (const bytes of spritesInFile(readFile(request))) {
    const name = nameInHeader(bytes);
    request.roomCheckFor(name, noRoomToMerge)(bytes.length);
    area.add(bytes, name);
    sprites.output.follow(area);
    sprites.vdu.meter.spend();
  }
}

/** The reasons that read and write sprite files. */
export const FILE_REASONS: SpriteReasons = {
  2: { summary: "Saves the graphics window as a sprite file", run: screenSave },
  3: { summary: "Plots a file's first sprite, in its own mode and palette", run: screenLoad },
  10: { summary: "Loads a sprite file into an area", run: load },
  11: { summary: "Adds the sprites in a file to an area", run: merge },
  12: { summary: "Saves an area", run: (request) => writeFile(request, request.area.contents) },
};

import { OsError } from "../../kernel/errors.ts";

export const notGraphics = (): OsError => new OsError(0x81, "Not a graphics mode");
export const noRoomToCreate = (): OsError => new OsError(0x82, "Not enough memory to create sprite");
export const notEnoughRoom = (): OsError => new OsError(0x85, "Not enough memory in sprite area");
export const noSuchSprite = (): OsError => new OsError(0x86, "Sprite doesn't exist");
export const badSpriteFile = (): OsError => new OsError(0x700, "Bad sprite file");
export const noRoomToMerge = (): OsError => new OsError(0x701, "Not enough memory to add sprite");
export const badSpritePointer = (): OsError => new OsError(0x702, "Bad 2nd ptr");
export const invalidRowOrColumn = (): OsError => new OsError(0x703, "Invalid row or column");
export const invalidHeight = (): OsError => new OsError(0x704, "Invalid height");
export const invalidWidth = (): OsError => new OsError(0x705, "Invalid width");
export const noRoomToInsert = (): OsError => new OsError(0x706, "Not enough memory to insert row or column");
export const alreadyExists = (): OsError => new OsError(0x707, "Sprite already exists");
export const invalidSpriteMode = (): OsError => new OsError(0x708, "Invalid sprite mode");
export const badSpriteReason = (): OsError => new OsError(0x709, "Bad sprite reason code");
export const needsTable = (): OsError =>
  new OsError(0x70b, "SpriteExtend: Bad colour translation table", {
    detail: "The sprite's depth is not the screen's, so R7 must point to a table from ColourTrans_SelectTable.",
  });
export const cannotAppend = (): OsError => new OsError(0x70e, "SpriteExtend: Can't append sprite");
export const cannotSwitchInTeletext = (): OsError => new OsError(0x70f, "Can't switch output in teletext mode");
export const invalidSaveArea = (): OsError => new OsError(0x710, "Invalid save area");
export const isCurrentDestination = (): OsError => new OsError(0x711, "Sprite is current destination");
export const reservedFlags = (): OsError => new OsError(0x712, "SpriteExtend: Attempt to set reserved flags");
export const sourceOutsideSprite = (): OsError =>
  new OsError(0x713, "SpriteExtend: Source rectangle not inside sprite");
export const emptySource = (): OsError => new OsError(0x714, "SpriteExtend: Source rectangle area zero");
export const notLinear = (): OsError => new OsError(0x715, "SpriteExtend can only do linear transformations");
export const noPaletteAtThisDepth = (): OsError =>
  new OsError(0x718, "Mask or Palette operations not supported in this display depth");
export const divisionByZero = (): OsError => new OsError(0x169, "SpriteExtend: Division by zero");

import { bytesOf, textOf } from "../../kernel/guest-memory.ts";
import { type Bitmap, type BitmapLayout, lineLengthFor } from "../vdu/bitmap.ts";
import { Depth } from "../vdu/depth.ts";
import { ModeFlag, type ScreenMode, spriteMode } from "../vdu/modes.ts";
import { defaultPalette, extendRegisters, MAX_PALETTE_LENGTH, REGISTER_COUNT } from "../vdu/palette.ts";
import { badSpriteFile, invalidHeight, invalidSpriteMode, invalidWidth } from "./errors.ts";
import { hostStore, type SpriteStore } from "./store.ts";

/** Offsets in a sprite's header. */
export const enum Header {
  Size = 0,
  Name = 4,
  LastWord = 16,
  LastRow = 20,
  FirstBit = 24,
  LastBit = 28,
  Image = 32,
  Mask = 36,
  Mode = 40,
  Palette = 44,
}

export const NAME_LENGTH = 12;
/** A palette has both flash states of each colour. */
export const PALETTE_ENTRY_SIZE = 8;
const MAX_WORDS = 32768;
const MAX_ROWS = 32768;

/** Names are cut to twelve characters, and kept in lower case. */
export function normalName(name: string): string {
  return name
    .replace(/[\0- ].*/s, "")
    .slice(0, NAME_LENGTH)
    .replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}

/** The name in a header, as it is stored. */
export function nameInHeader(header: Uint8Array): string {
  return textOf(header.subarray(Header.Name, Header.Name + NAME_LENGTH)).replace(/\0.*/s, "");
}

export const nameField = (name: string): Uint8Array => bytesOf(name.padEnd(NAME_LENGTH, "\0"));

export function graphicsMode(modeWord: number): ScreenMode {
  const mode = spriteMode(modeWord);
  if (!mode || mode.flags & ModeFlag.NonGraphic) throw invalidSpriteMode();
  return mode;
}

/** A sprite with a mode number has a mask as deep as its image; one with a sprite type has a bit for each pixel. */
function maskLayout(mode: ScreenMode, image: BitmapLayout): BitmapLayout {
  if (mode.number !== undefined) return image;
  const { width, height } = image;
  return { width, height, lineLength: lineLengthFor(width), log2Bpp: Depth.Colours2, log2Bpc: Depth.Colours2 };
}

/** What makes a sprite, apart from its pixels. */
export interface SpritePlan {
  readonly name: string;
  readonly modeWord: number;
  readonly width: number;
  readonly height: number;
  readonly palette: Uint8Array;
  readonly hasMask: boolean;
  /** How many bits are unused at the left of each row. */
  readonly firstBit: number;
}

/** A sprite's header, checked, and the way to its pixels. */
export class Sprite implements SpritePlan {
  readonly modeWord: number;
  readonly mode: ScreenMode;
  readonly width: number;
  readonly height: number;
  readonly firstBit: number;
  readonly imageOffset: number;
  readonly maskOffset: number;
  private readonly layout: BitmapLayout;
  private readonly header: Uint8Array;

  constructor(private readonly store: SpriteStore) {
    this.header = store.read(0, Header.Palette);
    const words = new Uint32Array(this.header.buffer);
    const field = (offset: Header): number => words[offset / 4];
    this.modeWord = field(Header.Mode);
    this.mode = graphicsMode(this.modeWord);
    const { log2Bpp, log2Bpc } = this.mode;
    this.firstBit = field(Header.FirstBit);
    this.height = field(Header.LastRow) + 1;
    this.width = Math.floor((field(Header.LastWord) * 32 + field(Header.LastBit) + 1 - this.firstBit) / (1 << log2Bpc));
    this.imageOffset = field(Header.Image);
    this.maskOffset = field(Header.Mask);
    const badBits = this.firstBit > 31 || field(Header.LastBit) > 31 || this.firstBit % (1 << log2Bpc) !== 0;
    if (badBits || field(Header.LastWord) >= MAX_WORDS || this.width < 1) throw invalidWidth();
    if (this.height > MAX_ROWS) throw invalidHeight();
    if (Math.min(this.imageOffset, this.maskOffset) < Header.Palette || (this.imageOffset | this.maskOffset) & 3) {
      throw badSpriteFile();
    }
    const lineLength = (field(Header.LastWord) + 1) * 4;
    this.layout = { width: this.width, height: this.height, lineLength, log2Bpp, log2Bpc, firstBit: this.firstBit };
  }

  get name(): string {
    return nameInHeader(this.header);
  }

  get hasMask(): boolean {
    return this.maskOffset !== this.imageOffset;
  }

  private get maskLayout(): BitmapLayout {
    return maskLayout(this.mode, this.layout);
  }

  /** Where its pixels end. */
  get extent(): number {
    const end = (offset: number, { lineLength, height }: BitmapLayout): number => offset + lineLength * height;
    return Math.max(end(this.imageOffset, this.layout), this.hasMask ? end(this.maskOffset, this.maskLayout) : 0);
  }

  get palette(): Uint8Array {
    const entries = Math.floor((Math.min(this.imageOffset, this.maskOffset) - Header.Palette) / PALETTE_ENTRY_SIZE);
    return this.store.read(Header.Palette, Math.min(entries, MAX_PALETTE_LENGTH) * PALETTE_ENTRY_SIZE);
  }

  get plan(): SpritePlan {
    const { name, modeWord, width, height, palette, hasMask, firstBit } = this;
    return { name, modeWord, width, height, palette, hasMask, firstBit };
  }

  /** The palette entry of each pixel value, if the sprite has a palette. */
  colours(second = false): number[] | undefined {
    const words = new Uint32Array(this.palette.buffer);
    const entries = words.filter((_, index) => index % 2 === Number(second));
    if (entries.length === 0) return undefined;
    const { log2Bpp } = this.mode;
    const holdsRegisters = entries.length >= REGISTER_COUNT && entries.length < MAX_PALETTE_LENGTH;
    if (log2Bpp === Depth.Colours256 && holdsRegisters) return extendRegisters(entries);
    return defaultPalette(log2Bpp).map((usual, pixel) => entries[pixel] ?? usual);
  }

  image(write = false): Bitmap {
    return this.store.bitmap(this.imageOffset, this.layout, write);
  }

  mask(write = false): Bitmap | undefined {
    return this.hasMask ? this.store.bitmap(this.maskOffset, this.maskLayout, write) : undefined;
  }
}

/** Is told a sprite's size before any memory is taken for it, and throws if that is too much. */
export type RoomCheck = (size: number) => void;

/** A sprite being made in the host's memory. Its image starts as colour 0, and its mask as solid. */
export class NewSprite {
  readonly bytes: Uint8Array;
  readonly image: Bitmap;
  readonly mask: Bitmap | undefined;

  constructor(plan: SpritePlan, checkRoom: RoomCheck) {
    const { width, height, firstBit, palette } = plan;
    const mode = graphicsMode(plan.modeWord);
    const bits = firstBit + width * (1 << mode.log2Bpc);
    if (!(width >= 1 && bits <= MAX_WORDS * 32)) throw invalidWidth();
    if (!(height >= 1 && height <= MAX_ROWS)) throw invalidHeight();
    const layout = { ...mode, width, height, lineLength: lineLengthFor(bits) };
    const image = Header.Palette + palette.length;
    const mask = image + layout.lineLength * height;
    const size = mask + (plan.hasMask ? maskLayout(mode, layout).lineLength * height : 0);
    checkRoom(size);

    this.bytes = new Uint8Array(size).fill(0xff, mask);
    const words = new Uint32Array(this.bytes.buffer);
    const fields: readonly [Header, number][] = [
      [Header.Size, size],
      [Header.LastWord, layout.lineLength / 4 - 1],
      [Header.LastRow, height - 1],
      [Header.FirstBit, firstBit],
      [Header.LastBit, (bits - 1) & 31],
      [Header.Image, image],
      [Header.Mask, plan.hasMask ? mask : image],
      [Header.Mode, plan.modeWord],
    ];
    for (const [offset, value] of fields) words[offset / 4] = value;
    this.bytes.set(nameField(plan.name), Header.Name);
    this.bytes.set(palette, Header.Palette);
    const sprite = new Sprite(hostStore(this.bytes));
    this.image = sprite.image(true);
    this.mask = sprite.mask(true);
  }
}

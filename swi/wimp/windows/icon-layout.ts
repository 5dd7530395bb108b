import { type Box, centreOf, clamp, inset, type Point, widthOf } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import { LINE_HEIGHT } from "../drawing/screen.ts";
import type { IconSprite } from "../drawing/sprite-painter.ts";
import { SpriteSource } from "../drawing/sprite-pool.ts";
import type { TextColours, Typeface } from "../drawing/typefaces.ts";
import { unlessFaulty } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { type Icon, IconFlag } from "./icon.ts";
import type { Validation } from "./validation.ts";
import type { Window } from "./window.ts";

/** The borders of the R validation command. */
export const enum Border {
  Line,
  Raised,
  Sunken,
  Ridge,
  Channel,
  Button,
  DefaultButton,
  Field,
}

export interface TextLayout {
  /** As it is shown. */
  readonly text: string;
  readonly typeface: Typeface;
  readonly width: number;
  /** The left end, half way up the line. */
  readonly start: Point;
}

/** Where an icon's contents go, in the same coordinates as its box. */
export interface IconLayout {
  readonly validation: Validation;
  readonly border: Border | undefined;
  /** The box without its border. */
  readonly inside: Box;
  readonly colours: TextColours;
  readonly label?: TextLayout;
  readonly sprite?: IconSprite & { readonly at: Point; readonly showsSelection: boolean };
}

const BORDER_WIDTHS = [0, 4, 4, 8, 8, 4, 12, 8];
const TEXT_MARGIN = 6;

type Parts = Pick<Wimp, "memory" | "typefaces" | "pool" | "spritePainter">;
/** The start is the left or the bottom. */
type Side = "start" | "centre" | "end";

const place = (side: Side, low: number, high: number, size: number): number =>
  ({ start: low, centre: (low + high - size) / 2, end: high - size })[side];

/** For text with a sprite, by the flags for right justified (1), vertically centred (2) and horizontally centred (4). */
const ARRANGEMENTS: readonly (readonly [spriteX: Side, spriteY: Side, textX: Side | "afterSprite", textY: Side])[] = [
  ["start", "end", "start", "start"],
  ["end", "end", "end", "start"],
  ["start", "centre", "afterSprite", "centre"],
  ["end", "centre", "start", "centre"],
  ["centre", "end", "centre", "start"],
  ["centre", "start", "centre", "end"],
  ["centre", "centre", "centre", "centre"],
  ["start", "centre", "end", "centre"],
];

function arrangementOf(icon: Icon): (typeof ARRANGEMENTS)[number] {
  const [right, vertical, horizontal] = [
    icon.has(IconFlag.RightJustified),
    icon.has(IconFlag.VerticallyCentred),
    icon.has(IconFlag.HorizontallyCentred),
  ];
  if (icon.has(IconFlag.Text) && icon.has(IconFlag.Sprite)) {
    return ARRANGEMENTS[Number(right) + 2 * Number(vertical) + 4 * Number(horizontal)];
  }
  const across = horizontal ? "centre" : right ? "end" : "start";
  return [across, vertical ? "centre" : "start", across, "centre"];
}

function findSprite(
  { memory, pool, spritePainter }: Parts,
  window: Window,
  icon: Icon,
  name?: string,
): IconSprite | undefined {
  const [pointer, area, nameLength] = Array.from(icon.data, (word) => word >>> 0);
  const ownArea = icon.has(IconFlag.Indirected) && !icon.has(IconFlag.Text);
  // With no length for its name, the pointer is to the sprite itself.
  const found =
    ownArea && nameLength === 0 && area !== SpriteSource.Pool
      ? { area, address: pointer }
      : pool.find(name ?? icon.text(memory), ownArea ? area : window.spriteArea);
  return found && spritePainter.describe(found, icon.has(IconFlag.HalfSize));
}

function coloursOf(icon: Icon, validation: Validation): TextColours {
  if (!icon.has(IconFlag.OutlineFont)) return { foreground: icon.foreground, background: icon.background };
  const [background = Colour.White, foreground = Colour.Black] = Array.from(
    validation.get("F") ?? "",
    (digit) => Number.parseInt(digit, 16) || 0,
  );
  return { foreground, background };
}

export function typefaceOf({ typefaces }: Pick<Parts, "typefaces">, window: Window, icon: Icon): Typeface {
  if (icon.has(IconFlag.OutlineFont)) return typefaces.outline(icon.fontHandle);
  return window.isArthur ? typefaces.system : typefaces.desktop;
}

/** The icon's owner must be paged in. A sprite that is missing or faulty is left out. */
export function layOutIcon(parts: Parts, window: Window, icon: Icon, area = icon.box): IconLayout {
  const validation = icon.validation(parts.memory);
  const style = Number.parseInt(validation.get("R") ?? "", 10);
  const border = icon.has(IconFlag.Border) ? (style in BORDER_WIDTHS ? style : Border.Line) : undefined;
  const inside = inset(area, BORDER_WIDTHS[border ?? Border.Line]);
  const [spriteX, spriteY, textX, textY] = arrangementOf(icon);

  const names = validation.list("S");
  const showsSelection = names.length > 1;
  const name = names[showsSelection && icon.has(IconFlag.Selected) ? 1 : 0];
  const found = icon.has(IconFlag.Sprite) ? unlessFaulty(() => findSprite(parts, window, icon, name)) : undefined;
  const sprite = found && {
    ...found,
    showsSelection,
    at: { x: place(spriteX, inside.x0, inside.x1, found.width), y: place(spriteY, inside.y0, inside.y1, found.height) },
  };
  const layout = { validation, border, inside, colours: coloursOf(icon, validation), sprite };
  if (!icon.has(IconFlag.Text)) return layout;

  const typeface = typefaceOf(parts, window, icon);
  const text = validation.display(icon.text(parts.memory));
  const width = typeface.width(text);
  const room = inset(inside, TEXT_MARGIN, 0);
  let x = textX === "afterSprite" ? room.x0 + (sprite?.width ?? 0) : place(textX, room.x0, room.x1, width);
  if (width > widthOf(room) && icon.caretIndex !== undefined) {
    // Text that does not fit slides along to keep the caret in view.
    x = clamp(centreOf(room).x - typeface.width(text.slice(0, icon.caretIndex)), room.x1 - width, room.x0);
  } else if (width > widthOf(inside) && textX === "centre") {
    // The end of a long name says more than its start.
    x = room.x1 - width;
  }
  const y = place(textY, inside.y0, inside.y1, LINE_HEIGHT) + LINE_HEIGHT / 2;
  return { ...layout, label: { text, typeface, width, start: { x, y } } };
}

/** The gap between two characters of a label that is nearest to a place across the work area. */
export function indexNearest({ text, typeface, start }: TextLayout, x: number): number {
  const gapAt = (index: number): number => start.x + typeface.width(text.slice(0, index));
  let [low, high] = [0, text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((gapAt(middle) + gapAt(middle + 1)) / 2 < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Breaks text at spaces into lines that fit a width. A word that is too long is broken anywhere. */
export function wrapped(text: string, typeface: Typeface, width: number): string[] {
  const space = typeface.width(" ");
  const lines: string[] = [];
  let line = "";
  let used = 0;

  /** Only the new piece is measured, since measuring the line each time would take quadratic time. */
  function add(piece: string, afterSpace: boolean): void {
    const size = typeface.width(piece);
    const gap = afterSpace && line !== "" ? space : 0;
    if (line !== "" && used + gap + size > width) {
      lines.push(line);
      [line, used] = [piece, size];
    } else {
      line += gap > 0 ? ` ${piece}` : piece;
      used += gap + size;
    }
  }

  for (const word of text.split(" ")) {
    if (typeface.width(word) <= width) add(word, true);
    else for (const [index, character] of [...word].entries()) add(character, index === 0);
  }
  return [...lines, line];
}

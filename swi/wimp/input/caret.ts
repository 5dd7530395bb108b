import { type Box, box, clamp, heightOf, type Point, widthOf } from "../../geometry.ts";
import { Layer } from "../drawing/overlays.ts";
import { Colour, REAL_COLOUR } from "../drawing/palette.ts";
import { unlessFaulty } from "../errors.ts";
import { Reason } from "../tasks/events.ts";
import type { Wimp } from "../wimp.ts";
import { type Icon, IconFlag } from "../windows/icon.ts";
import { indexNearest, layOutIcon, type TextLayout } from "../windows/icon-layout.ts";
import { NO_ICON, NO_WINDOW, type Window, WindowColour, WindowFlag } from "../windows/window.ts";

type Parts = Pick<
  Wimp,
  | "memory"
  | "screen"
  | "palette"
  | "typefaces"
  | "pool"
  | "spritePainter"
  | "overlays"
  | "stack"
  | "redraw"
  | "tasks"
  | "messages"
>;

/** Above the height in R4 of Wimp_SetCaretPosition. */
const enum CaretFlag {
  Height = 0xffff,
  Plain = 1 << 24,
  Invisible = 1 << 25,
  OwnColour = 1 << 26,
  RealColour = 1 << 27,
}

export interface CaretPosition extends Point {
  readonly window: Window;
  readonly icon: number;
  readonly height: number;
  readonly index: number;
}

/** As a height or an index: the Wimp is to work it out. */
export const WORK_IT_OUT = -1;
const HEIGHT_IN_ICON = 40;
const COLOUR_SHIFT = 16;
const SERIF = 4;

/** The input focus, and the caret that shows it. */
export class Caret {
  position?: CaretPosition;

  constructor(private readonly parts: Parts) {}

  get window(): Window | undefined {
    return this.position?.window;
  }

  get icon(): Icon | undefined {
    const icon = this.position?.window.icons[this.position.icon];
    return icon?.has(IconFlag.Deleted) ? undefined : icon;
  }

  /** As Wimp_GetCaretPosition gives it. */
  get words(): number[] {
    if (!this.position) return [NO_WINDOW, NO_ICON, 0, 0, CaretFlag.Invisible, WORK_IT_OUT];
    const { window, icon, x, y, height, index } = this.position;
    return [window.handle, icon, x, y, height, index];
  }

  /** With no position, nothing has the focus. */
  set(wanted?: CaretPosition): void {
    const { messages } = this.parts;
    const position = wanted && wanted.icon >= 0 ? this.placeInIcon(wanted) : wanted;
    const [old, oldWords] = [this.window, this.words];
    this.moveTo(position);
    if (old === position?.window) return;
    if (old && !old.managed) messages.post(old.owner, Reason.LoseCaret, oldWords);
    const { window } = this;
    if (window && !window.managed) messages.post(window.owner, Reason.GainCaret, this.words, window);
    this.highlightFocus();
  }

  /** Puts it at an index in an icon's text, or at the end. */
  setInIcon(window: Window, icon: number, index = Number.MAX_SAFE_INTEGER): void {
    this.set({ window, icon, x: 0, y: 0, height: WORK_IT_OUT, index });
  }

  /** The title that shows the focus is that of its window, or for a pane, of the window that the pane lies on. */
  highlightFocus(): void {
    const { stack, redraw } = this.parts;
    const { open } = stack;
    const start = this.window ? open.indexOf(this.window) : -1;
    const focus = start < 0 ? undefined : open.slice(start).find((window) => !window.has(WindowFlag.Pane));
    for (const window of stack.all) {
      if (window.has(WindowFlag.Focus) === (window === focus)) continue;
      window.setFlag(WindowFlag.Focus, window === focus);
      redraw.invalidateFrame(window);
    }
  }

  /** Its owner is not told that it has lost the caret, and may be about to delete it. */
  windowClosed(window: Window): void {
    if (this.window === window) this.moveTo(undefined);
    this.highlightFocus();
  }

  /** Draws it, if it is not already drawn. */
  show(): void {
    const { overlays, redraw, screen } = this.parts;
    const { position } = this;
    if (!position || position.height & CaretFlag.Invisible) return;
    const { window, height: flags } = position;
    const { x, y } = screen.snap(position);
    const top = y + (flags & CaretFlag.Height);
    const serif = (bottom: number): Box => box(x - SERIF, bottom, x + screen.dx + SERIF, bottom + screen.dy);
    const shape = [serif(y), box(x, y + screen.dy, x + screen.dx, top - screen.dy), serif(top - screen.dy)];
    const area = shape.flatMap((part) => redraw.exposedIn(window, part));
    overlays.show(Layer.Caret, overlays.inverting(area, this.inversionFor(position)));
  }

  /** What is exclusive-ORed with the screen: by default, whatever turns the background red. */
  private inversionFor({ window, height: flags }: CaretPosition): number {
    const { palette } = this.parts;
    const { icon } = this;
    const own = ((flags >> COLOUR_SHIFT) & 0xff) | (flags & CaretFlag.RealColour ? REAL_COLOUR : 0);
    const isOnIcon = icon?.has(IconFlag.Filled) && !icon.has(IconFlag.OutlineFont);
    const paper = icon && isOnIcon ? icon.background : window.colour(WindowColour.WorkBackground);
    const pixel = flags & CaretFlag.OwnColour ? palette.pixel(own) : palette.pixel(Colour.Red) ^ palette.pixel(paper);
    // With zero it could not be seen.
    return pixel || 1;
  }

  private moveTo(position: CaretPosition | undefined): void {
    const [oldWindow, oldIcon] = [this.window, this.icon];
    this.parts.overlays.show(Layer.Caret, undefined);
    this.position = position;
    if (oldWindow && oldIcon && oldIcon !== this.icon) this.noteIndex(oldWindow, oldIcon, undefined);
    if (position && this.icon) this.noteIndex(position.window, this.icon, position.index);
  }

  /** Text that is too long for its icon moves with the caret. */
  private noteIndex(window: Window, icon: Icon, index: number | undefined): void {
    if (icon.caretIndex === index) return;
    icon.caretIndex = index;
    const label = this.labelOf(window, icon);
    if (label && label.width > widthOf(icon.box) / 2) this.parts.redraw.refreshIcon(window, icon);
  }

  private labelOf(window: Window, icon: Icon): TextLayout | undefined {
    return this.parts.tasks.visit(window.owner, () => unlessFaulty(() => layOutIcon(this.parts, window, icon).label));
  }

  private placeInIcon(wanted: CaretPosition): CaretPosition {
    const { window } = wanted;
    const icon = window.icon(wanted.icon);
    const before = this.labelOf(window, icon);
    if (!before) return { ...wanted, height: CaretFlag.Invisible };
    const { text, typeface } = before;
    const index = wanted.index === WORK_IT_OUT ? indexNearest(before, wanted.x) : clamp(wanted.index, 0, text.length);
    // Long text slides when the caret enters it, so it is laid out again as it will then be.
    const oldIndex = icon.caretIndex;
    icon.caretIndex = index;
    const { start } = this.labelOf(window, icon) ?? before;
    icon.caretIndex = oldIndex;
    const height =
      wanted.height === WORK_IT_OUT ? Math.min(HEIGHT_IN_ICON, heightOf(icon.box)) | CaretFlag.Plain : wanted.height;
    const corner = this.parts.screen.snap({
      x: start.x + typeface.width(text.slice(0, index)),
      y: start.y - (height & CaretFlag.Height) / 2,
    });
    return { ...wanted, ...corner, height, index };
  }
}

import { box, moved, widthOf } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import { badIconHandle, badWindowHandle, tooBig, unlessFaulty } from "../errors.ts";
import type { Task } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { type Icon, IconFlag } from "./icon.ts";
import { typefaceOf } from "./icon-layout.ts";
import { Behind, ICON_BAR, NO_ICON, type Window, WindowFlag } from "./window.ts";
import { windowBlock } from "./window-block.ts";

/** The window handles with which Wimp_CreateIcon is asked for a place on the icon bar. */
export const enum BarPlace {
  Right = -1,
  Left = -2,
  LeftOfIcon = -3,
  RightOfIcon = -4,
  LeftScanningFromLeft = -5,
  LeftScanningFromRight = -6,
  RightScanningFromLeft = -7,
  RightScanningFromRight = -8,
}

interface Entry {
  readonly icon: Icon;
  readonly priority: number;
}

interface Position {
  readonly side: Entry[];
  readonly index: number;
  readonly priority: number;
}

const ICON_BAR_HEIGHT = 132;
/** How far up the bar its icons' y = 0 lies. */
const BASELINE = 30;
const GAP = 24;
const HIGHEST_PRIORITY = 0x78000000;
const WIDEST = 0x7fff;
const TEXT_MARGINS = 12;
const MOST_BAR_ICONS = 256;

type Parts = Pick<Wimp, "memory" | "screen" | "typefaces" | "stack" | "placing" | "redraw">;

/** The strip at the bottom of the screen. On each side, the icons with the highest priority are nearest the edge. */
export class IconBar {
  /** Both run from the edge of the screen inwards. */
  private left: Entry[] = [];
  private right: Entry[] = [];

  constructor(private readonly parts: Parts) {}

  get window(): Window {
    return this.parts.stack.find(ICON_BAR) ?? this.create();
  }

  /** Fits it to the screen. */
  open(behind: number = Behind.Bottom): void {
    const { screen, placing } = this.parts;
    const visible = box(0, 0, screen.bounds.x1, ICON_BAR_HEIGHT);
    this.window.setFlag(WindowFlag.Background, behind === Behind.Bottom);
    placing.open(this.window, { visible, scroll: { x: 0, y: ICON_BAR_HEIGHT - BASELINE }, behind });
    this.arrange();
  }

  /** Brings it in front of the windows, or puts it back. */
  toggle(): void {
    this.open(this.window.has(WindowFlag.Background) ? Behind.Top : Behind.Bottom);
  }

  /** `argument` is a priority, or the handle of the icon that it is to go beside. */
  add(icon: Icon, owner: Task, place: BarPlace, argument: number): number {
    if (this.left.length + this.right.length >= MOST_BAR_ICONS) {
      throw tooBig(`The icon bar can have ${MOST_BAR_ICONS} icons.`);
    }
    const { side, index, priority } = this.positionFor(place, argument);
    icon.owner = owner;
    this.widenForText(icon);
    const handle = this.window.addIcon(icon);
    side.splice(index, 0, { icon, priority });
    this.arrange();
    return handle;
  }

  remove(unwanted: (icon: Icon) => boolean): void {
    const { window } = this;
    for (const { icon } of [...this.left, ...this.right]) {
      if (unwanted(icon)) window.deleteIcon(window.icons.indexOf(icon));
    }
    this.left = this.left.filter(({ icon }) => !unwanted(icon));
    this.right = this.right.filter(({ icon }) => !unwanted(icon));
    this.arrange();
  }

  /** When they do not all fit, they are squeezed together. */
  arrange(): void {
    const { screen, redraw } = this.parts;
    const width = screen.bounds.x1;
    const total = [...this.left, ...this.right].reduce((sum, { icon }) => sum + widthOf(icon.box) + GAP, GAP);
    const squeeze = Math.min(width / total, 1);
    for (const side of [this.left, this.right]) {
      let fromEdge = GAP;
      for (const { icon } of side) {
        const size = widthOf(icon.box);
        const x = side === this.left ? fromEdge : width - fromEdge - size;
        icon.box = moved(icon.box, { x: screen.snap({ x, y: 0 }).x - icon.box.x0, y: 0 });
        fromEdge += (size + GAP) * squeeze;
      }
    }
    redraw.invalidate(this.parts.stack.exposed(this.window));
  }

  private positionFor(place: BarPlace, argument: number): Position {
    if (place < BarPlace.RightScanningFromRight) throw badWindowHandle();
    if (place === BarPlace.LeftOfIcon || place === BarPlace.RightOfIcon) {
      return this.positionBeside(argument, place === BarPlace.LeftOfIcon);
    }
    const onLeft = [BarPlace.Left, BarPlace.LeftScanningFromLeft, BarPlace.LeftScanningFromRight].includes(place);
    const outsideItsEquals = place === BarPlace.LeftScanningFromLeft || place === BarPlace.RightScanningFromRight;
    const priority = place === BarPlace.Left || place === BarPlace.Right ? 0 : argument;
    const side = onLeft ? this.left : this.right;
    const further = side.filter(
      (entry) => entry.priority > priority || (entry.priority === priority && !outsideItsEquals),
    );
    return { side, index: further.length, priority };
  }

  /** Beside no icon means at the very edge. */
  private positionBeside(handle: number, leftwards: boolean): Position {
    const { left, right } = this;
    if (handle === NO_ICON) return { side: leftwards ? left : right, index: 0, priority: HIGHEST_PRIORITY };
    const neighbour = this.window.icon(handle);
    const side = left.some(({ icon }) => icon === neighbour) ? left : right;
    const at = side.findIndex(({ icon }) => icon === neighbour);
    if (at < 0) throw badIconHandle();
    const inwards = leftwards === (side === right);
    return { side, index: inwards ? at + 1 : at, priority: side[at].priority };
  }

  private widenForText(icon: Icon): void {
    const { x0, y0, x1, y1 } = icon.box;
    const measure = (): number => typefaceOf(this.parts, this.window, icon).width(icon.text(this.parts.memory));
    const needed = icon.has(IconFlag.Text) ? (unlessFaulty(measure) ?? 0) + TEXT_MARGINS : 0;
    icon.box = box(0, y0, Math.min(Math.max(x1 - x0, needed), WIDEST), y1);
  }

  private create(): Window {
    const { stack, screen } = this.parts;
    const extent = box(0, -BASELINE, WIDEST, ICON_BAR_HEIGHT - BASELINE);
    const window = stack.create(undefined, windowBlock({ flags: WindowFlag.MayLeaveScreen, extent }), ICON_BAR);
    window.managed = true;
    window.decorate = () => screen.fill({ ...window.visible, y0: window.visible.y1 - screen.dy }, Colour.White);
    return window;
  }
}

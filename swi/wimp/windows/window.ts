import { type Box, box, boxAt, edgesOf, moved, type Point } from "../../geometry.ts";
import { REAL_COLOUR } from "../drawing/palette.ts";
import { badIconHandle, tooBig } from "../errors.ts";
import type { Task } from "../tasks/task.ts";
import { type ButtonType, buttonTypeIn, ICON_DATA_WORDS, Icon, IconFlag } from "./icon.ts";

export const enum WindowFlag {
  OldTitle = 1 << 0,
  Moveable = 1 << 1,
  OldVerticalBar = 1 << 2,
  OldHorizontalBar = 1 << 3,
  AutoRedraw = 1 << 4,
  Pane = 1 << 5,
  MayLeaveScreen = 1 << 6,
  OldNoBackOrClose = 1 << 7,
  RepeatingScrollRequests = 1 << 8,
  ScrollRequests = 1 << 9,
  RealColours = 1 << 10,
  Background = 1 << 11,
  HotKeys = 1 << 12,
  StaysOnScreen = 1 << 13,
  IgnoreRightExtent = 1 << 14,
  IgnoreLowerExtent = 1 << 15,
  Open = 1 << 16,
  FullyVisible = 1 << 17,
  FullSize = 1 << 18,
  Toggling = 1 << 19,
  Focus = 1 << 20,
  ForceOnScreen = 1 << 21,
  Status = 0x3f << 16,
  Back = 1 << 24,
  Close = 1 << 25,
  Title = 1 << 26,
  Toggle = 1 << 27,
  VerticalBar = 1 << 28,
  Size = 1 << 29,
  HorizontalBar = 1 << 30,
  Parts = 0x7f << 24,
  NewFormat = 1 << 31,
}

/** The bytes of a window block from +32. */
export const enum WindowColour {
  TitleForeground,
  TitleBackground,
  WorkForeground,
  WorkBackground,
  ScrollOuter,
  ScrollInner,
  TitleFocus,
}

/** Places in the stack that are not behind a window. */
export const enum Behind {
  Top = -1,
  Bottom = -2,
  Backdrop = -3,
}

/** The words of a window block. */
export const enum WindowWord {
  Visible = 0,
  Scroll = 4,
  Behind = 6,
  Flags = 7,
  Colours = 8,
  Extent = 10,
  TitleFlags = 14,
  WorkFlags = 15,
  SpriteArea = 16,
  MinimumSize = 17,
  TitleData = 18,
  IconCount = 21,
  Icons = 22,
}

export const NO_WINDOW = -1;
export const NO_ICON = -1;
export const ICON_BAR = -2;
/** As a title's foreground it means no frame, and as a work area's background, none. */
export const NO_COLOUR = 0xff;
export const MOST_ICONS = 8192;

/** What Wimp_OpenWindow is given. */
export interface Placement {
  readonly visible: Box;
  readonly scroll: Point;
  readonly behind: number;
}

export function placementAt(words: ArrayLike<number>, start: number): Placement {
  return {
    visible: boxAt(words, start),
    scroll: { x: words[start + 4], y: words[start + 5] },
    behind: words[start + 6],
  };
}

export const placementWords = ({ visible, scroll, behind }: Placement): number[] => [
  ...edgesOf(visible),
  scroll.x,
  scroll.y,
  behind,
];

/** The flags from bit 24 up that mean what bits 0, 2, 3 and 7 did before there were any. */
function partsFromOldFlags(flags: number): number {
  const titled = flags & WindowFlag.OldTitle;
  return (
    (titled ? WindowFlag.Title | WindowFlag.Toggle : 0) |
    (flags & WindowFlag.OldNoBackOrClose ? 0 : WindowFlag.Back | WindowFlag.Close) |
    (flags & WindowFlag.OldVerticalBar ? WindowFlag.VerticalBar : 0) |
    (flags & WindowFlag.OldHorizontalBar ? WindowFlag.HorizontalBar : 0) |
    WindowFlag.Size
  );
}

/** The parts that a frame gets, however the program asked for them. A tool is left out if it has no bar to sit in. */
function partsIn(flags: number): number {
  const isNew = flags & WindowFlag.NewFormat;
  let parts = isNew ? flags & WindowFlag.Parts : partsFromOldFlags(flags);
  const scrolls = parts & (WindowFlag.VerticalBar | WindowFlag.HorizontalBar);
  const toggles = isNew ? parts & (WindowFlag.Title | WindowFlag.VerticalBar) : scrolls;
  if (!(parts & WindowFlag.Title)) parts &= ~(WindowFlag.Back | WindowFlag.Close);
  if (!scrolls) parts &= ~WindowFlag.Size;
  if (!toggles) parts &= ~WindowFlag.Toggle;
  return parts;
}

export class Window {
  visible: Box;
  scroll: Point;
  flags: number;
  extent: Box;
  readonly colours: Uint8Array;
  readonly title: Icon;
  readonly workFlags: number;
  readonly spriteArea: number;
  readonly minimumSize: Point;
  icons: Icon[] = [];
  /** Open, but behind the backdrop. */
  hidden = false;
  /** The Wimp moves and redraws it, and its owner only lends the memory that its icons point at. */
  managed = false;
  /** It is a menu, or a dialogue box that is open as one. */
  inMenuTree = false;
  /** Where it goes back to from full size. */
  beforeToggle?: Placement;
  /** The part of the frame that a button is held down on. */
  pressedPart?: number;
  /** Paints whatever one of the Wimp's own windows has beneath its icons. */
  decorate?: () => void;

  /** `words` are a window block, as far as its count of icons. */
  constructor(
    readonly handle: number,
    readonly owner: Task | undefined,
    words: Int32Array,
  ) {
    const { visible, scroll } = placementAt(words, WindowWord.Visible);
    const sizes = words[WindowWord.MinimumSize];
    this.visible = visible;
    this.scroll = scroll;
    this.colours = new Uint8Array(words.slice(WindowWord.Colours, WindowWord.Extent).buffer);
    const flags = words[WindowWord.Flags];
    this.flags = (flags & ~(WindowFlag.Status | WindowFlag.Parts)) | (this.hasFrame ? partsIn(flags) : 0);
    this.extent = boxAt(words, WindowWord.Extent);
    const titleData = words.slice(WindowWord.TitleData, WindowWord.TitleData + ICON_DATA_WORDS);
    this.title = new Icon(box(0, 0, 0, 0), words[WindowWord.TitleFlags], titleData);
    this.workFlags = words[WindowWord.WorkFlags];
    this.spriteArea = words[WindowWord.SpriteArea] >>> 0;
    this.minimumSize = { x: sizes & 0xffff, y: sizes >>> 16 };
  }

  /** Its block from the colours to the last icon. */
  get definition(): number[] {
    return [
      ...new Int32Array(this.colours.buffer),
      ...edgesOf(this.extent),
      this.title.flags,
      this.workFlags,
      this.spriteArea,
      this.minimumSize.x | (this.minimumSize.y << 16),
      ...this.title.data,
      this.icons.length,
      ...this.icons.flatMap((icon) => icon.words),
    ];
  }

  /** Where the work area's (0, 0) is on the screen. */
  get origin(): Point {
    return { x: this.visible.x0 - this.scroll.x, y: this.visible.y1 - this.scroll.y };
  }

  get hasFrame(): boolean {
    return this.colours[WindowColour.TitleForeground] !== NO_COLOUR;
  }

  get isOpen(): boolean {
    return this.has(WindowFlag.Open);
  }

  get buttonType(): ButtonType {
    return buttonTypeIn(this.workFlags);
  }

  /** An Arthur program chooses its own palette, so nothing can be assumed about any colour. */
  get isArthur(): boolean {
    return this.owner?.isArthur ?? false;
  }

  has(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  setFlag(flag: WindowFlag, on: boolean): void {
    this.flags = on ? this.flags | flag : this.flags & ~flag;
  }

  colour(which: WindowColour): number {
    return this.colours[which] | (this.has(WindowFlag.RealColours) || this.isArthur ? REAL_COLOUR : 0);
  }

  toScreen(workArea: Box): Box {
    return moved(workArea, this.origin);
  }

  icon(handle: number): Icon {
    const icon = this.icons[handle];
    if (!icon) throw badIconHandle();
    return icon;
  }

  /** Returns its handle, which is the lowest that is free. */
  addIcon(icon: Icon): number {
    const free = this.icons.findIndex((old) => old.has(IconFlag.Deleted));
    const handle = free < 0 ? this.icons.length : free;
    if (handle >= MOST_ICONS) throw tooBig(`A window can have ${MOST_ICONS} icons.`);
    this.icons[handle] = icon;
    return handle;
  }

  deleteIcon(handle: number): void {
    this.icon(handle).flags |= IconFlag.Deleted;
    while (this.icons.at(-1)?.has(IconFlag.Deleted)) this.icons.pop();
  }
}

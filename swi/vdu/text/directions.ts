/** The cursor movement flags of VDU 23,16. */
export const enum CursorFlag {
  /** After the last column, wait for another character before starting a new line. */
  PendingWrap = 1,
  RightToLeft = 2,
  BottomToTop = 4,
  Vertical = 8,
  WrapNotScroll = 16,
  NoAdvance = 32,
  NoGraphicsWrap = 64,
}

/** A step of one character across the screen: `x` is to the right and `y` is down. */
export interface Direction {
  readonly x: number;
  readonly y: number;
}

export const RIGHT: Direction = { x: 1, y: 0 };
export const LEFT: Direction = { x: -1, y: 0 };
export const DOWN: Direction = { x: 0, y: 1 };
export const UP: Direction = { x: 0, y: -1 };

export function opposite({ x, y }: Direction): Direction {
  if (x) return x > 0 ? LEFT : RIGHT;
  return y > 0 ? UP : DOWN;
}

/** The way that characters follow one another, and the way that lines do. */
export function writingDirections(flags: number): { along: Direction; across: Direction } {
  const horizontal = flags & CursorFlag.RightToLeft ? LEFT : RIGHT;
  const vertical = flags & CursorFlag.BottomToTop ? UP : DOWN;
  return flags & CursorFlag.Vertical
    ? { along: vertical, across: horizontal }
    : { along: horizontal, across: vertical };
}

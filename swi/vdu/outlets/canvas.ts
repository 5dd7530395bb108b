import { GraphicsDetector } from "../graphics-detector.ts";
import {
  type Area,
  encodeUpdate,
  type ScreenColours,
  type ScreenMessage,
  type ScreenStatus,
  type ScreenUpdate,
} from "../messages.ts";
import type { Screen } from "../screen.ts";
import { coloursOf, geometryOf, pixelsOf, shownBytes, unpackRow } from "../snapshot.ts";

export type FlashTimes = Pick<ScreenColours, "firstTime" | "secondTime">;

/** In milliseconds. An update may come early by the slack, so that one made at each vsync is never held back. */
const FRAME = 20;
const SLACK = 8;
/** A screen that has been still for a while is looked at less often, until there is a sign of life. */
const SETTLING_TIME = 1000;
const IDLE_INTERVAL = 250;
/** A program that clears the screen before it draws must not make the page change views. */
const GRAPHICAL_LINGER = 700;
/** Changed rows this close together go in one area. */
const ROW_GAP = 2;

/** What the page has been sent of one mode's screen. */
class SentScreen {
  readonly detector: GraphicsDetector;
  /** Screen memory at the last look, and at the one before. */
  bytes: Uint8Array = new Uint8Array(0);
  bytesBefore: Uint8Array = new Uint8Array(0);
  gridVersion = -1;
  /** The page's pixels, if it has them. */
  pixels: Uint8Array | undefined;

  constructor(
    screen: Screen,
    readonly grid = screen.grid,
  ) {
    this.detector = new GraphicsDetector(screen);
  }
}

function sameRow(a: Uint8Array, b: Uint8Array, row: number, length: number): boolean {
  return (
    Buffer.compare(a.subarray(row * length, (row + 1) * length), b.subarray(row * length, (row + 1) * length)) === 0
  );
}

/** Boxes around the pixels that differ. */
function differences(now: Uint8Array, before: Uint8Array, width: number, bytesPerPixel: number): Area[] {
  const areas: Area[] = [];
  const length = width * bytesPerPixel;
  for (let y = 0; y * length < now.length; y++) {
    if (sameRow(now, before, y, length)) continue;
    let first = y * length;
    let last = first + length - 1;
    while (now[first] === before[first]) first++;
    while (now[last] === before[last]) last--;
    const left = Math.floor((first % length) / bytesPerPixel);
    const right = Math.floor((last % length) / bytesPerPixel) + 1;
    const area = areas.at(-1);
    if (area && y - area.y - area.height <= ROW_GAP) {
      const x = Math.min(area.x, left);
      Object.assign(area, { x, width: Math.max(area.x + area.width, right) - x, height: y + 1 - area.y });
    } else areas.push({ x: left, y, width: right - left, height: 1 });
  }
  return areas;
}

function cutOut(pixels: Uint8Array, areas: Area[], width: number, bytesPerPixel: number): Uint8Array {
  const result = new Uint8Array(areas.reduce((sum, area) => sum + area.width * area.height * bytesPerPixel, 0));
  let to = 0;
  for (const area of areas) {
    for (let y = area.y; y < area.y + area.height; y++, to += area.width * bytesPerPixel) {
      const from = (y * width + area.x) * bytesPerPixel;
      result.set(pixels.subarray(from, from + area.width * bytesPerPixel), to);
    }
  }
  return result;
}

/**
 * Sends the page what has changed on the screen. Programs write to screen memory unseen, so changes are found by
 * comparing it with a copy.
 */
export class CanvasFeed {
  private watched = false;
  private sent: SentScreen;
  /** What the page was last told, in a form that can be compared. */
  private sentStatus = "";
  private sentColours = "";
  private holdsGraphics = false;
  private lastGraphics = -Infinity;
  private nextLook = -Infinity;
  /** When something last changed, or may have. */
  private lastLife = -Infinity;
  private activity: number | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly link: { send(message: ScreenMessage): void },
    private readonly flashTimes: () => FlashTimes,
  ) {
    this.sent = new SentScreen(screen);
  }

  /** Whether the page wants pixels even while there is only text. */
  watch(watched: boolean): void {
    this.watched = watched;
    this.activity = undefined;
  }

  /** Makes the next update a whole one. */
  forget(): void {
    this.sent = new SentScreen(this.screen);
    this.sentStatus = this.sentColours = "";
    this.activity = undefined;
  }

  /** `now` is in real milliseconds. `activity` is any number that changes when something may have been drawn. */
  flush(now: number, activity: number): void {
    if (activity !== this.activity) this.lastLife = now;
    this.activity = activity;
    const idle = now - this.lastLife > SETTLING_TIME;
    if (now < this.nextLook + (idle ? IDLE_INTERVAL : -SLACK)) return;
    if (this.sent.grid !== this.screen.grid) this.forget();
    this.nextLook = Math.max(this.nextLook, now) + FRAME;
    const changed = this.look();
    if (changed) this.lastLife = now;
    if (this.holdsGraphics) this.lastGraphics = now;
    this.send(changed, now - this.lastGraphics < GRAPHICAL_LINGER);
  }

  /** Sends whatever differs from what the page has, if anything does. */
  private send(changed: boolean, graphical: boolean): void {
    const showing = graphical || this.watched;
    const { mode, fixed, cursorArea } = this.screen;
    const status: ScreenStatus = {
      geometry: geometryOf(mode),
      text: { columns: mode.columns, rows: mode.rows, fixed },
      graphical,
      cursor: showing ? cursorArea : null,
    };
    if (!showing) this.sent.pixels = undefined;
    const patch = showing && (changed || !this.sent.pixels) ? this.patch() : undefined;
    const colours = showing ? this.changedColours() : undefined;
    const statusText = JSON.stringify(status);
    if (!patch?.areas.length && !colours && statusText === this.sentStatus) return;
    this.sentStatus = statusText;
    const update = encodeUpdate({ ...status, colours, areas: [], pixels: new Uint8Array(0), ...patch });
    this.link.send({ type: "screen", update });
  }

  /** Returns whether the screen has changed since the last look. */
  private look(): boolean {
    const { screen, sent } = this;
    const bytes = shownBytes(screen, sent.bytesBefore);
    const changed = screen.grid.version !== sent.gridVersion || Buffer.compare(bytes, sent.bytes) !== 0;
    sent.bytesBefore = sent.bytes;
    sent.bytes = bytes;
    sent.gridVersion = screen.grid.version;
    if (changed) this.holdsGraphics = sent.detector.isGraphical(bytes);
    return changed;
  }

  /** The pixels that have changed between the last two looks. */
  private patch(): Pick<ScreenUpdate, "areas" | "pixels"> {
    const { screen, sent } = this;
    const { mode } = screen;
    const { width, height, bytesPerPixel } = geometryOf(mode);
    const before = sent.pixels;
    if (!before || screen.isTeletext) sent.pixels = pixelsOf(screen);
    else {
      sent.pixels = before.slice();
      for (let row = 0; row < height; row++) {
        if (!sameRow(sent.bytes, sent.bytesBefore, row, mode.lineLength)) unpackRow(mode, sent.bytes, row, sent.pixels);
      }
    }
    const areas = before ? differences(sent.pixels, before, width, bytesPerPixel) : [{ x: 0, y: 0, width, height }];
    return { areas, pixels: cutOut(sent.pixels, areas, width, bytesPerPixel) };
  }

  private changedColours(): ScreenColours | undefined {
    const times = this.flashTimes();
    const key = `${this.screen.palette.version} ${times.firstTime} ${times.secondTime}`;
    if (key === this.sentColours) return undefined;
    this.sentColours = key;
    const { first, second, border } = coloursOf(this.screen);
    // A time of zero holds that phase for ever.
    if (times.firstTime === 0) return { first, second: first, border, ...times };
    return { first: times.secondTime === 0 ? second : first, second, border, ...times };
  }
}

import { offsetBetween, type Point } from "../../geometry.ts";
import type { ScreenMode } from "../modes.ts";
import { circle, type Disc, type PixelTest } from "./curves.ts";
import { Line } from "./lines.ts";

/** Positive when the pixel is to the left of the way from `a` to `b`. */
function side(a: Point, b: Point, x: number, y: number): number {
  return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

function onLine(from: Point, to: Point): PixelTest {
  const line = new Line(from, to);
  return (x, y) => {
    const extent = line.extent(y);
    return extent !== undefined && x >= extent[0] && x <= extent[1];
  };
}

/** Part of a circle, anticlockwise from `start` to where the line from the centre through `finish` crosses it. */
export class Arc {
  readonly disc: Disc;
  private readonly finish: Point;
  /** How many times further from the centre `start` is than `finish`. */
  private readonly scale: number;

  constructor(
    mode: ScreenMode,
    private readonly centre: Point,
    private readonly start: Point,
    finish: Point,
  ) {
    this.disc = circle(mode, centre, start);
    // A finish at the centre has no direction, and is taken to be to the right.
    this.finish = finish.x === centre.x && finish.y === centre.y ? { x: centre.x + 1, y: centre.y } : finish;
    const distance = ({ x, y }: Point): number =>
      Math.hypot((x - centre.x) * 2 ** mode.xEig, (y - centre.y) * 2 ** mode.yEig);
    this.scale = distance(start) / distance(this.finish);
  }

  /** The pixels between the two radii, and on them. */
  sector(): PixelTest {
    const { centre, start, finish } = this;
    // Each radius is carried on to well beyond the circle, in whole steps so that it keeps its slope.
    const onFirst = onLine(centre, this.towards(start, 2));
    const onLast = onLine(centre, this.towards(finish, Math.ceil(this.scale) + 1));
    const turn = side(centre, start, finish.x, finish.y);
    const [first, last] = [offsetBetween(centre, start), offsetBetween(centre, finish)];
    const sameDirection = turn === 0 && first.x * last.x + first.y * last.y >= 0;
    if (sameDirection) return onFirst;
    return (x, y) => {
      const afterStart = side(centre, start, x, y) >= 0;
      const beforeFinish = side(centre, finish, x, y) <= 0;
      const between = turn >= 0 ? afterStart && beforeFinish : afterStart || beforeFinish;
      return between || onFirst(x, y) || onLast(x, y);
    };
  }

  /** The pixels on the chord, and on the arc's side of it. */
  segment(): PixelTest {
    const { start } = this;
    const end = this.towards(this.finish, this.scale);
    const onChord = onLine(start, end);
    return (x, y) => side(start, end, x, y) < 0 || onChord(x, y);
  }

  /** The pixel that is so many times further from the centre than a point is. */
  private towards(point: Point, times: number): Point {
    const { x, y } = this.centre;
    return { x: x + Math.round((point.x - x) * times), y: y + Math.round((point.y - y) * times) };
  }
}

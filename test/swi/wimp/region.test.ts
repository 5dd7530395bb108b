import { expect, it } from "vitest";
import { box, contains } from "../../../swi/geometry.ts";
import { common, joined, without } from "../../../swi/wimp/region.ts";
import { seededRandom } from "../../support/random.ts";

const SIZE = 12;
const POINTS = Array.from({ length: SIZE * SIZE }, (_, index) => ({ x: index % SIZE, y: Math.floor(index / SIZE) }));

/** How many of the boxes cover each point. */
const coverage = (boxes) => POINTS.map((point) => boxes.filter((part) => contains(part, point)).length).join("");
const expected = (test) => POINTS.map((point) => Number(test(point))).join("");
const covers = (boxes, point) => boxes.some((part) => contains(part, point));

it("covers each point of a union, a difference or an intersection exactly once", () => {
  const { below } = seededRandom(3);
  const someBoxes = () => Array.from({ length: below(9) }, () => box(below(8), below(8), 4 + below(9), 4 + below(9)));
  for (let round = 0; round < 100; round++) {
    const [a, b] = [someBoxes(), someBoxes()];
    expect(coverage(joined(a))).toBe(expected((point) => covers(a, point)));
    expect(coverage(without(joined(a), b))).toBe(expected((point) => covers(a, point) && !covers(b, point)));
    expect(coverage(common(a, b))).toBe(expected((point) => covers(a, point) && covers(b, point)));
  }
});

it("makes one box of those that meet along a whole side", () => {
  expect(joined([box(0, 0, 2, 2), box(2, 0, 4, 2), box(0, 2, 4, 5)])).toEqual([box(0, 0, 4, 5)]);
});

it("leaves a piece for each cell of a fine grid", () => {
  const lines = Array.from({ length: 150 }, (_, index) => 2 * index);
  const grid = lines.flatMap((at) => [box(at, 0, at + 1, 300), box(0, at, 300, at + 1)]);
  expect(without([box(0, 0, 300, 300)], grid)).toHaveLength(150 * 150);
});

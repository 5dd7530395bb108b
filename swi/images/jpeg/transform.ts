import type { WorkMeter } from "../../work-meter.ts";
import {
  BLOCK_SIDE,
  BLOCK_SIZE,
  BLOCK_WORK,
  type Component,
  emptyCoefficients,
  type Picture,
  unitsOf,
} from "./picture.ts";

/** Every turn and reflection is a transposition or none, and then flips. */
export interface Motion {
  readonly transposes?: boolean;
  readonly flipsAcross?: boolean;
  readonly flipsDown?: boolean;
}

const transposed = (place: number): number => (place % BLOCK_SIDE) * BLOCK_SIDE + Math.floor(place / BLOCK_SIDE);

/**
 * Moves a picture's blocks, and the coefficients in them. A unit that lies partly beyond an edge cannot be flipped
 * to the other side, so it is dropped if `trims`, and otherwise stays where it is.
 */
export function transform(
  source: Picture,
  { transposes, flipsAcross, flipsDown }: Motion,
  trims: boolean,
  meter: WorkMeter,
): Picture {
  const samplings = source.components.map(({ across, down }) =>
    transposes ? { across: down, down: across } : { across, down },
  );
  const [fullWidth, fullHeight] = transposes ? [source.height, source.width] : [source.width, source.height];
  const unit = unitsOf({ width: fullWidth, height: fullHeight, components: samplings });
  const flippedColumns = flipsAcross ? Math.floor(fullWidth / unit.width) : 0;
  const flippedRows = flipsDown ? Math.floor(fullHeight / unit.height) : 0;
  const shape = {
    width: (trims && flippedColumns * unit.width) || fullWidth,
    height: (trims && flippedRows * unit.height) || fullHeight,
    components: samplings,
  };

  function move(component: Component, index: number): Component {
    const { across, down } = samplings[index];
    const coefficients = emptyCoefficients(shape, samplings[index]);
    const [stride, sourceStride] = [unitsOf(shape).columns * across, unitsOf(source).columns * component.across];
    for (let block = 0; block * BLOCK_SIZE < coefficients.length; block++) {
      meter.spend(BLOCK_WORK);
      const [x, y] = [block % stride, Math.floor(block / stride)];
      const [mirrorsX, mirrorsY] = [x < flippedColumns * across, y < flippedRows * down];
      const fromX = mirrorsX ? flippedColumns * across - 1 - x : x;
      const fromY = mirrorsY ? flippedRows * down - 1 - y : y;
      const from = BLOCK_SIZE * (transposes ? fromX * sourceStride + fromY : fromY * sourceStride + fromX);
      // A reflection negates the waves of odd frequency.
      const odd = (mirrorsX ? 1 : 0) | (mirrorsY ? BLOCK_SIDE : 0);
      for (let place = 0; place < BLOCK_SIZE; place++) {
        const value = component.coefficients[from + (transposes ? transposed(place) : place)];
        const negations = place & odd;
        coefficients[block * BLOCK_SIZE + place] = negations === 1 || negations === BLOCK_SIDE ? -value : value;
      }
    }
    const quantisation = component.quantisation.map((step, place, all) => (transposes ? all[transposed(place)] : step));
    return { id: component.id, across, down, quantisation, coefficients };
  }

  return { ...source, ...shape, components: source.components.map(move) };
}

/** Keeps only the brightness. */
export function greyscale(source: Picture): Picture {
  const [brightness] = source.components;
  const shape = { ...source, components: [{ across: 1, down: 1 }] };
  const coefficients = emptyCoefficients(shape, shape.components[0]);
  const rowLength = unitsOf(shape).columns * BLOCK_SIZE;
  const sourceRowLength = unitsOf(source).columns * brightness.across * BLOCK_SIZE;
  for (let row = 0; row * rowLength < coefficients.length; row++) {
    const start = row * sourceRowLength;
    coefficients.set(brightness.coefficients.subarray(start, start + rowLength), row * rowLength);
  }
  return { ...source, components: [{ ...brightness, across: 1, down: 1, coefficients }] };
}

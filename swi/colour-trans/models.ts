import { OsError } from "../../kernel/errors.ts";

// Conversions between colour models. Values are from 0 to 1, but for a hue, which is in degrees.

export const UNDEFINED_HUE = -1;

const badHue = (): OsError => new OsError(0xa02, "Hue should be undefined in achromatic colours");

export function rgbToHsv([r, g, b]: number[]): number[] {
  const value = Math.max(r, g, b);
  const range = value - Math.min(r, g, b);
  if (range === 0) return [UNDEFINED_HUE, 0, value];
  const sixths = value === r ? (g - b) / range : value === g ? 2 + (b - r) / range : 4 + (r - g) / range;
  return [((sixths + 6) % 6) * 60, range / value, value];
}

export function hsvToRgb([hue, saturation, value]: number[]): number[] {
  // RISC OS takes any hue but 0 to be undefined, in a grey.
  if (saturation === 0 && hue === 0) throw badHue();
  // Each primary is full for a third of the way round, absent for the opposite third, and slopes between.
  return [5, 3, 1].map((start) => {
    const sixth = (start + Math.max(hue, 0) / 60) % 6;
    return value * (1 - saturation * Math.max(Math.min(sixth, 4 - sixth, 1), 0));
  });
}

export function rgbToCmyk([r, g, b]: number[]): number[] {
  const key = 1 - Math.max(r, g, b);
  return [1 - r - key, 1 - g - key, 1 - b - key, key];
}

export function cmykToRgb([c, m, y, key]: number[]): number[] {
  return [c, m, y].map((ink) => 1 - Math.min(ink + key, 1));
}

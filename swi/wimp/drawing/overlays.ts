import { type Box, overlaps } from "../../geometry.ts";
import type { Region } from "../region.ts";
import { Ink, type Screen } from "./screen.ts";

/** Something that lies over the windows, and can be taken off again without a redraw. */
export interface Overlay {
  /** Two overlays with the same key look the same. */
  readonly key: string;
  readonly area: Region;
  draw(): void;
  remove(): void;
}

export const enum Layer {
  Caret,
  Drag,
}

/** The caret and the drag box. They come off before anything is drawn under them, and go back at the next poll. */
export class Overlays {
  private readonly shown = new Map<Layer, Overlay>();

  constructor(private readonly screen: Screen) {}

  /** Boxes whose pixels are exclusive-ORed with a value. */
  inverting(area: Region, pixel: number): Overlay {
    const { screen } = this;
    const invert = (): void => {
      screen.clip();
      screen.setPixel(pixel, Ink.ExclusiveOr);
      for (const part of area) screen.fill(part);
      screen.setPixel(0, Ink.Foreground);
    };
    return { key: JSON.stringify([pixel, area]), area, draw: invert, remove: invert };
  }

  show(layer: Layer, overlay: Overlay | undefined): void {
    const old = this.shown.get(layer);
    if (old?.key === overlay?.key) return;
    this.shown.delete(layer);
    old?.remove();
    if (!overlay) return;
    overlay.draw();
    this.shown.set(layer, overlay);
  }

  /** Takes off whatever lies over any of these boxes. */
  clear(boxes: readonly Box[]): void {
    for (const [layer, { area }] of this.shown) {
      if (area.some((part) => boxes.some((other) => overlaps(part, other)))) this.show(layer, undefined);
    }
  }

  /** The screen has been wiped. */
  forget(): void {
    this.shown.clear();
  }
}

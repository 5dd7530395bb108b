import { VduVariable } from "../../kernel/numbers/vdu.ts";
import type { Os } from "../../kernel/os.ts";
import type { Point } from "../geometry.ts";
import { readVduVariables } from "../vdu/read-variables.ts";

const SIZE_VARIABLES = [VduVariable.XEigFactor, VduVariable.YEigFactor, VduVariable.XWindLimit, VduVariable.YWindLimit];
const BOOT_SIZE: Point = { x: 1280, y: 1024 };

/** What the mouse needs to know of the screen, in OS units. */
export class ScreenGeometry {
  /** While this is so, the VDU variables describe the sprite, and the screen is taken to be as it last was. */
  outputIsToSprite = false;
  private lastSize = BOOT_SIZE;

  constructor(private readonly os: Os) {}

  size(): Point {
    if (this.outputIsToSprite) return this.lastSize;
    const [xEig, yEig, lastColumn, lastRow] = readVduVariables(this.os, SIZE_VARIABLES);
    this.lastSize = { x: (lastColumn + 1) << xEig, y: (lastRow + 1) << yEig };
    return this.lastSize;
  }

  origin(): Point {
    const [x, y] = readVduVariables(this.os, [VduVariable.OrgX, VduVariable.OrgY]);
    return { x, y };
  }
}

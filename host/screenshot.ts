import { writeFileSync } from "node:fs";
import type { ScreenImage } from "../swi/vdu/view.ts";
import { causeOf } from "./system-errors.ts";

/** A PNG file with one image pixel for each screen pixel. The encoder is loaded only when it is wanted. */
export async function encodeScreenshot({ width, height, rgba }: ScreenImage): Promise<Uint8Array> {
  const { encode } = await import("fast-png");
  return encode({ width, height, data: rgba, channels: 4, depth: 8 });
}

/** Returns what went wrong, if anything did. */
export async function saveScreenshot(path: string, image: ScreenImage): Promise<string | undefined> {
  const png = await encodeScreenshot(image);
  try {
    writeFileSync(path, png);
    return undefined;
  } catch (error) {
    return `Cannot save the screenshot as '${path}': ${causeOf(error)}`;
  }
}

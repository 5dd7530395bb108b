import { sameBox } from "../geometry.ts";
import { Ground } from "./colour-choice.ts";
import type { Destination } from "./destination.ts";
import { GraphicsDetector } from "./graphics-detector.ts";
import { BOOT_MODE } from "./modes.ts";
import { BbcColour, defaultPalette } from "./palette.ts";
import { shownBytes } from "./snapshot.ts";
import type { VduSystem } from "./system.ts";

/** Whether a program has set up a window, an origin or VDU 5, which depend on the screen's size. */
function isArranged({ cells, graphics, textAtGraphicsCursor }: Destination): boolean {
  const { origin, window, whole } = graphics;
  return cells.windowed || textAtGraphicsCursor || origin.x !== 0 || origin.y !== 0 || !sameBox(window, whole);
}

/** Whether the screen has only scrolling text, so that its grid can change size without spoiling anything. */
export function holdsOnlyText({ screen, driver }: VduSystem): boolean {
  if (screen.fixed || screen.memory.pinned || screen.memory.drawn.onChange || isArranged(screen.destination)) {
    return false;
  }
  return driver.onScreen && !driver.paged && !new GraphicsDetector(screen).isGraphical(shownBytes(screen));
}

function printsAsAtFirst({ screen }: VduSystem): boolean {
  const { cells, window } = screen.destination;
  const usualPalette = defaultPalette(screen.mode.log2Bpp).every(
    (entry, colour) => entry === screen.palette.first[colour],
  );
  const usualColours = cells.pixel(Ground.Fore) === BbcColour.White && cells.pixel(Ground.Back) === BbcColour.Black;
  return usualPalette && usualColours && window.flags === 0 && screen.cursorVisible;
}

/** Undoes whatever programs have done to the screen. If they have only printed on it, the text stays. */
export function restoreStartingScreen(system: VduSystem): void {
  const { screen, driver } = system;
  driver.setQueued(0);
  driver.enabled = true;
  screen.font.set(screen.systemFont);
  if (holdsOnlyText(system) && printsAsAtFirst(system)) return;
  screen.destination.window.flags = 0;
  screen.palette.blanked = system.alwaysShadow = false;
  system.changeMode(screen.startingMode, BOOT_MODE);
  // A module may have forbidden the change.
  screen.fixed = screen.mode !== screen.startingMode;
}

import type { Kernel } from "../../../kernel/kernel.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../../kernel/numbers/byte-variables.ts";
import { Vdu } from "../../../kernel/numbers/vdu.ts";
import type { Release } from "../../../kernel/os.ts";
import { box, centreOf, inset, widthOf } from "../../geometry.ts";
import { Colour } from "../drawing/palette.ts";
import { Ink } from "../drawing/screen.ts";
import type { Wimp } from "../wimp.ts";
import { TOOL_SIZE } from "../windows/furniture.ts";

type Parts = Pick<Wimp, "screen" | "typefaces" | "overlays" | "redraw" | "keyboard" | "pointer" | "session">;

const CELL_PIXELS = 8;
const MOST_COLUMNS = 80;
const BORDER = 12;

const needsScreen = (character: number): boolean =>
  character >= Ascii.Space || character === Ascii.LineFeed || character === Vdu.ClearText || character === Vdu.Mode;

/** The box that opens over the desktop when a command prints something. */
export class CommandWindow {
  private stopWatching?: Release;
  private opened = false;
  private title = "";

  constructor(
    private readonly kernel: Pick<Kernel, "os" | "link" | "scheduler">,
    private readonly parts: Parts,
  ) {}

  get isOpen(): boolean {
    return this.opened;
  }

  /** Whether text is being written to the screen, or would be. */
  get isInUse(): boolean {
    return this.opened || this.stopWatching !== undefined;
  }

  /** It opens with this title when a character is next printed. */
  expect(title: string): void {
    const { os } = this.kernel;
    this.title = title;
    if (this.opened) return;
    this.stopWatching?.();
    this.stopWatching = os.claim("WrchV", ({ r }) => {
      const character = r[0] & 0xff;
      if (!needsScreen(character)) return;
      const isParameter = os.swi("OS_Byte", ByteVariable.VduQueueLength, 0, 0xff)[1] !== 0;
      if (isParameter) return;
      // A change of mode takes the whole screen, so there is no box to paint.
      if (character === Vdu.Mode) this.markOpen();
      else this.open(title);
    });
  }

  open(title: string): void {
    this.markOpen();
    this.paint(title);
  }

  /** If it has opened, a person is given time to read it. */
  close(prompts = true): void {
    const { os, link, scheduler } = this.kernel;
    const { screen, redraw, keyboard, pointer } = this.parts;
    const { opened } = this;
    this.cancel();
    if (!opened) return;
    if (prompts && !link.port.pipe) {
      os.print("\nPress SPACE or click mouse to continue");
      keyboard.claim();
      pointer.flush();
      scheduler.wait(() => keyboard.read() !== undefined || pointer.takeClick() !== undefined);
    }
    screen.prepareForWindows();
    redraw.invalidate();
  }

  /** For the Wimp's own change of mode, after which it must open afresh. */
  suspendFor(action: () => void): void {
    const { isInUse } = this;
    this.cancel();
    try {
      action();
    } finally {
      if (isInUse) this.expect(this.title);
    }
  }

  cancel(): void {
    this.stopWatching?.();
    this.stopWatching = undefined;
    this.setOpened(false);
  }

  private markOpen(): void {
    this.cancel();
    this.setOpened(true);
  }

  private setOpened(opened: boolean): void {
    if (opened === this.opened) return;
    this.opened = opened;
    this.parts.session.publishState();
  }

  private paint(title: string): void {
    const { screen, typefaces, overlays } = this.parts;
    const [cellWidth, cellHeight] = [CELL_PIXELS * screen.dx, CELL_PIXELS * screen.dy];
    const [columns, rows] = [Math.floor(screen.bounds.x1 / cellWidth), Math.floor(screen.bounds.y1 / cellHeight)];
    const marginColumns = Math.max(Math.ceil((columns - MOST_COLUMNS) / 2), 1);
    const marginRows = Math.max(Math.floor(rows / 4), 2);
    const textArea = inset(
      box(0, screen.bounds.y1 - rows * cellHeight, columns * cellWidth, screen.bounds.y1),
      marginColumns * cellWidth,
      marginRows * cellHeight,
    );
    const page = inset(textArea, -BORDER);
    const bar = box(page.x0, page.y1 - screen.dy, page.x1, page.y1 + TOOL_SIZE);
    const face = typefaces.desktop;
    overlays.clear([screen.bounds]);
    screen.clip();
    screen.fill(page, Colour.White);
    screen.fill(bar, Colour.Cream);
    screen.outline(page, Colour.Black);
    screen.outline(bar, Colour.Black);
    const start = { x: bar.x0 + Math.max((widthOf(bar) - face.width(title)) / 2, BORDER), y: centreOf(bar).y };
    screen.within(inset(bar, BORDER, 0), () =>
      face.paint(title, start, { foreground: Colour.Black, background: Colour.Cream }),
    );
    screen.setColour(Colour.Black, Ink.Text);
    screen.setColour(Colour.White, Ink.Text | Ink.Background);
    const textWindow = [marginColumns, rows - marginRows - 1, columns - marginColumns - 1, marginRows];
    screen.vdu(Vdu.TextAtTextCursor, Vdu.TextWindow, ...textWindow, Vdu.ClearText);
  }
}

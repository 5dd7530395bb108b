import type { Display, TerminalDisplay } from "../../../kernel/display.ts";
import { ByteVariable } from "../../../kernel/numbers/byte-variables.ts";
import { VSYNC_MILLISECONDS } from "../../../kernel/scheduler.ts";
import { clamp } from "../../geometry.ts";
import type { RedrawMessage, ResizeMessage, WatchCanvasMessage } from "../messages.ts";
import { bootMode, type ScreenMode } from "../modes.ts";
import { holdsOnlyText } from "../restore.ts";
import type { VduSystem } from "../system.ts";
import { CanvasFeed, type FlashTimes } from "./canvas.ts";
import { PlainOutlet } from "./plain.ts";
import { TerminalOutlet } from "./terminal.ts";

/** The way by which what is on the screen leaves the machine. */
interface Outlet {
  flush(): void;
  /** The machine is stopping. */
  close(): void;
}

/** VDU 28 and 31 address columns and rows with a byte each, and the grid must fit in screen memory. */
const MAX_COLUMNS = 255;
const MAX_ROWS = 200;

const within = (value: number, most: number): number => clamp(Math.floor(value) || 1, 1, most);

function modeForTerminal({ columns, rows }: { columns: number; rows: number }): ScreenMode {
  return bootMode(within(columns, MAX_COLUMNS), within(rows, MAX_ROWS));
}

export function startingMode(display: Display): ScreenMode {
  return display.kind === "terminal" ? modeForTerminal(display) : bootMode();
}

/** A terminal, and for the page a canvas too. What the host asks for is done at the next flush. */
class InteractiveOutlet implements Outlet {
  private readonly terminal: TerminalOutlet;
  private readonly canvas: CanvasFeed | undefined;
  private newSize: ResizeMessage | undefined;
  /** `catchUp` is waiting, part of the way through a scroll. */
  private waiting = false;
  private closed = false;

  constructor(
    private readonly system: VduSystem,
    display: TerminalDisplay,
  ) {
    const { screen, parts } = system;
    const { link } = parts;
    const time = (variable: ByteVariable): number => system.readVariable(variable) * VSYNC_MILLISECONDS;
    const flashTimes = (): FlashTimes => ({
      firstTime: time(ByteVariable.FirstFlashPeriod),
      secondTime: time(ByteVariable.SecondFlashPeriod),
    });
    this.terminal = new TerminalOutlet(screen, display, () => this.catchUp());
    this.canvas = display.page ? new CanvasFeed(screen, link.port, flashTimes) : undefined;
    screen.watcher = this.terminal;
    link.on<ResizeMessage>("resize", (size) => {
      this.newSize = size;
    });
    link.on<RedrawMessage>("redraw", () => {
      this.terminal.redraw();
      this.canvas?.forget();
    });
    link.on<WatchCanvasMessage>("watch-canvas", ({ watched }) => this.canvas?.watch(watched));
  }

  /** While the link is congested the changes wait, and later ones take their place. */
  flush(): void {
    if (this.closed || this.waiting || this.system.parts.link.port.congested) return;
    if (this.newSize) this.resize(this.newSize);
    this.canvas?.flush(performance.now(), this.activity);
    this.terminal.flush();
  }

  close(): void {
    this.closed = true;
    this.canvas?.flush(Number.MAX_SAFE_INTEGER, this.activity);
    this.terminal.close();
  }

  /** A number that changes whenever anything may have been drawn. */
  private get activity(): number {
    const { parts, driver, screen } = this.system;
    return parts.cpu.instructions + driver.operations + screen.grid.version + screen.palette.version;
  }

  /** Lines that scroll away cannot wait in the grid, so the program that prints them must. */
  private catchUp(): boolean {
    const { link, scheduler, escape: escapeCondition } = this.system.parts;
    if (link.port.congested && !this.waiting) {
      this.waiting = true;
      try {
        scheduler.waitForHost(() => !link.port.congested || escapeCondition.pending);
      } finally {
        this.waiting = false;
      }
    }
    return !link.port.congested;
  }

  private resize(size: ResizeMessage): void {
    const { screen, driver } = this.system;
    const mode = modeForTerminal(size);
    const reshape =
      (mode.columns !== screen.mode.columns || mode.rows !== screen.mode.rows) && holdsOnlyText(this.system);
    this.newSize = undefined;
    if (reshape) {
      this.terminal.retire(screen.reshape(mode));
      driver.destination = screen.destination;
    }
    this.terminal.resize(size.columns, size.rows, reshape);
  }
}

export function connectDisplay(system: VduSystem, display: Display): Outlet {
  if (display.kind === "terminal") return new InteractiveOutlet(system, display);
  const plain = new PlainOutlet(display);
  system.driver.transcript = plain;
  return { flush: () => plain.flush(), close: () => plain.flush() };
}

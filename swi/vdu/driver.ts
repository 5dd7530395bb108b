import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import type { WorkMeter } from "../work-meter.ts";
import { CONTROL_CODES } from "./control-codes.ts";
import type { Destination } from "./destination.ts";
import { groupOf, PlotGroup, plot } from "./graphics/plot.ts";
import type { Screen } from "./screen.ts";
import { isTeletextControl } from "./text/teletext.ts";

/** What the driver asks of the console. */
interface VduConsole {
  bell(): void;
  /** VDU 2 and VDU 3. */
  setPrinting(on: boolean): void;
  /** VDU 1. */
  print(byte: number): void;
  /** Returns when the reader is ready for another page. */
  waitForPage(): void;
  /** True while OS_WriteC would reach the driver and nothing else. */
  isDirect(): boolean;
}

/** What the driver asks of the rest of the system. */
export interface DriverSystem {
  readonly meter: WorkMeter;
  selectMode(number: number): void;
  /** VDU 19's five parameters. */
  setPalette(parameters: Uint8Array): void;
  resetPalette(): void;
  unknownCommand(queue: Uint8Array): void;
  unknownPlot(queue: Uint8Array): void;
  readVariable(number: number): number;
  writeVariable(number: number, value: number): void;
}

/** The sprite system's part in VDU 23,27 and PLOT 232 to 239. */
export interface VduSprites {
  command(queue: Uint8Array): void;
  plot(code: number): void;
  /** The width and height, in pixels, of the sprite that they use. */
  chosenSize(): [number, number];
}

/** The font manager's part in the VDU 23 and PLOT codes that no claimant of their vectors takes. */
export interface VduFonts {
  command(queue: Uint8Array): void;
  plot(code: number): void;
}

/** The one code that is obeyed while the driver is disabled. */
const ENABLE = 6;
const MAX_PARAMETERS = 9;
/** Paged mode stops when this much of the window is new. */
const PAGE_FRACTION = 0.75;

/** The VDU driver: it gathers the output stream into sequences, and obeys them. */
export class Driver {
  destination: Destination;
  /** The bytes that a sequence still awaits. */
  queued = 0;
  /** Rises whenever something may have been drawn. */
  operations = 0;
  enabled = true;
  printing = false;
  console: VduConsole | undefined;
  sprites: VduSprites | undefined;
  fonts: VduFonts | undefined;
  /** Takes the whole stream while the font manager is gathering a string. */
  diversion: ((byte: number) => void) | undefined;
  /** Is given each character that is printed on the screen, and each VDU 10. */
  transcript: { print(code: number): void } | undefined;
  private readonly meter: WorkMeter;
  private readonly queue = new Uint8Array(MAX_PARAMETERS);
  /** The control code whose parameters are in the queue. */
  private code = 0;

  constructor(
    readonly screen: Screen,
    readonly system: DriverSystem,
  ) {
    this.destination = screen.destination;
    this.meter = system.meter;
  }

  get onScreen(): boolean {
    return this.destination === this.screen.destination;
  }

  /** Paged mode belongs to the text window, so a change of mode ends it. */
  get paged(): boolean {
    return this.screen.destination.window.beforeNewLine !== undefined;
  }

  set paged(paged: boolean) {
    this.screen.destination.window.beforeNewLine = paged ? this.countLine : undefined;
  }

  write(byte: number): void {
    if (this.diversion) this.diversion(byte);
    else if (this.queued > 0) {
      this.queue[CONTROL_CODES[this.code].parameters - this.queued] = byte;
      if (--this.queued === 0) this.obey();
    } else if (byte < Ascii.Space) {
      this.code = byte;
      this.queued = CONTROL_CODES[byte].parameters;
      if (this.queued === 0) this.obey();
    } else if (this.enabled) this.print(byte);
  }

  writeText(acorn: string): void {
    for (let index = 0; index < acorn.length; index++) this.write(acorn.charCodeAt(index) & 0xff);
  }

  /** OS_Byte 218: abandons the sequence, or shortens it. */
  setQueued(count: number): void {
    this.diversion = undefined;
    this.queued = Math.min(count, CONTROL_CODES[this.code].parameters);
  }

  attach(console: VduConsole): void {
    this.console = console;
  }

  lineFeed(): void {
    if (this.onScreen) this.transcript?.print(Ascii.LineFeed);
    this.destination.writer.down();
  }

  /** Coordinates are OS units, of 16 bits. */
  plot(code: number, x: number, y: number): void {
    const { destination } = this;
    if (!destination.hasGraphics || plot(destination.graphics, code, x, y)) this.finishOperation();
    else if (groupOf(code) === PlotGroup.Sprite && this.sprites) this.sprites.plot(code);
    else this.system.unknownPlot(Uint8Array.of(code, x, x >> 8, y, y >> 8));
  }

  /** Follows anything that may have drawn. Drawing takes time, in which interrupts and Escape must have their turn. */
  finishOperation(otherWork = 0): void {
    this.operations++;
    this.meter.spend(otherWork);
  }

  private print(code: number): void {
    const { writer } = this.destination;
    if (code === Ascii.Delete) {
      writer.delete();
      return;
    }
    if (this.transcript && this.onScreen) {
      this.transcript.print(isTeletextControl(code) && this.screen.isTeletext ? Ascii.Space : code);
    }
    writer.print(code);
    this.finishOperation();
  }

  private obey(): void {
    if (this.enabled || this.code === ENABLE) CONTROL_CODES[this.code].run(this, this.queue);
    this.finishOperation();
  }

  private readonly countLine = (scrolls: boolean): void => {
    const lines = this.system.readVariable(ByteVariable.PagedLineCount);
    const full = scrolls && lines >= Math.floor(this.destination.window.size.y * PAGE_FRACTION);
    this.system.writeVariable(ByteVariable.PagedLineCount, full ? 0 : Math.min(lines + 1, 0xff));
    if (full) this.console?.waitForPage();
  };
}

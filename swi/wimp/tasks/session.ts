import type { Kernel } from "../../../kernel/kernel.ts";
import { Vdu, VduVariable } from "../../../kernel/numbers/vdu.ts";
import type { Release } from "../../../kernel/os.ts";
import { bytesOfWords, readSignedWords } from "../../../kernel/words.ts";
import { Depth } from "../../vdu/depth.ts";
import type { VduFamily } from "../../vdu/index.ts";
import { END_OF_LIST } from "../blocks.ts";
import { badMode } from "../errors.ts";
import type { Wimp } from "../wimp.ts";
import { ICON_BAR, WindowFlag } from "../windows/window.ts";
import { Action, messageBlock } from "./events.ts";
import type { Task } from "./task.ts";

type Parts = Pick<
  Wimp,
  | "screen"
  | "palette"
  | "typefaces"
  | "overlays"
  | "redraw"
  | "stack"
  | "placing"
  | "iconBar"
  | "tasks"
  | "messages"
  | "keyboard"
  | "keys"
  | "pointer"
  | "commandWindow"
  | "menus"
  | "errorBox"
>;

/** 800 by 600 in 16 colours, which has room for a program that expects 1280 by 1024 OS units. */
const DEFAULT_MODE = 31;
const CURRENT_MODE = -1;
const FIRST_SELECTOR = 256;
/** After these, a selector has pairs of a variable and its value. */
const SELECTOR_HEADER_WORDS = 5;
const MOST_MODE_VARIABLES = 16;
/** The mode flags for text only, teletext, and gaps between rows. */
const NOT_FOR_GRAPHICS = 0b111;

const enum ScreenModeReason {
  Select,
  Read,
}

export type Video = Pick<VduFamily, "restoreStartingScreen">;

/** A mode's number, or the bytes of its selector. */
export type Mode = number | Uint8Array;

/** The Wimp's hold on the screen, the keyboard and the pointer, from the first task's start to the last one's end. */
export class Session {
  isActive = false;
  private mode: Mode = DEFAULT_MODE;
  /** What has changed the mode behind the Wimp's back, since the present program started. */
  private modeChangedBy?: "task" | "program";
  private stopWatchingLines?: Release;
  private selecting = false;
  private isArthur = false;

  constructor(
    private readonly kernel: Pick<Kernel, "os" | "link">,
    private readonly video: Video,
    private readonly parts: Parts,
    private readonly keepsPicture: boolean,
  ) {}

  /** The desktop's mode, as a number or the address of a selector. */
  get modeSpecifier(): number {
    return typeof this.mode === "number" ? this.mode : this.kernel.os.swi("OS_ScreenMode", ScreenModeReason.Read)[1];
  }

  /** Whether windows, and not a command's text, are on the screen. */
  get isShowingDesktop(): boolean {
    return this.isActive && !this.parts.commandWindow.isOpen;
  }

  /** A !Run file tests this variable to see whether it must start the desktop. */
  publishState(): void {
    this.kernel.os.variables.set("Wimp$State", this.isShowingDesktop ? "desktop" : "commands");
  }

  /** An Arthur program keeps the screen as it finds it. So does the first task, if it has just chosen a mode. */
  begin(task: Task): void {
    const { screen, messages, redraw } = this.parts;
    if (!this.isActive) {
      this.isActive = true;
      this.publishState();
      this.isArthur = task.isArthur;
      screen.measure();
      if ((this.modeChangedBy || this.isArthur) && screen.hasGraphics) this.adoptMode();
      else this.setMode(this.mode);
      // Nobody else was there to hear of the mode.
      messages.clear();
      if (!this.isArthur) redraw.paintUnaided();
      this.stopWatchingLines = this.kernel.os.claim("ReadLineV", () => this.lendToLineReader());
    }
    this.reclaimScreen();
  }

  /** A person gets a clean screen back, unless the last picture is wanted for a screenshot. */
  end(): void {
    const { screen, keyboard, messages, typefaces, commandWindow, overlays, pointer, errorBox, stack } = this.parts;
    if (!this.isActive) return;
    this.isActive = false;
    this.stopWatchingLines?.();
    errorBox.close();
    commandWindow.cancel();
    this.publishState();
    keyboard.release();
    this.parts.keys.reset();
    pointer.release();
    messages.clear();
    typefaces.release();
    overlays.forget();
    const bar = stack.find(ICON_BAR);
    if (bar) stack.remove(bar);
    if (this.keepsPicture || this.kernel.link.port.pipe) screen.vdu(Vdu.TextAtTextCursor, Vdu.DefaultWindows);
    else this.video.restoreStartingScreen();
    this.modeChangedBy = undefined;
  }

  /** Takes back whatever a program that is not a task has been allowed to change. */
  reclaimScreen(): void {
    const { commandWindow, keyboard } = this.parts;
    commandWindow.close();
    if (this.modeChangedBy === "task" && this.isSuitable(CURRENT_MODE)) this.adoptMode();
    else if (this.modeChangedBy) this.setMode(this.mode);
    keyboard.claim();
  }

  /** Wimp_SetMode. Outside the desktop it also sets the mode that the desktop will have. */
  setMode(mode: Mode): void {
    const { screen, palette, commandWindow } = this.parts;
    if (this.isActive && !this.isSuitable(mode)) throw badMode();
    commandWindow.suspendFor(() => {
      this.select(mode);
      if (this.isActive) this.adoptMode();
    });
    if (this.isActive || !screen.hasGraphics) return;
    this.mode = mode;
    palette.install();
  }

  /** The mode that a number or the address of a selector stands for. */
  modeAt(specifier: number): Mode {
    if (specifier < FIRST_SELECTOR) return specifier;
    const { memory } = this.kernel.os;
    const header = readSignedWords(memory, specifier, SELECTOR_HEADER_WORDS);
    const variables: number[] = [];
    for (let at = specifier + header.byteLength; variables.length < 2 * MOST_MODE_VARIABLES; at += 8) {
      if ((memory.readWord(at) | 0) === END_OF_LIST) break;
      variables.push(...readSignedWords(memory, at, 2));
    }
    return bytesOfWords([...header, ...variables, END_OF_LIST]);
  }

  /** Service_ModeChange. */
  noteModeChange(): void {
    this.parts.overlays.forget();
    if (!this.selecting) this.modeChangedBy = this.parts.tasks.current.isLive ? "task" : "program";
    if (this.isActive) this.parts.screen.measure();
  }

  /** Service_NewApplication. */
  noteNewProgram(): void {
    if (!this.isActive) this.modeChangedBy = undefined;
  }

  setPalette(entries: readonly number[]): void {
    const { palette, screen, redraw } = this.parts;
    palette.entries = entries;
    screen.measure();
    palette.install();
    // With sixteen colours the pixels stay as they are, and only the hardware's palette changes.
    if (this.isActive && screen.depth !== Depth.Colours16) redraw.invalidate();
  }

  /** A task that reads a line, as BASIC's prompt does after an error, needs somewhere to type and its usual keys. */
  private lendToLineReader(): void {
    const { tasks, commandWindow, keyboard } = this.parts;
    if (!commandWindow.isInUse && !this.modeChangedBy) commandWindow.open(tasks.current.name);
    keyboard.release();
  }

  private select(mode: Mode): void {
    const { screen } = this.parts;
    this.selecting = true;
    try {
      if (typeof mode === "number") screen.vdu(Vdu.Mode, mode);
      else this.kernel.os.swi("OS_ScreenMode", ScreenModeReason.Select, mode);
    } finally {
      this.selecting = false;
    }
    screen.measure();
  }

  private isSuitable(mode: Mode): boolean {
    const read = this.kernel.os.swi("OS_ReadModeVariable", mode, VduVariable.ModeFlags);
    return !read.flags.c && (read[2] & NOT_FOR_GRAPHICS) === 0;
  }

  /** Makes the present mode the desktop's, and has every window opened again to fit it. */
  private adoptMode(): void {
    const { screen, palette, typefaces, redraw, stack, placing, iconBar, messages, pointer, menus } = this.parts;
    this.modeChangedBy = undefined;
    this.mode = this.modeAt(this.kernel.os.swi("OS_ScreenMode", ScreenModeReason.Read)[1]);
    screen.measure();
    screen.prepareForWindows();
    pointer.showArrow();
    if (!this.isArthur) palette.install();
    typefaces.release();
    menus.dismiss();
    iconBar.open();
    redraw.invalidate();
    messages.announce(messageBlock(Action.ModeChange));
    for (const window of stack.open.filter(({ managed }) => !managed)) {
      window.setFlag(WindowFlag.ForceOnScreen, true);
      placing.request(window, {});
    }
  }
}

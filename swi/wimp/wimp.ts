import type { Kernel } from "../../kernel/kernel.ts";
import type { Memory } from "../../kernel/os.ts";
import { Overlays } from "./drawing/overlays.ts";
import { Palette } from "./drawing/palette.ts";
import { Screen } from "./drawing/screen.ts";
import { SpritePainter } from "./drawing/sprite-painter.ts";
import { SpritePool } from "./drawing/sprite-pool.ts";
import { Typefaces } from "./drawing/typefaces.ts";
import { Caret } from "./input/caret.ts";
import { Clicks } from "./input/clicks.ts";
import { Drags } from "./input/drags.ts";
import { Keyboard } from "./input/keyboard.ts";
import { Keys } from "./input/keys.ts";
import { Pointer } from "./input/pointer.ts";
import { watchForStuckTasks } from "./input/watchdog.ts";
import { Menus } from "./menus/menus.ts";
import { CommandWindow } from "./tasks/command-window.ts";
import { Dispatcher } from "./tasks/dispatcher.ts";
import { ErrorBox } from "./tasks/error-box.ts";
import { Filters } from "./tasks/filters.ts";
import { Lifecycle } from "./tasks/lifecycle.ts";
import { Messages } from "./tasks/messages.ts";
import { Session, type Video } from "./tasks/session.ts";
import { Starter } from "./tasks/starter.ts";
import { Tasks } from "./tasks/tasks.ts";
import { IconBar } from "./windows/icon-bar.ts";
import { Placing } from "./windows/placing.ts";
import { Redraw } from "./windows/redraw.ts";
import { Stack } from "./windows/stack.ts";
import { Templates } from "./windows/templates.ts";

export interface WimpOptions {
  /** The run has a time limit, so the desktop stays up even when its input has ended. */
  readonly timeLimited?: boolean;
  /** The screen is to be saved when the run ends, so the last task leaves it as it is. */
  readonly screenshot?: string;
}

/** The window manager's parts, joined up. Each says with a `Pick` which of the others it uses. */
export class Wimp {
  readonly memory: Memory;
  readonly palette: Palette;
  readonly screen: Screen;
  readonly typefaces: Typefaces;
  readonly pool: SpritePool;
  readonly spritePainter: SpritePainter;
  readonly overlays: Overlays;
  readonly templates: Templates;
  readonly stack: Stack = new Stack(this);
  readonly redraw: Redraw;
  readonly placing: Placing = new Placing(this);
  readonly iconBar: IconBar = new IconBar(this);
  readonly menus: Menus = new Menus(this);
  readonly caret: Caret = new Caret(this);
  readonly clicks: Clicks = new Clicks(this);
  readonly keyboard: Keyboard;
  readonly keys: Keys;
  readonly pointer: Pointer;
  readonly drags: Drags;
  readonly tasks: Tasks;
  readonly messages: Messages;
  readonly filters: Filters;
  readonly dispatcher: Dispatcher;
  readonly starter: Starter;
  readonly lifecycle: Lifecycle;
  readonly session: Session;
  readonly commandWindow: CommandWindow;
  readonly errorBox: ErrorBox;

  constructor(
    readonly kernel: Kernel,
    video: Video,
    { timeLimited = false, screenshot }: WimpOptions,
  ) {
    const { os } = kernel;
    this.memory = os.memory;
    this.palette = new Palette(os);
    this.screen = new Screen(os, this.palette);
    this.typefaces = new Typefaces(os, this.screen, this.palette);
    this.pool = new SpritePool(kernel);
    this.spritePainter = new SpritePainter(os, this.screen, this.palette);
    this.overlays = new Overlays(this.screen);
    this.templates = new Templates(os);
    this.redraw = new Redraw(kernel, this);
    this.keyboard = new Keyboard(os);
    this.keys = new Keys(kernel, this);
    this.pointer = new Pointer(kernel, this);
    this.drags = new Drags(kernel, this);
    this.tasks = new Tasks(kernel);
    this.messages = new Messages(this.tasks);
    this.filters = new Filters(kernel);
    this.dispatcher = new Dispatcher(kernel, this, timeLimited);
    this.starter = new Starter(kernel, this);
    this.lifecycle = new Lifecycle(kernel, this);
    this.session = new Session(kernel, video, this, screenshot !== undefined);
    this.commandWindow = new CommandWindow(kernel, this);
    this.errorBox = new ErrorBox(kernel, this);
    watchForStuckTasks(kernel, this);
  }
}

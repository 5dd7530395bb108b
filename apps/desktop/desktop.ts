import { OsError } from "../../kernel/errors.ts";
import { bytesOf } from "../../kernel/guest-memory.ts";
import { DOTTED_LINE_HEIGHT, ItemFlag, USUAL_ITEM_HEIGHT } from "../../kernel/numbers/menus.ts";
import type { Os } from "../../kernel/os.ts";
import { bytesOfWords, readSignedWords } from "../../kernel/words.ts";
import { MouseButton } from "../../swi/console/messages.ts";
import { box } from "../../swi/geometry.ts";
import { Colour } from "../../swi/wimp/drawing/palette.ts";
import { Key } from "../../swi/wimp/input/keyboard.ts";
import { Answer, ErrorFlag } from "../../swi/wimp/tasks/error-box.ts";
import { Action, BROADCAST, LARGEST_MESSAGE, MessageWord, messageBlock, Reason } from "../../swi/wimp/tasks/events.ts";
import { TASK_WORD } from "../../swi/wimp/tasks/task.ts";
import { BUTTON_TYPE_SHIFT, ButtonType, IconFlag, iconColours } from "../../swi/wimp/windows/icon.ts";
import { BarPlace } from "../../swi/wimp/windows/icon-bar.ts";
import { Behind, ICON_BAR, WindowFlag } from "../../swi/wimp/windows/window.ts";
import { windowBlock } from "../../swi/wimp/windows/window-block.ts";
import { Filer } from "./filer.ts";
import type { Contents } from "./viewer.ts";
import { createHeap, Workspace } from "./workspace.ts";

const NAME = "Desktop";
const WIMP_VERSION = 310;
/** Where the key is in the block of a Key_Pressed event, after the caret. */
const KEY_WORD = 6;
const MENU_BOTTOM = 96;
const MENU_OFFSET = 64;
const MENU_COLOURS = Colour.Black | (Colour.LightGrey << 8) | (Colour.Black << 16) | (Colour.White << 24);
const BAR_FLAGS =
  IconFlag.Sprite |
  IconFlag.HorizontallyCentred |
  (ButtonType.Click << BUTTON_TYPE_SHIFT) |
  iconColours(Colour.Black, Colour.VeryLightGrey);
const TASK_RECORD_SIZE = 16;
const SHUT_DOWN_KEY = Key.F12 | Key.Shift | Key.Control;
const LEAVE_QUESTION = "Leave the desktop, and go back to the prompt?";

const APPLICATIONS: Contents = {
  title: "Apps",
  entries: [
    { name: "Spiro", sprite: "file_ffb", command: "Demos spiro" },
    { name: "Bases", sprite: "file_ffa", command: "Demos bases" },
  ],
  notes: [
    "Double-click an application to start it.",
    "For a menu, press the middle button, or Alt and click.",
    "The swibox icon, bottom right, leads back to the prompt.",
  ],
};

/** The task that keeps the desktop up. It uses the Wimp as any program would. */
export class Desktop {
  readonly block: number;
  private readonly filer: Filer;
  private readonly workspace: Workspace;
  private readonly barActions = new Map<number, (x: number) => void>();
  private readonly menuItems: readonly (readonly [text: string, action: () => void])[];
  private readonly menu: number;
  private readonly handle: number;
  /** Every task has been told to quit. The next null event means that they have all heard. */
  private leaving = false;

  /** `isSeen` is whether a person is looking at it, and so could answer a question in a box. */
  constructor(
    private readonly os: Os,
    private readonly isSeen: boolean,
  ) {
    this.handle = os.swi("Wimp_Initialise", WIMP_VERSION, TASK_WORD, NAME)[1];
    createHeap(os);
    this.workspace = new Workspace(os);
    this.filer = new Filer(os);
    this.block = this.workspace.store(new Uint8Array(LARGEST_MESSAGE));
    this.menuItems = [
      ["Apps", () => this.showApplications()],
      ["Commands (F12)", () => this.start("ShellCLI")],
      ["Exit", () => this.askToLeave()],
    ];
    this.menu = this.createMenu();
    this.addToBar(BarPlace.Left, "Files", "directory", () => this.filer.showDirectory("@"));
    this.addToBar(BarPlace.Left, "Apps", "romapps", () => this.showApplications());
    this.addToBar(BarPlace.Right, "swibox", "switcher", (x) => this.openMenu(x));
    // A window that is open behind the backdrop is offered the keys that nothing else wants.
    const [hotKeys] = os.swi(
      "Wimp_CreateWindow",
      0,
      bytesOfWords(windowBlock({ flags: WindowFlag.HotKeys, extent: box(0, 0, 0, 0) })),
    );
    os.swi("Wimp_OpenWindow", 0, bytesOfWords([hotKeys, 0, 0, 0, 0, 0, 0, Behind.Backdrop]));
  }

  get mask(): number {
    return this.leaving ? 0 : 1 << Reason.Null;
  }

  start(command: string): void {
    this.os.swi("Wimp_StartTask", command);
  }

  showApplications(): void {
    this.filer.show(APPLICATIONS);
  }

  /** Deals with what Wimp_Poll has returned. */
  respond(reason: Reason): void {
    try {
      this.dispatch(reason, readSignedWords(this.os.memory, this.block, LARGEST_MESSAGE / 4));
    } catch (thrown) {
      if (!(thrown instanceof OsError)) throw thrown;
      this.ask(thrown.message, ErrorFlag.Ok);
    }
  }

  private dispatch(reason: Reason, words: Int32Array): void {
    const { os, filer } = this;
    const receive = (): void => this.receive(reason, words.subarray(0, words[MessageWord.Size] / 4));
    const handlers: Partial<Record<Reason, () => void>> = {
      [Reason.Null]: () => this.leave(),
      [Reason.OpenWindow]: () => os.swi("Wimp_OpenWindow", 0, this.block),
      [Reason.CloseWindow]: () => filer.close(words[0]),
      [Reason.MouseClick]: () => this.click(words),
      [Reason.UserDragBox]: () => filer.drop(),
      [Reason.KeyPressed]: () => this.press(words[KEY_WORD]),
      [Reason.MenuSelection]: () => this.menuItems[words[0]]?.[1](),
      [Reason.Message]: receive,
      [Reason.RecordedMessage]: receive,
      [Reason.Acknowledge]: receive,
    };
    handlers[reason]?.();
  }

  private click([x, y, buttons, window, icon]: Int32Array): void {
    if (window !== ICON_BAR) this.filer.click({ x, y }, buttons, window, icon);
    else if (buttons === MouseButton.Menu) this.openMenu(x);
    else this.barActions.get(icon)?.(x);
  }

  private press(key: number): void {
    if (key === Key.F12) this.start("ShellCLI");
    else if (key === SHUT_DOWN_KEY) this.askToLeave();
    else if (key !== Key.Escape) this.os.swi("Wimp_ProcessKey", key);
    else if (!this.isSeen || this.ask(LEAVE_QUESTION, ErrorFlag.Ok | ErrorFlag.Cancel) === Answer.Ok) this.askToLeave();
  }

  private receive(reason: Reason, message: Int32Array): void {
    const action = message[MessageWord.Action];
    if (action === Action.Quit) this.leaving = true;
    else if (action !== Action.PreQuit) this.filer.receive(reason, message);
    else if (reason === Reason.Acknowledge) this.broadcast(Reason.Message, messageBlock(Action.Quit));
  }

  /** A task that has unsaved work objects by acknowledging the message. If none does, it comes back here. */
  private askToLeave(): void {
    this.broadcast(Reason.RecordedMessage, messageBlock(Action.PreQuit, [0]));
  }

  private broadcast(reason: Reason, message: Int32Array): void {
    this.os.swi("Wimp_SendMessage", reason, bytesOfWords(message), BROADCAST);
  }

  /** Any task that has ignored Message_Quit is closed down. */
  private leave(): void {
    const { os, block } = this;
    const handles: number[] = [];
    for (let position = 0; position >= 0; ) {
      position = os.swi("TaskManager_EnumerateTasks", position, block, TASK_RECORD_SIZE)[0] | 0;
      handles.push(os.memory.readWord(block));
    }
    for (const handle of handles.filter((other) => other !== this.handle)) os.swi("Wimp_CloseDown", handle, TASK_WORD);
    os.swi("Wimp_CloseDown", this.handle, TASK_WORD);
    os.swi("OS_Exit");
  }

  private ask(message: string, flags: number): number {
    const error = bytesOf(`\0\0\0\0${message}\0`);
    return this.os.swi("Wimp_ReportError", error, flags | ErrorFlag.NoPrefix | ErrorFlag.NoBeep, NAME)[1];
  }

  private addToBar(place: BarPlace, text: string, sprite: string, action: (x: number) => void): void {
    const icon = this.workspace.icon(box(0, -20, 80, 88), BAR_FLAGS, text, `S${sprite}`);
    this.barActions.set(this.os.swi("Wimp_CreateIcon", 0, bytesOfWords([place, ...icon]))[0], action);
  }

  private createMenu(): number {
    const { workspace, menuItems } = this;
    const flags = IconFlag.Text | IconFlag.Indirected | IconFlag.Filled | iconColours(Colour.Black, Colour.White);
    const itemFlags = [ItemFlag.IndirectedTitle, ItemFlag.DottedLine, ItemFlag.Last];
    const items = menuItems.flatMap(([text], index) => [itemFlags[index], -1, flags, ...workspace.textData(text)]);
    return workspace.storeWords([...workspace.textData("swibox"), MENU_COLOURS, 0, USUAL_ITEM_HEIGHT, 0, ...items]);
  }

  private openMenu(x: number): void {
    const top = MENU_BOTTOM + this.menuItems.length * USUAL_ITEM_HEIGHT + DOTTED_LINE_HEIGHT;
    this.os.swi("Wimp_CreateMenu", 0, this.menu, x - MENU_OFFSET, top);
  }
}

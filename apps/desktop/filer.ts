import { OsError } from "../../kernel/errors.ts";
import type { Os } from "../../kernel/os.ts";
import { bytesOfWords, readSignedWords } from "../../kernel/words.ts";
import { canonicalName } from "../../swi/commands/file-names.ts";
import { MouseButton } from "../../swi/console/messages.ts";
import { box, edgesOf, inset, type Point } from "../../swi/geometry.ts";
import { textIn } from "../../swi/wimp/blocks.ts";
import { DRAG } from "../../swi/wimp/input/clicks.ts";
import { DragType } from "../../swi/wimp/input/drags.ts";
import { Action, BROADCAST, LARGEST_MESSAGE, MessageWord, messageBlock, Reason } from "../../swi/wimp/tasks/events.ts";
import { type Entry, listDirectory } from "./listing.ts";
import { type Contents, Viewer } from "./viewer.ts";

/** The words that the messages about files have after their header. */
const enum FileWord {
  Window = 5,
  Icon,
  X,
  Y,
  Size,
  Type,
  Name,
}

/** Message_FilerOpenDir has a filing system and flags before its name. */
const DIRECTORY_NAME_WORD = MessageWord.Data + 2;
const DRAG_BOX_REACH = 40;
const FAR = 0x7fff;
const FIRST_CORNER = { x: 60, y: 1100 };
const CASCADE = 60;
const CASCADE_LENGTH = 8;
const POINTER_INFO_WORDS = 5;
const LONGEST_PATH = LARGEST_MESSAGE - 4 * FileWord.Name - 1;

/** `data` are the words from the window to the file type. */
function fileMessage(action: Action, data: readonly number[], path: string): Int32Array {
  if (path.length > LONGEST_PATH) {
    throw new OsError(0x296, `A name of more than ${LONGEST_PATH} characters cannot be passed to another task`);
  }
  return messageBlock(action, data, path);
}

/** The desktop's viewers: the bundled applications, and directories, whose files can be run, loaded and saved. */
export class Filer {
  private viewers: Viewer[] = [];
  private readonly directories = new WeakMap<Viewer, string>();
  private dragged?: Entry;

  constructor(private readonly os: Os) {}

  /** A viewer that is already open is opened afresh, in the same place. */
  show(contents: Contents): Viewer {
    const old = this.viewers.find((viewer) => viewer.contents.title === contents.title);
    const step = (this.viewers.length % CASCADE_LENGTH) * CASCADE;
    const corner = old?.corner ?? { x: FIRST_CORNER.x + step, y: FIRST_CORNER.y - step };
    if (old) this.close(old.handle);
    const viewer = new Viewer(this.os, contents, corner);
    this.viewers.push(viewer);
    return viewer;
  }

  showDirectory(name: string): void {
    const title = canonicalName(this.os, name);
    const { entries, isComplete } = listDirectory(this.os, title);
    const notes = isComplete ? [] : [`Only the first ${entries.length} names are shown.`];
    this.directories.set(this.show({ title, entries, notes }), title);
  }

  close(window: number): void {
    this.find(window)?.close();
    this.viewers = this.viewers.filter(({ handle }) => handle !== window);
  }

  /** Adjust looks inside an application, rather than running it. */
  click(at: Point, buttons: number, window: number, icon: number): void {
    const viewer = this.find(window);
    const entry = viewer?.contents.entries[icon];
    if (!entry || buttons === MouseButton.Menu) return;
    if (buttons >= DRAG) {
      this.beginDrag(entry, at);
      return;
    }
    const { file, command } = entry;
    viewer.deselect(icon);
    if (file?.isDirectory && (!command || buttons === MouseButton.Adjust)) this.showDirectory(file.path);
    else if (file && !file.isDirectory) {
      const offer = fileMessage(Action.DataOpen, [window, icon, at.x, at.y, 0, file.type], file.path);
      this.send(Reason.RecordedMessage, offer, BROADCAST);
    } else if (command) this.os.swi("Wimp_StartTask", command);
  }

  /** A file that is dropped on another task's window or icon is for that task to load. */
  drop(): void {
    const { os } = this;
    const file = this.dragged?.file;
    const [x, y, , window, icon] = os.withBuffer(4 * POINTER_INFO_WORDS, (block) => {
      os.swi("Wimp_GetPointerInfo", 0, block);
      return readSignedWords(os.memory, block, POINTER_INFO_WORDS);
    });
    if (!file || this.find(window)) return;
    this.send(
      Reason.Message,
      fileMessage(Action.DataLoad, [window, icon, x, y, 0, file.type], file.path),
      window,
      icon,
    );
  }

  /** Takes the part of the directory in saving a file. A file that no task has opened is run. */
  receive(reason: Reason, message: Int32Array): void {
    const action = message[MessageWord.Action];
    const textFrom = (word: number): string => textIn(bytesOfWords(message.subarray(word)));
    const name = textFrom(FileWord.Name);
    const viewer = this.find(message[FileWord.Window]);
    const directory = viewer && this.directories.get(viewer);
    if (reason === Reason.Acknowledge) {
      if (action === Action.DataOpen) this.os.swi("Wimp_StartTask", `Run ${name}`);
    } else if (action === Action.FilerOpenDirectory) this.showDirectory(textFrom(DIRECTORY_NAME_WORD));
    else if (directory && action === Action.DataSave) this.reply(message, Action.DataSaveAck, `${directory}.${name}`);
    else if (directory && action === Action.DataLoad) {
      this.reply(message, Action.DataLoadAck, name);
      this.showDirectory(directory);
    }
  }

  private find(window: number): Viewer | undefined {
    return this.viewers.find(({ handle }) => handle === window);
  }

  private beginDrag(entry: Entry, { x, y }: Point): void {
    if (!entry.file) return;
    this.dragged = entry;
    const outline = edgesOf(inset(box(x, y, x, y), -DRAG_BOX_REACH));
    this.os.swi("Wimp_DragBox", 0, bytesOfWords([0, DragType.FixedBox, ...outline, -FAR, -FAR, FAR, FAR]));
  }

  private reply(question: Int32Array, action: Action, path: string): void {
    const answer = fileMessage(action, [...question.subarray(FileWord.Window, FileWord.Name)], path);
    answer[MessageWord.YourRef] = question[MessageWord.MyRef];
    this.send(Reason.Message, answer, question[MessageWord.Sender]);
  }

  private send(reason: Reason, message: Int32Array, destination: number, icon = 0): void {
    this.os.swi("Wimp_SendMessage", reason, bytesOfWords(message), destination, icon);
  }
}

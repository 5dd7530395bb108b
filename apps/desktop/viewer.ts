import type { Os } from "../../kernel/os.ts";
import { bytesOfWords } from "../../kernel/words.ts";
import { box, edgesOf, type Point } from "../../swi/geometry.ts";
import { boxIn } from "../../swi/wimp/blocks.ts";
import { Colour } from "../../swi/wimp/drawing/palette.ts";
import { BUTTON_TYPE_SHIFT, ButtonType, GROUP_SHIFT, IconFlag, iconColours } from "../../swi/wimp/windows/icon.ts";
import { Behind, WindowFlag, WindowWord } from "../../swi/wimp/windows/window.ts";
import { windowBlock } from "../../swi/wimp/windows/window-block.ts";
import type { Entry } from "./listing.ts";
import { Workspace } from "./workspace.ts";

export interface Contents {
  readonly title: string;
  readonly entries: readonly Entry[];
  /** Lines of text beneath the entries. */
  readonly notes?: readonly string[];
}

const COLUMNS = 4;
const CELL_WIDTH = 200;
const CELL_HEIGHT = 128;
const GAP = 16;
const NOTE_HEIGHT = 40;
const TALLEST = 4 * CELL_HEIGHT + GAP;
const FIRST_GROUP = 1 << GROUP_SHIFT;
const WINDOW_STATE_SIZE = 36;
const INK = iconColours(Colour.Black, Colour.VeryLightGrey);
const ENTRY_FLAGS =
  IconFlag.Sprite |
  IconFlag.HorizontallyCentred |
  (ButtonType.DoubleClickDrag << BUTTON_TYPE_SHIFT) |
  FIRST_GROUP |
  INK;
const NOTE_FLAGS = IconFlag.VerticallyCentred | iconColours(Colour.DarkGrey, Colour.VeryLightGrey);
const FRAME =
  WindowFlag.Moveable |
  WindowFlag.Back |
  WindowFlag.Close |
  WindowFlag.Title |
  WindowFlag.Toggle |
  WindowFlag.VerticalBar |
  WindowFlag.Size;

/** A window of icons, one for each entry. */
export class Viewer {
  readonly handle: number;
  private readonly workspace: Workspace;

  constructor(
    private readonly os: Os,
    readonly contents: Contents,
    corner: Point,
  ) {
    const { title, entries, notes = [] } = contents;
    const workspace = new Workspace(os);
    const width = COLUMNS * CELL_WIDTH + GAP;
    const notesTop = -GAP - Math.max(Math.ceil(entries.length / COLUMNS), 1) * CELL_HEIGHT;
    const bottom = notesTop - notes.length * NOTE_HEIGHT - (notes.length > 0 ? GAP : 0);
    const icons = [
      ...entries.map(({ name, sprite }, index) => {
        const [x, y] = [GAP + (index % COLUMNS) * CELL_WIDTH, -GAP - Math.floor(index / COLUMNS) * CELL_HEIGHT];
        return workspace.icon(box(x, y - CELL_HEIGHT + GAP, x + CELL_WIDTH - GAP, y), ENTRY_FLAGS, name, `S${sprite}`);
      }),
      ...notes.map((note, row) => {
        const top = notesTop - row * NOTE_HEIGHT;
        return workspace.icon(box(GAP, top - NOTE_HEIGHT, width - GAP, top), NOTE_FLAGS, note);
      }),
    ];
    const block = windowBlock({ flags: FRAME, extent: box(0, bottom, width, 0) });
    block[WindowWord.TitleFlags] |= IconFlag.Indirected;
    block.set(workspace.textData(title), WindowWord.TitleData);
    block[WindowWord.IconCount] = icons.length;
    this.workspace = workspace;
    this.handle = os.swi("Wimp_CreateWindow", 0, bytesOfWords([...block, ...icons.flat()]))[0];
    const visible = box(corner.x, corner.y + Math.max(bottom, -TALLEST), corner.x + width, corner.y);
    os.swi("Wimp_OpenWindow", 0, bytesOfWords([this.handle, ...edgesOf(visible), 0, 0, Behind.Top]));
  }

  /** The top left of its visible area. */
  get corner(): Point {
    return this.os.withBuffer(WINDOW_STATE_SIZE, (block) => {
      this.os.memory.writeWord(block, this.handle);
      this.os.swi("Wimp_GetWindowState", 0, block);
      const visible = boxIn(this.os.memory, block + 4);
      return { x: visible.x0, y: visible.y1 };
    });
  }

  deselect(icon: number): void {
    this.os.swi("Wimp_SetIconState", 0, bytesOfWords([this.handle, icon, 0, IconFlag.Selected]));
  }

  close(): void {
    this.os.swi("Wimp_DeleteWindow", 0, bytesOfWords([this.handle]));
    this.workspace.release();
  }
}

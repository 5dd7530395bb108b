import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { clamp } from "../../geometry.ts";
import type { Wimp } from "../wimp.ts";
import type { Icon } from "../windows/icon.ts";
import type { Window } from "../windows/window.ts";
import { Key } from "./keyboard.ts";

type Parts = Pick<Wimp, "memory" | "caret" | "redraw">;

/** The text on each side of the caret. */
type Halves = readonly [before: string, after: string];

const LAST_WORD = /\S* *$/;
const NEXT_WORD = /^\S* */;

const splitAt = (text: string, index: number): Halves => [
  text.slice(0, Math.max(index, 0)),
  text.slice(Math.max(index, 0)),
];
const wordAfter = (after: string): number => NEXT_WORD.exec(after)?.[0].length ?? 0;

const MOVES: Readonly<Record<number, (halves: Halves) => Halves>> = {
  [Key.Left]: ([before, after]) => splitAt(before + after, before.length - 1),
  [Key.Right]: ([before, after]) => splitAt(before + after, before.length + 1),
  [Key.Left | Key.Shift]: ([before, after]) => splitAt(before + after, before.search(LAST_WORD)),
  [Key.Right | Key.Shift]: ([before, after]) => splitAt(before + after, before.length + wordAfter(after)),
  [Key.Left | Key.Control]: ([before, after]) => ["", before + after],
  [Key.Right | Key.Control]: ([before, after]) => [before + after, ""],
};

const DELETIONS: Readonly<Record<number, (halves: Halves) => Halves>> = {
  [Key.Backspace]: ([before, after]) => [before.slice(0, -1), after],
  [Key.Delete]: ([before, after]) => [before.slice(0, -1), after],
  [Key.Copy]: ([before, after]) => [before, after.slice(1)],
  [Key.Copy | Key.Shift]: ([before, after]) => [before, after.slice(wordAfter(after))],
  [Key.Copy | Key.Control]: ([before]) => [before, ""],
  [Key.ControlU]: () => ["", ""],
};

/** The keys that go to another writable icon: the option of the K command that allows each, and which way it goes. */
const JUMPS: Readonly<Record<number, readonly [option: "R" | "A" | "T", step: number]>> = {
  [Key.Return]: ["R", 1],
  [Key.Down]: ["A", 1],
  [Key.Up]: ["A", -1],
  [Key.Tab]: ["T", 1],
  [Key.Tab | Key.Shift]: ["T", -1],
};

/** Return in the last icon is left for the task. The other keys go round. */
function jump({ caret }: Parts, window: Window, from: Icon, key: number, step: number): boolean {
  const writable = window.icons.filter((icon) => icon.isWritable);
  const next = writable.indexOf(from) + step;
  if (key === Key.Return && next === writable.length) return false;
  caret.setInIcon(window, window.icons.indexOf(writable[(next + writable.length) % writable.length]));
  return true;
}

/** Applies a key to the icon that has the caret, whose owner is paged in. Returns false if the task is to have the key. */
export function editIcon(parts: Parts, window: Window, icon: Icon, key: number): boolean {
  const { memory, caret, redraw } = parts;
  if (!icon.isWritable) return false;
  const validation = icon.validation(memory);
  const quiet = !validation.handlesKeys("N");
  if (key in JUMPS) {
    const [option, step] = JUMPS[key];
    return validation.handlesKeys(option) && jump(parts, window, icon, key, step) && quiet;
  }

  const text = icon.text(memory);
  const halves = splitAt(text, clamp(caret.position?.index ?? 0, 0, text.length));
  const character = String.fromCharCode(key);
  const types = key >= Ascii.Space && key < Key.Special && key !== Key.Delete && validation.allows(character);
  const insert = ([before, after]: Halves): Halves => [
    text.length < icon.capacity ? before + character : before,
    after,
  ];
  const edit = types ? insert : (MOVES[key] ?? DELETIONS[key]);
  if (!edit) return false;
  const [before, after] = edit(halves);
  if (before + after !== text) {
    icon.setText(memory, before + after);
    redraw.refreshIcon(window, icon);
  }
  caret.setInIcon(window, window.icons.indexOf(icon), before.length);
  return quiet && !(key in DELETIONS && validation.handlesKeys("D"));
}

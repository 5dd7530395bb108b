import { element } from "../elements.ts";
import { TEXT_SIZES } from "../terminal-view.ts";
import type { Page, Panel } from "./panel.ts";

type Rows = readonly (readonly [term: string, meaning: string])[];

const COMMANDS: Rows = [
  ["Demos", "List the demos."],
  ["BASIC", "Start BBC BASIC. QUIT leaves it."],
  ["Cat", "List the files on the disc."],
  ["Run name", "Run a program. Assembly is assembled first."],
  ["Help Commands", "List every command."],
];

const KEYS: Rows = [
  ["Esc", "Stop the program. In a panel, go back to the machine."],
  ["Ctrl-C", "Copy the selected text, or else stop the program."],
  ["Ctrl-V", "Paste, as if typed."],
  ["Shift-PgUp", "Scroll back."],
  ["Shift-Tab", "Leave the machine or the editor for the buttons."],
  ["Ctrl-Shift-1", "Open the first panel; 2 opens the second, and so on."],
  ["Ctrl-Enter", "Run the program in the editor."],
  ["Ctrl-Shift-Enter", "Run it in the debugger."],
  ["Ctrl-S", "Save it to the disc."],
  ["Ctrl-F", "Find or replace text in it."],
  ["F8", "Go to its next error."],
];

const MOUSE: Rows = [
  ["Left", "Select"],
  ["Middle", "Menu. So is Alt with the left button."],
  ["Right", "Adjust"],
];

function table(heading: string, rows: Rows, tag: "code" | "kbd"): HTMLElement[] {
  const cells = rows.flatMap(([term, meaning]) => [
    element("dt", {}, element(tag, {}, term)),
    element("dd", {}, meaning),
  ]);
  return [element("h2", {}, heading), element("dl", {}, ...cells)];
}

export function helpPanel({ display: { terminal } }: Page): Panel {
  const size = element("input", {
    type: "number",
    min: String(TEXT_SIZES.least),
    max: String(TEXT_SIZES.most),
    value: String(terminal.textSize),
    required: true,
  });
  size.addEventListener("input", () => {
    if (size.validity.valid) terminal.textSize = size.valueAsNumber;
  });
  const reader = element("input", { type: "checkbox", checked: terminal.screenReader });
  reader.addEventListener("change", () => {
    terminal.screenReader = reader.checked;
  });

  const body = element(
    "div",
    { className: "panel-body help", tabIndex: 0 },
    ...table("At the * prompt", COMMANDS, "code"),
    ...table("Keys", KEYS, "kbd"),
    ...table("Mouse buttons", MOUSE, "kbd"),
    element("h2", {}, "Settings"),
    element("label", {}, "Size of the terminal's text", size),
    element("label", {}, "Let a screen reader read the terminal", reader),
  );
  return { parts: [body], focus: () => body.focus({ focusVisible: false }) };
}

import type { DebugStop, NamedValue } from "../../../apps/debugger/panel/messages.ts";
import { element } from "../elements.ts";
import { Changes } from "./changes.ts";

const FLAG_NAMES = ["Negative", "Zero", "Carry", "Overflow", "IRQ masked", "FIQ masked"];
const WORD_DIGITS = 8;
const DOUBLEWORD_DIGITS = 16;

/** A name, a value in hexadecimal whose leading zeros are faint, and what it means. */
export function valueRow({ name, value, note }: NamedValue, changed = false): HTMLElement {
  const [, zeros, digits] = /^(0*)(.+)$/.exec(value) ?? [];
  const shown = element(
    changed ? "mark" : "span",
    { className: "value" },
    element("span", { className: "zeros" }, zeros),
    digits,
  );
  const className = value.length > DOUBLEWORD_DIGITS ? "value-row vector" : "value-row";
  return element(
    "li",
    { className },
    element("span", { className: "name" }, name),
    shown,
    element("span", { className: "note", title: note }, note),
  );
}

/** The registers, with those that the last move changed marked. */
export class RegistersView {
  readonly area = element("section", { className: "registers", ariaLabel: "Registers", tabIndex: 0, hidden: true });
  private readonly changes = new Changes();

  /** While the program runs, the last values stay, faintly. */
  show(stop: DebugStop | undefined): void {
    const { area, changes } = this;
    area.classList.toggle("stale", !stop);
    if (!stop) return;
    const flags = [...stop.flags];
    const isNew = stop.serial !== changes.serial;
    changes.update(stop.serial, [
      ...stop.registers.map(({ name, value }) => [name, value] as const),
      ...flags.entries(),
      ["mode", stop.mode],
    ]);
    const lamps = flags.map((letter, index) => {
      const isSet = letter === letter.toUpperCase();
      const title = `${FLAG_NAMES[index]}: ${isSet ? "set" : "clear"}`;
      return element(
        changes.has(index) ? "mark" : "span",
        { className: isSet ? "flag set" : "flag", title, ariaLabel: title, role: "img" },
        letter.toUpperCase(),
      );
    });
    const mode = element(
      changes.has("mode") ? "mark" : "span",
      { className: "mode", title: "The processor's mode" },
      stop.mode,
    );
    const rows = stop.registers.map((register) =>
      valueRow(register, register.name !== "PC" && changes.has(register.name)),
    );
    area.hidden = false;
    area.classList.toggle("wide", stop.registers[0].value.length > WORD_DIGITS);
    area.replaceChildren(element("p", { className: "flags" }, ...lamps, mode), element("ul", {}, ...rows));
    if (isNew) area.querySelector("li:has(mark)")?.scrollIntoView({ block: "nearest" });
  }

  /** A new program's registers are no change from the last one's. */
  forget(): void {
    this.changes.forget();
    this.area.scrollTop = 0;
  }
}

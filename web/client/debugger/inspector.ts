import type { DebugState, DebugStop, MemoryView } from "../../../apps/debugger/panel/messages.ts";
import { hex8 } from "../../../arm/text/hex.ts";
import { toUnicode } from "../../../arm/text/latin1.ts";
import { LONGEST_NAME } from "../../protocol.ts";
import { button, element } from "../elements.ts";
import { Changes } from "./changes.ts";
import { valueRow } from "./registers-view.ts";

const TABS = ["SWIs", "Memory", "Stack", "Vectors"] as const;
const WORDS_PER_ROW = 4;
const MOST_TRACE_LINES = 1000;
/** A trace that is scrolled to within this many pixels of its end follows new lines. */
const END_MARGIN = 4;
/** The arrow before the outcome is the first that is not inside a quoted string. */
const TRACE_LINE = /^(?<name> *\S+)(?<inputs>(?:"(?:[^"\\]|\\.)*"|(?! -> )[^"])*)(?: -> (?<outcome>.*))?$/;

type Tab = (typeof TABS)[number];

const hint = (text: string): HTMLElement => element("p", { className: "hint" }, text);
const pane = (name: Tab): HTMLElement =>
  element("div", { className: `pane ${name.toLowerCase()}`, role: "tabpanel", ariaLabel: name, tabIndex: 0 });

function textOf(words: readonly number[]): string {
  const bytes = new Uint8Array(Uint32Array.from(words).buffer);
  return toUnicode(String.fromCharCode(...bytes).replace(/[\0-\x1f\x7f\xad]/g, "."));
}

function traceLine(text: string): HTMLElement {
  const { name = text, inputs = "", outcome = "" } = TRACE_LINE.exec(text)?.groups ?? {};
  const className = outcome.startsWith("error") ? "failed" : "outcome";
  return element(
    "p",
    {},
    element("span", { className: "keyword" }, name),
    inputs,
    element("span", { className }, outcome && ` → ${outcome}`),
  );
}

/** The tabs under the code: the SWI trace, memory, the stack and the vectors' chains. */
export class Inspector {
  readonly area: HTMLElement;
  readonly address = element("input", {
    type: "text",
    ariaLabel: "Address to show",
    placeholder: "Address, label or register",
    spellcheck: false,
    maxLength: LONGEST_NAME,
  });
  private readonly clear = button({ label: "Clear", name: "Clear the trace" }, () => this.clearTrace());
  private readonly panes = {
    SWIs: pane("SWIs"),
    Memory: pane("Memory"),
    Stack: pane("Stack"),
    Vectors: pane("Vectors"),
  };
  private readonly tabs = TABS.map((name) =>
    Object.assign(
      button({ label: name }, () => this.select(name)),
      { role: "tab" },
    ),
  );
  private readonly memoryChanges = new Changes();
  /** What each pane shows, so that one which is up to date keeps its selection. */
  private readonly shown = new Map<Tab, string>();

  constructor() {
    const list = element("div", { role: "tablist", ariaLabel: "Inspect" }, ...this.tabs);
    list.addEventListener("keydown", ({ key }) => {
      const move = { ArrowRight: 1, ArrowLeft: TABS.length - 1 }[key];
      if (!move) return;
      const index = (this.tabs.findIndex((tab) => tab.ariaSelected === "true") + move) % TABS.length;
      this.select(TABS[index]);
      this.tabs[index].focus();
    });
    const bar = element("div", { className: "inspector-bar" }, list, this.address, this.clear);
    this.area = element("section", { className: "inspector" }, bar, ...Object.values(this.panes));
    this.select("SWIs");
    this.clearTrace();
  }

  show({ stop, memory, chains }: DebugState): void {
    this.fill("Memory", [memory, stop?.serial], () => this.memoryRows(memory, stop));
    this.fill("Stack", [stop?.calls, stop?.stack], () => {
      if (!stop) return [hint("The calls that led to a stop, and what is on the stack, are shown here.")];
      const words =
        stop.stack.length > 0
          ? element("ul", {}, ...stop.stack.map((value) => valueRow(value)))
          : hint("The stack is empty.");
      return [element("div", {}, ...stop.calls.map((call) => element("p", {}, call))), words];
    });
    this.fill("Vectors", chains, () => {
      const rows = chains.flatMap(({ name, owners }) => [
        element("dt", {}, name),
        element("dd", {}, ...owners.map((owner) => element("p", {}, owner))),
      ]);
      return [rows.length > 0 ? element("dl", {}, ...rows) : hint("Nothing has claimed a vector.")];
    });
  }

  addTrace(lines: readonly string[], missed: number): void {
    const log = this.panes.SWIs;
    const wasAtEnd = log.scrollTop + log.clientHeight >= log.scrollHeight - END_MARGIN;
    if (lines.length > 0) log.querySelector(".hint")?.remove();
    log.append(...lines.map(traceLine));
    if (missed > 0) {
      log.append(element("p", { className: "muted" }, `… and ${missed.toLocaleString("en")} more, too fast to show`));
    }
    while (log.childElementCount > MOST_TRACE_LINES) log.firstElementChild?.remove();
    if (wasAtEnd) log.scrollTop = log.scrollHeight;
  }

  clearTrace(): void {
    this.panes.SWIs.replaceChildren(
      hint("Each SWI that a program calls appears here, with its arguments and results."),
    );
  }

  private select(chosen: Tab): void {
    for (const [index, name] of TABS.entries()) {
      Object.assign(this.tabs[index], { ariaSelected: String(name === chosen), tabIndex: name === chosen ? 0 : -1 });
      this.panes[name].hidden = name !== chosen;
    }
    this.address.hidden = chosen !== "Memory";
    this.clear.hidden = chosen !== "SWIs";
    this.panes.SWIs.scrollTop = this.panes.SWIs.scrollHeight;
  }

  private fill(tab: Tab, content: unknown, build: () => HTMLElement[]): void {
    const key = JSON.stringify(content);
    if (key !== this.shown.get(tab)) this.panes[tab].replaceChildren(...build());
    this.shown.set(tab, key);
  }

  private memoryRows({ address, words, focus, problem }: MemoryView, stop: DebugStop | undefined): HTMLElement[] {
    if (problem) return [hint(problem)];
    const changes = this.memoryChanges;
    changes.update(
      stop?.serial,
      words.map((word, index) => [address + 4 * index, word]),
    );
    return Array.from({ length: words.length / WORDS_PER_ROW }, (_, row) => {
      const start = address + 4 * WORDS_PER_ROW * row;
      const slice = words.slice(WORDS_PER_ROW * row, WORDS_PER_ROW * (row + 1));
      const cells = slice.map((word, column) => {
        const at = start + 4 * column;
        const tag = stop && changes.has(at) ? "mark" : "span";
        const cell = element(tag, { className: "word", title: `&${hex8(at)}: ${word | 0}` }, hex8(word));
        cell.classList.toggle("focus", at === focus);
        cell.classList.toggle("zeros", word === 0);
        return cell;
      });
      return element(
        "p",
        {},
        element("span", { className: "name" }, hex8(start)),
        ...cells,
        element("span", { className: "characters" }, textOf(slice)),
      );
    });
  }
}

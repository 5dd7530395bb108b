import { button, element } from "../elements.ts";
import type { Preferences, TabState } from "../storage.ts";
import type { Panel, PanelDefinition } from "./panel.ts";
import { splitter } from "./splitter.ts";

interface Slot {
  toggle: HTMLElement;
  section: HTMLElement;
  loading?: Promise<Panel>;
  panel?: Panel;
}

interface DockParts {
  area: HTMLElement;
  buttons: HTMLElement;
  preferences: Preferences;
  tab: TabState;
  /** Gives the keyboard back to the machine. */
  leave(): void;
}

/** Shows one side panel at a time. */
export class Dock {
  private readonly slots = new Map<PanelDefinition, Slot>();
  private current: PanelDefinition | undefined;

  constructor(
    private readonly parts: DockParts,
    definitions: PanelDefinition[],
  ) {
    parts.area.append(splitter(parts.area, parts.preferences));
    definitions.forEach((definition, index) => {
      this.add(definition, index + 1);
    });

    addEventListener("keydown", (event) => {
      if (!event.ctrlKey || !event.shiftKey || event.altKey) return;
      const definition = definitions.find((_, index) => event.code === `Digit${index + 1}`);
      if (!definition) return;
      event.preventDefault();
      if (definition === this.current && parts.area.contains(document.activeElement)) this.close();
      else void this.open(definition);
    });
    addEventListener("keydown", (event) => {
      if (event.key === "Escape" && !event.defaultPrevented && !document.querySelector("dialog")) parts.leave();
    });

    const restored = definitions.find(({ title }) => title === parts.tab.get("panel"));
    if (restored) void this.show(restored);
  }

  /** Shows a panel and leaves the keyboard where it is. */
  async show<Loaded extends Panel>(definition: PanelDefinition<Loaded>): Promise<Loaded> {
    const slot = this.slots.get(definition);
    if (!slot) throw new Error(`The dock has no ${definition.title} panel`);
    this.select(definition);
    slot.loading ??= this.load(definition, slot).catch((cause) => {
      slot.loading = undefined;
      this.close();
      throw new Error(`The ${definition.title} panel could not be loaded. Try again, or reload the page.`, { cause });
    });
    return (await slot.loading) as Loaded;
  }

  /** Shows a panel and gives it the keyboard. */
  private async open(definition: PanelDefinition): Promise<void> {
    (await this.show(definition)).focus();
  }

  private async load(definition: PanelDefinition, slot: Slot): Promise<Panel> {
    slot.panel = await definition.load();
    slot.section.append(...slot.panel.parts);
    slot.panel.setShown?.(definition === this.current);
    return slot.panel;
  }

  private close(): void {
    this.select(undefined);
    this.parts.leave();
  }

  private select(chosen: PanelDefinition | undefined): void {
    const previous = this.current;
    if (chosen === previous) return;
    this.current = chosen;
    this.parts.area.hidden = chosen === undefined;
    this.parts.tab.set("panel", chosen?.title);
    for (const [definition, { toggle, section, panel }] of this.slots) {
      if (definition !== chosen && definition !== previous) continue;
      section.hidden = definition !== chosen;
      toggle.ariaExpanded = String(definition === chosen);
      panel?.setShown?.(definition === chosen);
    }
  }

  private add(definition: PanelDefinition, digit: number): void {
    const { title, icon } = definition;
    const section = element("section", { id: `panel-${digit}`, className: "panel", ariaLabel: title, hidden: true });
    const toggle = button({ label: title, icon, hint: `${title} (Ctrl-Shift-${digit})` }, () =>
      definition === this.current ? this.close() : this.open(definition),
    );
    toggle.ariaExpanded = "false";
    toggle.ariaKeyShortcuts = `Control+Shift+${digit}`;
    toggle.setAttribute("aria-controls", section.id);
    this.parts.buttons.append(toggle);
    this.parts.area.append(section);
    this.slots.set(definition, { toggle, section });
  }
}

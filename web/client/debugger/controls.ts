import type { DebugAction, DebugState } from "../../../apps/debugger/panel/messages.ts";
import { button } from "../elements.ts";
import type { IconName } from "../icons.ts";

interface Control {
  readonly action: DebugAction;
  readonly label: string;
  readonly icon: IconName;
  /** The same letter as at the Debug* prompt. */
  readonly key: string;
  readonly hint: string;
  isPossible(state: DebugState): boolean;
}

const isStopped = ({ stop }: DebugState): boolean => stop !== undefined;

const CONTROLS: readonly Control[] = [
  {
    action: "continue",
    label: "Continue",
    icon: "run",
    key: "C",
    hint: "Run to the next breakpoint",
    isPossible: isStopped,
  },
  {
    action: "pause",
    label: "Pause",
    icon: "pause",
    key: "P",
    hint: "Stop wherever the program is",
    isPossible: ({ running }) => running,
  },
  {
    action: "back",
    label: "Back",
    icon: "back",
    key: "B",
    hint: "Undo one instruction, as far as the last SWI",
    isPossible: ({ stop }) => (stop?.stepsBack ?? 0) > 0,
  },
  { action: "step", label: "Step", icon: "step", key: "S", hint: "Run one instruction", isPossible: isStopped },
  {
    action: "over",
    label: "Over",
    icon: "over",
    key: "N",
    hint: "Run one instruction, and the whole of any call",
    isPossible: isStopped,
  },
  {
    action: "out",
    label: "Out",
    icon: "out",
    key: "O",
    hint: "Run until this subroutine returns",
    isPossible: isStopped,
  },
];

/** The buttons that move a program on, or back, and their keys. */
export class Controls {
  private readonly entries = CONTROLS.map((control) => ({ ...control, element: this.buttonFor(control) }));
  readonly buttons = this.entries.map(({ element }) => element);

  constructor(private readonly act: (action: DebugAction) => void) {}

  show(state: DebugState): void {
    // They stay in the tab order, so that the focus is not lost each time the program runs.
    for (const { element, isPossible } of this.entries) element.ariaDisabled = String(!isPossible(state));
    // Continue and Pause share a place.
    const [resume, pause] = this.buttons;
    const [shown, hidden] = state.running ? [pause, resume] : [resume, pause];
    shown.hidden = false;
    if (document.activeElement === hidden) shown.focus();
    hidden.hidden = true;
  }

  takeKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLInputElement) return;
    const control = CONTROLS.find(({ key }) => key === event.key.toUpperCase());
    if (!control) return;
    event.preventDefault();
    this.act(control.action);
  }

  private buttonFor({ action, label, icon, key, hint }: Control): HTMLElement {
    const className = action === "continue" || action === "pause" ? "primary" : "solid optional-label";
    const made = button({ label, icon, hint: `${hint} (${key})`, className }, () => this.act(action));
    made.ariaKeyShortcuts = key;
    return made;
  }
}

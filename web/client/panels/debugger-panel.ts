import type { CodeLine, DebugAction, DebugState } from "../../../apps/debugger/panel/messages.ts";
import { CodeView } from "../debugger/code-view.ts";
import { Controls } from "../debugger/controls.ts";
import { Inspector } from "../debugger/inspector.ts";
import { RegistersView } from "../debugger/registers-view.ts";
import { button, element } from "../elements.ts";
import { icon } from "../icons.ts";
import type { Page, Panel } from "./panel.ts";

const IDLE: DebugState = {
  type: "debug-state",
  running: false,
  breakpoints: [],
  memory: { address: 0, words: [], focus: 0 },
  chains: [],
};

/** Stops a program, steps it either way, and shows its registers, memory and SWIs. */
export class DebuggerPanel implements Panel {
  readonly parts: HTMLElement[];
  private readonly code = new CodeView((address) => this.page.connection.send({ type: "debug-breakpoint", address }));
  private readonly registers = new RegistersView();
  private readonly inspector = new Inspector();
  private readonly status = element("p", { className: "status", role: "status" });
  private readonly controls = new Controls((action) => this.act(action));
  private readonly restart = button(
    {
      label: "Restart",
      icon: "reset",
      hint: "Start the program again, stopped at its first instruction",
      className: "restart",
    },
    () => this.state.command && this.page.debug({ type: "run", command: this.state.command }),
  );
  private readonly clear = button({ icon: "remove", name: "Clear all breakpoints" }, () =>
    this.act("clear-breakpoints"),
  );
  private readonly sourceButton = this.viewButton("Source", false);
  private readonly disassemblyButton = this.viewButton("Disassembly", true);
  private readonly empty = element(
    "div",
    { className: "empty" },
    icon("bug"),
    element("strong", {}, "No ARM code to show yet"),
    element(
      "p",
      {},
      "The debugger steps through assembly, and through machine code that BASIC starts with CALL or USR. " +
        "Press Debug in the editor to stop at the first ARM instruction. Then click a line to set a breakpoint.",
    ),
    button({ label: "Step through an example", className: "solid" }, () =>
      this.page.debug({ type: "run", command: "Demos gcd" }),
    ),
  );
  private state = IDLE;
  private source: readonly CodeLine[] = [];
  /** The error with which the last program ended. */
  private failure: string | undefined;
  private wantsDisassembly = false;
  private shown = false;

  constructor(private readonly page: Page) {
    const { connection } = page;
    const viewSwitch = element(
      "div",
      { className: "view-switch", role: "group", ariaLabel: "Show code as" },
      this.sourceButton,
      this.disassemblyButton,
    );
    this.parts = [
      element(
        "div",
        { className: "panel-bar debugger-bar" },
        ...this.controls.buttons,
        element("span", { className: "gap" }),
        this.clear,
        this.restart,
      ),
      element("div", { className: "debugger-status" }, this.status, viewSwitch),
      element("div", { className: "debugger-main" }, this.empty, this.code.list, this.registers.area),
      this.inspector.area,
    ];
    for (const part of this.parts) part.addEventListener("keydown", (event) => this.controls.takeKey(event));
    this.inspector.address.addEventListener("input", () => this.sendView());

    connection.on("debug-state", (state) => {
      if (state.stop || state.running) this.failure = undefined;
      this.show(state);
    });
    connection.on("debug-trace", ({ fresh, lines, missed }) => {
      if (fresh) {
        this.inspector.clearTrace();
        this.registers.forget();
      }
      this.inspector.addTrace(lines, missed);
    });
    connection.on("debug-source", ({ lines }) => {
      this.source = lines;
    });
    connection.on("error", ({ message }) => {
      this.failure = message;
      this.show(this.state);
    });
    for (const type of ["attached", "restarted"] as const) connection.on(type, () => this.startAfresh());
    this.show(IDLE);
  }

  focus(): void {
    (this.code.list.hidden ? this.restart : this.code.list).focus({ focusVisible: false });
  }

  setShown(shown: boolean): void {
    this.shown = shown;
    this.sendView();
  }

  private startAfresh(): void {
    this.source = [];
    this.failure = undefined;
    this.registers.area.hidden = true;
    this.show(IDLE);
    this.sendView();
  }

  private sendView(): void {
    const { shown, wantsDisassembly: disassembly } = this;
    this.page.connection.send({ type: "debug-view", shown, disassembly, memory: this.inspector.address.value });
  }

  private act(action: DebugAction): void {
    this.page.connection.send({ type: "debug-action", action });
  }

  private viewButton(label: string, disassembly: boolean): HTMLElement {
    return button({ label }, () => {
      this.wantsDisassembly = disassembly;
      this.sendView();
    });
  }

  private show(state: DebugState): void {
    const { stop, disassembly, breakpoints } = state;
    const { code, status } = this;
    const hadFocus = this.parts.some((part) => part.contains(document.activeElement));
    const isFirstCode = code.list.hidden;
    const lines = disassembly ?? this.source;
    this.state = state;

    this.controls.show(state);
    this.restart.ariaDisabled = String(state.command === undefined);
    this.clear.hidden = breakpoints.length === 0;
    this.sourceButton.ariaPressed = String(disassembly === undefined);
    this.disassemblyButton.ariaPressed = String(disassembly !== undefined);

    const { lamp, message } = statusOf(state, this.failure);
    // A screen reader would say it again.
    if (status.textContent !== message) status.textContent = message;
    status.dataset.state = lamp;

    this.empty.hidden = lines.length > 0;
    code.list.hidden = lines.length === 0;
    this.registers.show(stop);
    code.show(lines, breakpoints, stop);
    this.inspector.show(state);
    if (hadFocus && isFirstCode && stop) this.focus();
  }
}

function statusOf({ stop, running }: DebugState, failure: string | undefined): { lamp: string; message: string } {
  if (stop) return { lamp: stop.isFault ? "fault" : "stopped", message: stop.message };
  if (running) return { lamp: "running", message: "Running" };
  return failure ? { lamp: "fault", message: failure } : { lamp: "idle", message: "No program is running" };
}

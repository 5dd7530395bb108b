import { PC } from "../../../arm/decoder.ts";
import { toUnicode } from "../../../arm/text/latin1.ts";
import { Address } from "../../../kernel/memory-map.ts";
import type { CommandTools } from "../commands/command.ts";
import { Freezer } from "../control/freeze.ts";
import type { FrontEnd, StopReason } from "../control/stops.ts";
import { isInShell, peekText } from "../peek.ts";
import { LiveTrace } from "./live-trace.ts";
import type { DebugAction, DebugReport, DebugRequest, DebugState, DebugView } from "./messages.ts";
import { chainsView, disassemblyAround, memoryView, sourceLines, stopView } from "./views.ts";

type Move = Exclude<DebugAction, "pause" | "catch" | "clear-breakpoints">;

const REFRESH_MILLISECONDS = 200;
const MOST_WAITING_MOVES = 16;
const LONGEST_COMMAND = 1000;

/** The machine's side of the page's debugger panel. */
export class PanelFrontEnd implements FrontEnd {
  private view: DebugView = { type: "debug-view", shown: false, disassembly: false, memory: "" };
  private readonly freezer: Freezer;
  private readonly trace: LiveTrace;
  /** Steps that were asked for before the last had finished. */
  private moves: Move[] = [];
  private stepping = false;
  private attending = false;
  private catching: "next program" | "first instruction" | undefined;
  private changed = true;
  private lastReportTime = 0;
  private reported: { state?: string; index?: unknown; file?: string; hasSource?: boolean } = {};
  private lastReason: StopReason | undefined;
  private serial = 0;

  constructor(private readonly tools: CommandTools) {
    const { kernel, session } = tools;
    this.freezer = new Freezer(kernel);
    this.trace = new LiveTrace(tools);
    session.onChange(() => {
      this.changed = true;
    });
    kernel.scheduler.onFlush(() => this.report());
    kernel.environment.onExit((error) => {
      if (this.catching === "first instruction") session.cancel(this);
      if (error || this.catching === "first instruction") this.catching = undefined;
      this.moves = [];
      this.stepping = false;
    });
    // A page that has been loaded afresh must learn that the machine is stopped.
    kernel.link.on("redraw", () => this.startAfresh());
  }

  receive(request: DebugRequest): void {
    this.changed = true;
    if (request.type === "debug-view") this.show(request);
    else if (request.type === "debug-breakpoint") this.toggleBreakpoint((request.address & ~3) >>> 0);
    else this.act(request.action);
  }

  applicationStarting(): void {
    this.trace.startAfresh();
    if (this.catching !== "next program") return;
    this.catching = "first instruction";
    this.tools.session.stopAtNext("entry", this);
  }

  attend(resumed: () => boolean): void {
    this.attending = true;
    this.stepping = false;
    try {
      this.move();
      this.freezer.until(resumed);
    } finally {
      this.attending = false;
    }
  }

  private startAfresh(): void {
    this.reported = {};
    this.changed = true;
  }

  private show(view: DebugView): void {
    if (view.shown && !this.view.shown) this.startAfresh();
    this.view = view;
    this.trace.active = view.shown;
    this.tools.session.faultAttendant = view.shown ? this : undefined;
  }

  private act(action: DebugAction): void {
    const { session, kernel } = this.tools;
    if (action === "catch") this.catching = "next program";
    else if (action === "clear-breakpoints") session.breakpoints.remove(() => true);
    else if (action === "pause") {
      this.moves = [];
      if (!isInShell(kernel)) session.pause(this);
    } else if ((session.reason || this.stepping) && this.moves.length < MOST_WAITING_MOVES) {
      this.moves.push(action);
      if (session.reason && !this.attending) session.handOver(this);
      this.move();
    }
  }

  private move(): void {
    const { session } = this.tools;
    while (this.attending && session.reason) {
      const move = this.moves.shift();
      if (move === undefined) return;
      this.stepping = move !== "continue" && move !== "back";
      if (move === "back") session.stepBack(1);
      else session.resume(move, this);
    }
  }

  /** One at the start of a source line stays with that line when the program is run again. */
  private toggleBreakpoint(address: number): void {
    const { session, symbols } = this.tools;
    const line = symbols.map.lineAt(address);
    const isLine = line && symbols.map.addressOfLine(line.file, line.line) === address;
    if (session.breakpoints.remove((point) => point.address === address) || session.breakpoints.full) return;
    session.breakpoints.add((map) => (isLine ? map.addressOfLine(line.file, line.line) : address), this);
  }

  private report(): void {
    const { link } = this.tools.kernel;
    const isDue = this.view.shown && Math.abs(Date.now() - this.lastReportTime) >= REFRESH_MILLISECONDS;
    if (link.port.congested || !(this.changed || isDue)) return;
    this.changed = false;
    this.lastReportTime = Date.now();
    const trace = this.trace.take();
    if (trace) link.send(trace);
    const state = this.state();
    const text = JSON.stringify(state);
    if (text !== this.reported.state) link.send(state);
    this.reported.state = text;
  }

  private state(): DebugState {
    const { tools, view } = this;
    const { kernel, session, symbols } = tools;
    const { reason } = session;
    if (reason !== this.lastReason) this.serial++;
    this.lastReason = reason;
    const pc = kernel.cpu.r[PC];
    const line = reason && symbols.map.lineAt(pc);
    const isCovered = this.sendSource(line?.file) && (line !== undefined || !reason);
    const centre = reason ? pc : (symbols.map.index.lines[0]?.address ?? Address.Application);
    const [command] = peekText(kernel.memory, kernel.environment.commandLine, LONGEST_COMMAND).split(/[\0-\x1f]/);
    return {
      type: "debug-state",
      running: !reason && !isInShell(kernel),
      stop: reason && stopView(tools, reason, this.serial),
      command: toUnicode(command) || undefined,
      breakpoints: session.breakpoints.all.flatMap(({ address }) => address ?? []),
      disassembly: view.disassembly || (reason && !isCovered) ? disassemblyAround(tools, centre) : undefined,
      memory: memoryView(tools, view.memory),
      chains: chainsView(tools),
    };
  }

  /** Returns whether the page has a source to show. */
  private sendSource(wanted: string | undefined): boolean {
    const { map } = this.tools.symbols;
    const { reported } = this;
    const isSameProgram = map.index === reported.index;
    const file = wanted ?? (isSameProgram ? reported.file : map.mainFile) ?? "";
    if (!isSameProgram || file !== reported.file) {
      const lines = sourceLines(map, file);
      this.reported = { ...reported, index: map.index, file, hasSource: lines.length > 0 };
      this.tools.kernel.link.send<DebugReport>({ type: "debug-source", file, lines });
    }
    return this.reported.hasSource === true;
  }
}

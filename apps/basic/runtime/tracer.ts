import { bytesOf } from "../../../kernel/guest-memory.ts";
import { OsFind } from "../../../kernel/numbers/filing.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { detokenise } from "../program/lister.ts";
import type { Channels } from "./channels.ts";
import type { Execution } from "./execution.ts";
import type { Printer } from "./printer.ts";
import type { System } from "./system.ts";

interface TraceSettings {
  /** The highest line number to show; none if it is negative. */
  readonly upToLine: number;
  readonly calls: boolean;
  /** Wait for a key after each. */
  readonly step: boolean;
}

const CREATE_FILE = OsFind.Create | OsFind.FileOnly | OsFind.NoPath;
const OFF: TraceSettings = { upToLine: -1, calls: false, step: false };

export class Tracer {
  /** The file that TRACE TO opened, or 0. */
  handle = 0;
  private settings = OFF;

  constructor(
    private readonly execution: Execution,
    private readonly system: System,
    private readonly printer: Printer,
    private readonly channels: Channels,
  ) {}

  /** Lines and calls are asked for apart, and each leaves the other as it was. */
  start(changes: Partial<TraceSettings>): void {
    this.settings = { ...this.settings, ...changes };
    this.execution.tracing = 1;
  }

  stop(): void {
    this.settings = OFF;
    this.execution.tracing = 0;
  }

  openFile(name: string): void {
    this.closeFile();
    this.handle = this.system.swi(Swi.OS_Find, CREATE_FILE, this.system.stage(name))[0];
  }

  closeFile(): void {
    const { handle } = this;
    this.handle = 0;
    if (handle !== 0) this.system.swi(Swi.OS_Find, OsFind.Close, handle);
  }

  line(number: number): void {
    if (number <= this.settings.upToLine) this.show(`${number}`);
  }

  /** `name` starts with the PROC or FN token. */
  call(name: string): void {
    if (this.settings.calls) this.show(detokenise(bytesOf(name)));
  }

  private show(text: string): void {
    const { step } = this.settings;
    const shown = step ? `{${text}} ` : `[${text}] `;
    if (this.handle === 0) this.printer.text(shown);
    else this.channels.putText(this.handle, shown, false);
    this.system.flush();
    if (step) this.system.readKey();
  }
}

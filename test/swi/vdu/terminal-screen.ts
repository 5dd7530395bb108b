import xterm from "@xterm/headless";
import { TestScreen } from "./test-screen.ts";

/** A machine whose output goes to a real terminal emulator. */
export class TerminalScreen extends TestScreen {
  terminal;

  constructor(columns, rows, page = true) {
    super({ terminal: { columns, rows, page } });
    this.terminal = new xterm.Terminal({ cols: columns, rows, scrollback: 2000, allowProposedApi: true });
  }

  send(message) {
    this.machine.port.inbox.push(message);
    this.machine.wait(1);
  }

  /** Every line of the terminal, scrollback included. */
  async shown() {
    await new Promise((done) => this.terminal.write(this.machine.output, done));
    this.machine.output = "";
    const buffer = this.terminal.buffer.active;
    return Array.from({ length: buffer.length }, (_, row) =>
      buffer.getLine(row).translateToString().replace(/ +$/, ""),
    );
  }
}

export const numbered = (count) => Array.from({ length: count }, (_, line) => `line ${line}`);

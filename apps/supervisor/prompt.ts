import { describeError, OsError } from "../../kernel/errors.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { OsByte } from "../../kernel/numbers/os-byte.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import type { Os } from "../../kernel/os.ts";
import { cursorColumn, printBytes } from "../../swi/commands/printing.ts";
import type { LinePrompt, LinePrompts } from "../../swi/console/line-prompt.ts";
import { type CompletionParts, complete } from "./completion.ts";

const LONGEST_LINE = 1023;
const LOWEST_CHARACTER = 32;
const HIGHEST_CHARACTER = 255;
const ENABLE_VDU = "\x06";
const QUIT = /^[ *]*quit *$/i;

function startFreshLine(os: Os): void {
  if (cursorColumn(os) !== 0) os.print("\n");
}

/** A program that fails may leave output half sent, turned off, or going somewhere that is not on show. */
function reclaimScreen(os: Os): void {
  const read = (variable: number): number => os.swi("OS_Byte", variable, 0, 0xff)[1];
  os.swi("OS_Byte", ByteVariable.VduQueueLength, 0, 0);
  os.print(ENABLE_VDU);
  os.swi("XOS_SpriteOp", SpriteOp.SwitchOutput, 0, 0, 1);
  const shown = read(ByteVariable.BankShown);
  if (read(ByteVariable.BankDrawnOn) !== shown) os.swi("OS_Byte", OsByte.DrawOnBank, shown);
}

/** Reads star commands and runs them. */
export class Prompt {
  constructor(
    private readonly parts: CompletionParts,
    private readonly editor: LinePrompts,
  ) {}

  /** Returns when *Quit is typed. A command that starts a program leaves by unwinding. */
  run(): void {
    for (;;) {
      try {
        const line = this.readLine();
        if (QUIT.test(line)) return;
        // A module may look for the Return that ends a typed line.
        this.parts.os.command(`${line}\r`);
      } catch (error) {
        if (!(error instanceof OsError)) throw error;
        this.report(error);
      }
    }
  }

  report(error: OsError): void {
    const { os } = this.parts;
    reclaimScreen(os);
    startFreshLine(os);
    os.print(`${describeError(error)}\n`);
  }

  /** A prompt that cannot be expanded must not stop anyone from putting it right. */
  private promptText(): string {
    try {
      return this.parts.variables.text("CLI$Prompt") ?? "*";
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
      return "*";
    }
  }

  private readLine(): string {
    const { os } = this.parts;
    const text = this.promptText();
    startFreshLine(os);
    printBytes(os, text);
    // The text may change from line to line, as it does when it shows the time.
    const prompt: LinePrompt = { text, history: "supervisor", complete: (typed) => complete(this.parts, typed) };
    return os.withBuffer(LONGEST_LINE + 1, (buffer) => {
      const { flags } = this.editor.withPrompt(prompt, () =>
        os.swi("OS_ReadLine", buffer, LONGEST_LINE, LOWEST_CHARACTER, HIGHEST_CHARACTER),
      );
      if (!flags.c) return os.memory.readString(buffer);
      os.swi("OS_Byte", OsByte.AcknowledgeEscape);
      os.print("\nEscape\n");
      return "";
    });
  }
}

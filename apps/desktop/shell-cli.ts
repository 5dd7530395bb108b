import { OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { OsByte } from "../../kernel/numbers/os-byte.ts";
import type { Commands } from "../../swi/commands/index.ts";

const LINE_SIZE = 256;
const CLOSE_AT_ONCE = -1;

/** Makes the entry of the prompt that F12 gives, which ends at an empty line. */
export function shellEntry(
  { os, rom, environment }: Pick<Kernel, "os" | "rom" | "environment">,
  returnPoints: Commands["returnPoints"],
): number {
  function readLine(): string {
    os.print("*");
    return os.withBuffer(LINE_SIZE, (buffer) => {
      if (!os.swi("OS_ReadLine32", buffer, LINE_SIZE - 1, Ascii.Space, 0xff).flags.c) {
        return os.memory.readString(buffer);
      }
      os.swi("OS_Byte", OsByte.AcknowledgeEscape);
      return "";
    });
  }

  function prompt(error?: OsError): never {
    const stopWaiting = returnPoints.wait(prompt);
    if (error) os.print(`${error.message}\n`);
    for (let line = readLine(); line !== ""; line = readLine()) {
      try {
        os.command(line);
      } catch (thrown) {
        if (!(thrown instanceof OsError)) throw thrown;
        os.print(`${thrown.message}\n`);
      }
    }
    stopWaiting();
    os.swi("Wimp_CommandWindow", CLOSE_AT_ONCE);
    return environment.exit();
  }

  return rom.add("ShellCLI", () => {
    os.swi("Wimp_CommandWindow", "Press Return on an empty line to go back to the desktop");
    prompt();
  });
}

import { FsControl } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";

const LONGEST_PATH = 0x1000;

/** A file's name in full, from its filing system down. */
export function canonicalName(os: Os, name: string): string {
  return os.withBuffer(LONGEST_PATH, (buffer) => {
    os.swi("OS_FSControl", FsControl.Canonicalise, name, buffer, 0, 0, LONGEST_PATH);
    return os.memory.readString(buffer);
  });
}

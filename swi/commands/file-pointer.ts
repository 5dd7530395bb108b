import { OsArgs } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";

/** Moves an open file's pointer so that what is written is added to it. */
export function moveToEnd(os: Os, handle: number): void {
  const [, , extent] = os.swi("OS_Args", OsArgs.ReadExtent, handle);
  os.swi("OS_Args", OsArgs.SetPointer, handle, extent);
}

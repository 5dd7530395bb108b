import { ObjectType } from "../../fs/file-info.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { canonicalName } from "../commands/file-names.ts";
import { type DisplayName, decodeScript, MOST_SCRIPT_BYTES } from "../commands/script-text.ts";

const TEXT_TYPES = [FileType.Text, FileType.Command, FileType.BasicText];
/** Plain ASCII with one character at the end of each line types the same however it is read. */
const SIGN_OF_ANOTHER_SYSTEM = /[\x80-\xff]|\r\n|\n\r|^(?:[^\0]\0){2}|^(?:\0[^\0]){2}/;

/** What *Exec should type for a text file that another system saved. Undefined if the file's own bytes will do. */
export function execText(os: Os, name: string, displayName: DisplayName): string | undefined {
  const { 0: objectType, 4: length, 6: fileType, flags } = os.swi("XOS_File", OsFile.ReadTypeNoPath, name);
  if (flags.v || objectType !== ObjectType.File || !TEXT_TYPES.includes(fileType)) return undefined;
  // A device has no length, and cannot be read twice.
  if (length === 0 || length > MOST_SCRIPT_BYTES) return undefined;
  const bytes = os.files.read(name);
  if (!SIGN_OF_ANOTHER_SYSTEM.test(textOf(bytes))) return undefined;
  return decodeScript(bytes, displayName(canonicalName(os, name))).replaceAll("\n", "\r");
}

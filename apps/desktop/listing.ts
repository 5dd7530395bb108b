import { fileTypeOf, ObjectType } from "../../fs/file-info.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { OsGbpb } from "../../kernel/numbers/filing.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import type { Os } from "../../kernel/os.ts";
import { readSignedWords } from "../../kernel/words.ts";

/** Something that a viewer shows, and that a double click opens or runs. */
export interface Entry {
  readonly name: string;
  readonly sprite: string;
  /** The star command that runs it. */
  readonly command?: string;
  readonly file?: { readonly path: string; readonly type: number; readonly isDirectory: boolean };
}

const MOST_ENTRIES = 500;
const RECORD_SIZE = 300;
const NAME_OFFSET = 20;
const NO_MORE = -1;

const hasSprite = (os: Os, name: string): boolean => !os.swi("XWimp_SpriteOp", SpriteOp.ReadInfo, 0, name).flags.v;

function describe(os: Os, directory: string, name: string, load: number, objectType: number): Entry {
  const path = `${directory}.${name}`;
  const isDirectory = objectType === ObjectType.Directory;
  if (isDirectory && !name.startsWith("!")) {
    return { name, sprite: "directory", file: { path, type: FileType.Directory, isDirectory } };
  }
  const type = isDirectory ? FileType.Application : (fileTypeOf(load >>> 0) ?? FileType.Untyped);
  const [own, otherwise] = isDirectory
    ? [name, "application"]
    : [`file_${type.toString(16).padStart(3, "0")}`, "file_xxx"];
  // An application's !Boot file is not run, since nobody has asked for it to be.
  if (isDirectory && !hasSprite(os, own)) os.swi("XOS_CLI", `IconSprites ${path}.!Sprites`);
  return {
    name,
    sprite: hasSprite(os, own) ? own : otherwise,
    command: `Run ${path}`,
    file: { path, type, isDirectory },
  };
}

export function listDirectory(os: Os, directory: string): { entries: Entry[]; isComplete: boolean } {
  const entries: Entry[] = [];
  return os.withBuffer(RECORD_SIZE, (record) => {
    for (let position = 0; position !== NO_MORE; ) {
      const [, , , count, next] = os.swi("OS_GBPB", OsGbpb.ReadEntries, directory, record, 1, position, RECORD_SIZE);
      if (count === 0) break;
      if (entries.length === MOST_ENTRIES) return { entries, isComplete: false };
      const [load, , , , objectType] = readSignedWords(os.memory, record, NAME_OFFSET / 4);
      entries.push(describe(os, directory, os.memory.readString(record + NAME_OFFSET), load, objectType));
      position = next | 0;
    }
    return { entries, isComplete: true };
  });
}

import { readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { includePaths } from "../arm/assembler/include-paths.ts";
import { toUnicode } from "../arm/text/latin1.ts";

const TYPE_SUFFIX = /,[\da-f]{3}$/i;
const PATH_VARIABLE = /^\w\w+:/;

/** Most of the places that are tried do not exist, or are not folders. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

const folded = (name: string): string => name.normalize("NFC").toLowerCase();

/** As RISC OS would find it: in any case, and with or without a file type after its name. */
function entryIn(folder: string, name: string): string | undefined {
  if (attempt(() => statSync(join(folder, name)))) return join(folder, name);
  const entry = attempt(() => readdirSync(folder))?.find(
    (each) => folded(each.replace(TYPE_SUFFIX, "")) === folded(name),
  );
  return entry && join(folder, entry);
}

const isFile = (path: string | undefined): boolean =>
  path !== undefined && attempt(() => statSync(path).isFile()) === true;

/**
 * Finds the file that GET names in the file `from`: beside that, in the working directory, in each of `folders`, and
 * then one level above it, since RISC OS keeps a project's sources in a folder `s` within it.
 * `folders` come first for a name such as `Hdr:Macros`, since they stand in for its path variable.
 */
export function findInclude(acornName: string, from: string, folders: readonly string[]): string | undefined {
  const name = toUnicode(acornName);
  if (isAbsolute(name)) return [name].find(isFile);
  const places = [
    ...(PATH_VARIABLE.test(name) ? folders : []),
    dirname(from),
    ".",
    ...folders,
    join(dirname(from), ".."),
  ];
  for (const place of places) {
    for (const steps of includePaths(name)) {
      const path = steps.reduce<string | undefined>((folder, step) => folder && entryIn(folder, step), place);
      if (isFile(path)) return path;
    }
  }
  return undefined;
}

import { isADirectory } from "../../fs/errors.ts";
import { ObjectType } from "../../fs/file-info.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Call } from "../../kernel/module.ts";
import { OsFind } from "../../kernel/numbers/filing.ts";
import { searchPath } from "./arguments.ts";
import type { FileSwitch } from "./file-switch.ts";

const REASONS = {
  [OsFind.Close]: { summary: "Close a file, or with handle 0 all of the filing system's" },
  [OsFind.Read]: { summary: "Open a file to read" },
  [OsFind.Create]: { summary: "Create or empty a file, and open it to read and write" },
  [OsFind.Update]: { summary: "Open a file to read and write" },
};

export const osFind = { reasons: REASONS, run: openOrClose };

function openOrClose({ r, state: files }: Call<FileSwitch>): void {
  const reason = r[0] & 0xff;
  if (reason === OsFind.Close) {
    if (r[1] === 0) files.openFiles.closeAll(files.systems.selected);
    else files.openFiles.close(r[1]);
    return;
  }
  if (reason & OsFind.Reserved || !(reason & OsFind.Update)) throw new OsError(0x405, "Bad mode for OSFind");
  const name = files.nameAt(r[1]);
  const handle = open(files, reason, name, r[2]);
  if (handle === 0 && reason & OsFind.MustExist) throw files.notFound(name);
  r[0] = handle;
}

function open(files: FileSwitch, reason: number, name: string, pathAddress: number): number {
  const mode = reason & OsFind.Update;
  if (mode === OsFind.Create) {
    const target = files.names.target(name);
    return target.system.device ? files.openFiles.openDevice(target) : files.openFiles.create(target, name);
  }
  const path = searchPath(files.os, reason & OsFind.NoPath, pathAddress);
  const object = files.names.find(name, path);
  if (!object) {
    const device = files.names.candidates(name, path).find(({ system }) => system.device);
    return device ? files.openFiles.openDevice(device) : 0;
  }
  const needsFile = mode === OsFind.Update || reason & OsFind.NoDirectory;
  if (object.type === ObjectType.Directory && needsFile) throw isADirectory(name);
  return files.openFiles.open(object, mode === OsFind.Update);
}

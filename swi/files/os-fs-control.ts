import { badOperation, objectNotFound } from "../../fs/errors.ts";
import { ObjectType } from "../../fs/file-info.ts";
import { addressOfData, canonicalName, type FilingSystem, type Found } from "../../fs/filing-system.ts";
import { settle } from "../../fs/names.ts";
import { LONGEST_FILE } from "../../fs/volume.ts";
import { badParameters, OsError } from "../../kernel/errors.ts";
import type { ReasonDefinition, ReasonTable } from "../../kernel/module.ts";
import { FsControl } from "../../kernel/numbers/filing.ts";
import { byReason } from "../../kernel/reasons.ts";
import { parseAccess } from "./access.ts";
import { copyName, Search, searchPath, textAt } from "./arguments.ts";
import { copy } from "./copy.ts";
import { count } from "./count.ts";
import { DIRECTORY_REASONS, publishSelection } from "./directories.ts";
import type { FileSwitch } from "./file-switch.ts";
import { parseFileType, typeName, typeNumberOf } from "./file-types.ts";
import { GUEST_SYSTEM_REASONS } from "./guest-systems.ts";
import { type Detail, FILE_INFO, INFO, printCatalogue, printExamination, printInfo } from "./listings.ts";
import { run, startApplication } from "./run.ts";
import { wipe } from "./wipe.ts";

const enum Opt {
  Reset = 0,
  Messages = 1,
  Boot = 4,
}

/** What each boot option does with `&.!Boot`. */
const BOOT_COMMANDS = [undefined, "Load", "Run", "Exec"];
const DISC_NAME = /^[^ "#$%&*.:@\\^|]{2,10}$/;
const WORD = 2 ** 32;

type Reason = ReasonDefinition<FileSwitch>;

function listing(summary: string, print: (files: FileSwitch, directory: Found) => void, prefix = ""): Reason {
  return {
    summary,
    run: ({ r, state: files }) => print(files, files.names.directory(r[1] === 0 ? "" : files.nameAt(r[1]), prefix)),
  };
}

function matching(files: FileSwitch, address: number): Found[] {
  const name = files.nameAt(address);
  const objects = files.names.matches(name);
  if (!objects?.length) throw files.notFound(name, objectNotFound);
  return objects;
}

function information(summary: string, detail: Detail): Reason {
  return { summary, run: ({ r, state: files }) => printInfo(files, matching(files, r[1]), detail) };
}

/** A reason whose R1 names any object on the disc that it is about. */
function onDisc(summary: string, act: (system: FilingSystem, r: Uint32Array, files: FileSwitch) => void): Reason {
  return {
    summary,
    run({ r, state: files }) {
      const [{ system }] = files.names.candidates(files.nameAt(r[1]));
      if (system.device) throw badOperation(system);
      act(system, r, files);
    },
  };
}

function setBootOption(system: FilingSystem, option: number): void {
  system.writable();
  if (option >= BOOT_COMMANDS.length) throw badParameters();
  system.bootOption = option;
}

/** The full name of the object that a name finds or, if it finds none, of the first that it could. */
function canonicalise(files: FileSwitch, r: Uint32Array): string {
  const { os, names } = files;
  const name = files.nameAt(r[1]);
  const fromVariable = r[3] === 0 ? "" : searchPath(os, Search.PathVariable, r[3]);
  const path = fromVariable || (r[4] === 0 ? "" : searchPath(os, Search.PathString, r[4]));
  return canonicalName(names.find(name, path) ?? settle(names.candidates(name, path)[0]));
}

const REASONS: ReasonTable<FileSwitch> = {
  ...DIRECTORY_REASONS,
  ...GUEST_SYSTEM_REASONS,
  [FsControl.StartApplication]: {
    summary: "Announce a new application, and set its command line",
    run: startApplication,
  },
  [FsControl.Run]: { summary: "Run a file", run: ({ r, os, state }) => run(state, os.memory.readString(r[1], "line")) },
  [FsControl.Cat]: listing("Catalogue a directory", printCatalogue),
  [FsControl.Ex]: listing("Examine a directory", printExamination),
  [FsControl.LCat]: listing("Catalogue the library, or a directory in it", printCatalogue, "%."),
  [FsControl.LEx]: listing("Examine the library, or a directory in it", printExamination, "%."),
  [FsControl.Info]: information("Print information on objects", INFO),
  [FsControl.Opt]: {
    summary: "Set a filing system option",
    run({ r, state: { systems } }) {
      // RISC OS 3 still accepts a message level, though it no longer prints the messages.
      if (r[1] === Opt.Boot) setBootOption(systems.selected, r[2]);
      else if (r[1] !== Opt.Reset && r[1] !== Opt.Messages) throw badParameters();
    },
  },
  [FsControl.Boot]: {
    summary: "Boot from the current filing system",
    run({ os, state: { systems } }) {
      const command = BOOT_COMMANDS[systems.selected.bootOption];
      if (command) os.command(`${command} &.!Boot`);
    },
  },
  [FsControl.NameOfType]: {
    summary: "Read a file type's name",
    run({ r, os }) {
      const name = Buffer.from(typeName(os, r[2]), "latin1");
      r[2] = name.readUInt32LE(0);
      r[3] = name.readUInt32LE(4);
    },
  },
  [FsControl.ReadHandleSystem]: {
    summary: "Read a handle's filing system",
    run({ r, state: { streams } }) {
      const stream = streams.peek(r[1]);
      // R1 is the filing system's own handle. ResourceFS's is the address of the data, which programs use in place.
      r[1] = stream ? (addressOfData(stream.location) ?? r[1]) : 0;
      r[2] = stream?.location.system.information ?? 0;
    },
  },
  [FsControl.Shut]: { summary: "Close every file", run: ({ state: files }) => files.openFiles.closeAll() },
  [FsControl.ShutDown]: {
    summary: "Close every file, to shut down",
    run: ({ state: files }) => files.openFiles.closeAll(),
  },
  [FsControl.Access]: {
    summary: "Set the attributes of objects from text",
    run({ r, os, state: files }) {
      const attributes = parseAccess(textAt(os, r[2]));
      for (const object of matching(files, r[1])) files.setAttributes(object, attributes);
    },
  },
  [FsControl.Rename]: {
    summary: "Rename an object",
    run({ r, state: files }) {
      const [object] = matching(files, r[1]);
      const name = files.nameAt(r[2]);
      files.rename(object, files.names.target(name), name);
      if (object.type === ObjectType.Directory) publishSelection(files, object.system);
    },
  },
  [FsControl.Copy]: { summary: "Copy objects", run: copy },
  [FsControl.Wipe]: { summary: "Delete objects", run: wipe },
  [FsControl.Count]: { summary: "Count files and their size", run: count },
  [FsControl.TypeFromName]: {
    summary: "Read a file type from its name or number",
    run({ r, os }) {
      r[2] = parseFileType(os, textAt(os, r[1]));
    },
  },
  [FsControl.FileInfo]: information("Print full information on objects", FILE_INFO),
  [FsControl.Canonicalise]: {
    summary: "Make a name canonical",
    run({ r, os, state: files }) {
      r[5] = copyName(os, r[2], r[5], canonicalise(files, r));
    },
  },
  [FsControl.TypeFromInfo]: {
    summary: "Work out a file type from catalogue information",
    run({ r, os }) {
      r[2] = typeNumberOf({ type: r[6], load: r[2], path: textAt(os, r[1]).split(/[.:]/) });
    },
  },
  [FsControl.ReadBootOption]: onDisc("Read a disc's boot option", ({ bootOption }, r) => {
    r[2] = bootOption;
  }),
  [FsControl.WriteBootOption]: onDisc("Write a disc's boot option", (system, r) => setBootOption(system, r[2])),
  [FsControl.FreeSpace]: onDisc("Read a disc's free space", ({ volume }, r) => {
    const { free, size } = volume.space();
    const largestObject = free;
    r.set([free, largestObject, size].map((bytes) => Math.min(bytes, LONGEST_FILE)));
  }),
  [FsControl.NameDisc]: onDisc("Name a disc", (system, r, files) => {
    const name = files.nameAt(r[2]);
    system.writable();
    if (!DISC_NAME.test(name)) throw new OsError(0xcc, `Disc name '${name}' not recognised`);
    system.discName = name;
  }),
  [FsControl.FreeSpace64]: onDisc("Read a disc's free space in 64 bits", ({ volume }, r) => {
    const { free, size } = volume.space();
    r.set([free % WORD, free / WORD, Math.min(free, LONGEST_FILE), size % WORD, size / WORD]);
  }),
};

export const osFsControl = byReason(REASONS, () => new OsError(0x401, "Bad FSControl call"));

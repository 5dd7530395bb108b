// The commands that manage files. Each goes by way of the filing SWIs, so that claimants of their vectors see it.

import { hexDigits } from "../../arm/text/hex.ts";
import { ObjectType } from "../../fs/file-info.ts";
import { badSyntax } from "../../kernel/errors.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { FsControl, OsFile, OsFind } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { splitFirstParameter } from "../commands/parameters.ts";
import { spaced } from "../conversions/number-formats.ts";
import { expandName, parseDecimal, parseHex, wordsOf } from "./arguments.ts";
import { type OptionsVariable, parseOptions } from "./bulk-options.ts";
import type { FileSwitch } from "./file-switch.ts";

type Command = CommandDefinition<FileSwitch>;

const MOST_LEVELS_UP = 255;
const FREE_SPACE_WIDTH = "4,294,967,295".length;
/** `<start> <end>` or `<start> +<length>`, and then any other addresses. */
const SAVE_RANGE = /^([^ +]+)(?: *(\+) *| +)([^ +]+)(.*)$/;
/** *Free takes a disc's name or number without the colon that a path needs. */
const BARE_DISC_NAME = /^[^ :$]+ *$/;
const SAVE_SYNTAX = "*Save <filename> <start addr> <end addr>|+<length> [<exec addr> [<load addr>]]";

/** A command whose whole tail is R1 of a reason code of OS_FSControl. Its syntax says whether it needs one. */
function control(reason: FsControl, syntax: string, help: string): Command {
  const maxArgs = syntax.includes("<") ? 1 : 0;
  const minArgs = syntax.includes("[") ? 0 : maxArgs;
  return { help, syntax, minArgs, maxArgs, run: ({ args, os }) => void os.swi("OS_FSControl", reason, args) };
}

/** *Copy, *Wipe or *Count: so many names, then options. */
function bulk(reason: FsControl, variable: OptionsVariable, names: number): Omit<Command, "help"> {
  return {
    minArgs: names,
    run({ args, os }) {
      const words = wordsOf(args);
      const [first, second] = words.slice(0, names);
      os.swi("OS_FSControl", reason, first, second, parseOptions(os, variable, words.slice(names).join("")));
    },
  };
}

function save(os: Os, args: string): void {
  const [name, rest] = splitFirstParameter(args);
  const [, start, plus, end, others = ""] = SAVE_RANGE.exec(rest) ?? [];
  const addresses = wordsOf(others).map(parseHex);
  if (start === undefined || addresses.length > 2) throw badSyntax(SAVE_SYNTAX);
  const from = parseHex(start);
  const to = parseHex(end) + (plus ? from : 0);
  const [exec = from, load = from] = addresses;
  os.swi("OS_File", OsFile.Save, name, load, exec, from, to);
}

function printFreeSpace(os: Os, disc: string): void {
  const [freeLow, freeHigh, , sizeLow, sizeHigh] = os.swi("OS_FSControl", FsControl.FreeSpace64, disc);
  const free = freeHigh * 2 ** 32 + freeLow;
  const used = sizeHigh * 2 ** 32 + sizeLow - free;
  for (const [label, bytes] of Object.entries({ free, used })) {
    const decimal = spaced(String(bytes)).replaceAll(" ", ",");
    os.print(`Bytes ${label} &${hexDigits(bytes, 8)} = ${decimal.padStart(FREE_SPACE_WIDTH)}\n`);
  }
}

export const FILE_COMMANDS: Readonly<Record<string, Command>> = {
  Access: {
    help: "Sets the attributes of the objects that match: L locked, W write, R read, and after a / the public's W and R",
    syntax: "*Access <object> [<attributes>]",
    minArgs: 1,
    maxArgs: 2,
    run: ({ args, os }) => void os.swi("OS_FSControl", FsControl.Access, ...splitFirstParameter(args)),
  },
  Back: control(FsControl.Back, "*Back", "Returns to the directory that was current before this one"),
  Cat: control(FsControl.Cat, "*Cat [<directory>]", "Lists the names in a directory, by default the current one"),
  CDir: {
    help: "Creates a directory",
    syntax: "*CDir <directory> [<size in entries>]",
    minArgs: 1,
    maxArgs: 2,
    run({ args, os }) {
      const [name, entries = "0"] = wordsOf(args);
      os.swi("OS_File", OsFile.CreateDirectory, name, 0, 0, parseDecimal(entries));
    },
  },
  Close: {
    help: "Closes every file that is open on the current filing system",
    syntax: "*Close",
    maxArgs: 0,
    run: ({ os }) => void os.swi("OS_Find", OsFind.Close, 0),
  },
  Copy: {
    help:
      "Copies the objects that match. Its options start from Copy$Options, and ~ turns one off: " +
      "A keep access, C confirm, D delete the source, F overwrite, N only if newer, R subdirectories too, S new date stamp, " +
      "T directories only, V verbose",
    syntax: "*Copy <source spec> <destination spec> [<options>]",
    ...bulk(FsControl.Copy, "Copy$Options", 2),
  },
  Count: {
    help:
      "Adds up the files that match. Its options start from Count$Options, and ~ turns one off: " +
      "C confirm, R subdirectories too, V verbose",
    syntax: "*Count <file spec> [<options>]",
    ...bulk(FsControl.Count, "Count$Options", 1),
  },
  Create: {
    help: "Makes a file of zeros. Its length and addresses are in hexadecimal; without addresses it has type Data",
    syntax: "*Create <filename> [<length> [<exec addr> [<load addr>]]]",
    minArgs: 1,
    maxArgs: 4,
    run({ args, os }) {
      const [name, ...numbers] = wordsOf(args);
      const [length = 0, exec, load = 0] = numbers.map(parseHex);
      if (exec === undefined) os.swi("OS_File", OsFile.CreateStamped, name, FileType.Data, 0, 0, length);
      else os.swi("OS_File", OsFile.Create, name, load, exec, 0, length);
    },
  },
  Delete: {
    help: "Deletes a file or an empty directory. It is an error if there is none",
    syntax: "*Delete <filename>",
    minArgs: 1,
    maxArgs: 1,
    run({ args, os, state: files }) {
      if (os.swi("OS_File", OsFile.Delete, args)[0] === ObjectType.None) throw files.notFound(expandName(os, args));
    },
  },
  Dir: control(FsControl.Dir, "*Dir [<directory>]", "Makes a directory current, by default the user root directory"),
  Ex: control(FsControl.Ex, "*Ex [<directory>]", "Lists a directory's objects with their types, dates and sizes"),
  FileInfo: control(
    FsControl.FileInfo,
    "*FileInfo <object>",
    "Shows the exact date and size of the objects that match",
  ),
  Free: {
    help: "Shows how much of a disc is free and how much is used",
    syntax: "*Free [<disc spec>]",
    maxArgs: 1,
    run: ({ args, os }) => printFreeSpace(os, BARE_DISC_NAME.test(args) ? `:${args}` : args),
  },
  Info: control(FsControl.Info, "*Info <object>", "Shows the type, date and size of the objects that match"),
  LCat: control(FsControl.LCat, "*LCat [<directory>]", "Does *Cat for the library, or for a directory in it"),
  LEx: control(FsControl.LEx, "*LEx [<directory>]", "Does *Ex for the library, or for a directory in it"),
  Lib: control(FsControl.Lib, "*Lib [<directory>]", "Sets the library, %, where commands are sought"),
  Load: {
    help: "Loads a file at a hexadecimal address, or else at its own",
    syntax: "*Load <filename> [<load addr>]",
    minArgs: 1,
    maxArgs: 2,
    run({ args, os }) {
      const [name, address] = wordsOf(args);
      os.swi("OS_File", OsFile.Load, name, address === undefined ? 0 : parseHex(address), address === undefined);
    },
  },
  NoDir: control(FsControl.NoDir, "*NoDir", "Unsets the current directory"),
  NoLib: control(FsControl.NoLib, "*NoLib", "Unsets the library"),
  NoURD: control(FsControl.NoUrd, "*NoURD", "Unsets the user root directory"),
  Opt: {
    help: "Sets a filing system option. *Opt 4 <n> sets what booting does with !Boot: 0 nothing, 1 load, 2 run, 3 exec",
    syntax: "*Opt [<x> [[,] <y>]]",
    maxArgs: 3,
    run({ args, os }) {
      const [option = 0, value = 0] = wordsOf(args.replace(",", " ")).map(parseDecimal);
      os.swi("OS_FSControl", FsControl.Opt, option, value);
    },
  },
  Remove: {
    help: "Deletes a file or an empty directory, if there is one",
    syntax: "*Remove <filename>",
    minArgs: 1,
    maxArgs: 1,
    run: ({ args, os }) => void os.swi("OS_File", OsFile.Delete, args),
  },
  Rename: {
    help: "Gives an object a new name, which may be in another directory of the same filing system",
    syntax: "*Rename <object> <new name>",
    minArgs: 2,
    maxArgs: 2,
    run: ({ args, os }) => void os.swi("OS_FSControl", FsControl.Rename, ...wordsOf(args)),
  },
  Run: {
    help: "Finds a file along Run$Path and runs it",
    syntax: "*Run <filename> [<parameters>]",
    minArgs: 1,
    run: ({ args, os }) => void os.swi("OS_FSControl", FsControl.Run, args),
  },
  Save: {
    help: "Saves memory as a file. The addresses and length are in hexadecimal",
    syntax: SAVE_SYNTAX,
    minArgs: 2,
    maxArgs: 6,
    run: ({ args, os }) => save(os, args),
  },
  SetType: {
    help: "Sets a file's type, by name or in hexadecimal. *Show File$Type* lists the names",
    syntax: "*SetType <filename> <file type>",
    minArgs: 2,
    maxArgs: 3,
    run({ args, os }) {
      const [name, type] = splitFirstParameter(args);
      os.swi("OS_File", OsFile.SetType, name, os.swi("OS_FSControl", FsControl.TypeFromName, type)[2]);
    },
  },
  Shut: control(FsControl.Shut, "*Shut", "Closes every open file"),
  ShutDown: control(FsControl.ShutDown, "*ShutDown", "Closes every open file, ready for the machine to stop"),
  Stamp: {
    help: "Sets a file's date stamp to now. A file with no type becomes Data",
    syntax: "*Stamp <filename>",
    minArgs: 1,
    maxArgs: 1,
    run: ({ args, os }) => void os.swi("OS_File", OsFile.Stamp, args),
  },
  Up: {
    help: "Makes the current directory's parent current, or the directory so many levels above",
    syntax: "*Up [<levels>]",
    maxArgs: 1,
    run({ args, os }) {
      const [levels = 1] = wordsOf(args).map(parseDecimal);
      os.swi("OS_FSControl", FsControl.Dir, `@${".^".repeat(Math.min(levels, MOST_LEVELS_UP))}`);
    },
  },
  URD: control(FsControl.Urd, "*URD [<directory>]", "Sets the user root directory, &"),
  Wipe: {
    help:
      "Deletes the objects that match. Its options start from Wipe$Options, and ~ turns one off: " +
      "C confirm, F even if locked, R subdirectories too, V verbose",
    syntax: "*Wipe <file spec> [<options>]",
    ...bulk(FsControl.Wipe, "Wipe$Options", 1),
  },
};

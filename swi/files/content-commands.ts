// The commands that show or write what is in a file.

import { fileTypeOf } from "../../fs/file-info.ts";
import { badSyntax } from "../../kernel/errors.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { NO_MORE_ENTRIES, OsArgs, OsFile, OsFind, OsGbpb } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { parseHex, wordsOf } from "./arguments.ts";
import { readLine } from "./devices.ts";
import { DumpFormatter } from "./dump-formatter.ts";
import type { FileSwitch } from "./file-switch.ts";
import { windowWidth } from "./listings.ts";
import { lineNumber, TextFormatter } from "./text-formatter.ts";

type Command = CommandDefinition<FileSwitch>;

const CHUNK_SIZE = 256;
const NAME_BUFFER_SIZE = 512;

function whileOpen(os: Os, mode: OsFind, name: string, use: (handle: number) => void): void {
  const [handle] = os.swi("OS_Find", mode | OsFind.FileOnly, name);
  try {
    use(handle);
  } finally {
    os.swi("OS_Find", OsFind.Close, handle);
  }
}

/** Passes on the rest of a file a piece at a time, unless Escape is pressed. */
function readAll(
  { os, allowEscape }: FileSwitch,
  handle: number,
  size: number,
  use: (bytes: Uint8Array) => void,
): void {
  os.withBuffer(size, (buffer) => {
    for (let unread = 0; unread === 0; ) {
      allowEscape();
      unread = os.swi("OS_GBPB", OsGbpb.Read, handle, buffer, size)[3];
      if (unread < size) use(os.memory.readBytes(buffer, size - unread));
    }
  });
}

function writeText(os: Os, handle: number, text: string): void {
  os.swi("OS_GBPB", OsGbpb.Write, handle, text, text.length);
}

function showText(name: string, help: string, numbered: boolean): Command {
  const syntax = `*${name} [-File] <filename> [-TabExpand]`;
  const isKeyword = (word: string, keyword: string): boolean =>
    word.length > 1 && keyword.startsWith(word.toLowerCase());
  return {
    help,
    syntax,
    minArgs: 1,
    maxArgs: 3,
    run({ args, os, state: files }) {
      const words = wordsOf(args);
      const names = words.filter((word) => !isKeyword(word, "-file") && !isKeyword(word, "-tabexpand"));
      if (names.length !== 1) throw badSyntax(syntax);
      const formatter = new TextFormatter({
        numbered,
        expandTabs: words.some((word) => isKeyword(word, "-tabexpand")),
      });
      whileOpen(os, OsFind.Read, names[0], (handle) =>
        readAll(files, handle, CHUNK_SIZE, (bytes) => os.print(formatter.format(bytes))),
      );
      os.print(formatter.finish());
    },
  };
}

function takeDictation(name: string, help: string, mode: OsFind): Command {
  return {
    help,
    syntax: `*${name} <filename>`,
    minArgs: 1,
    maxArgs: 1,
    run({ args, os }) {
      whileOpen(os, mode, args, (handle) => {
        os.swi("OS_Args", OsArgs.SetPointer, handle, os.swi("OS_Args", OsArgs.ReadExtent, handle)[2]);
        for (let number = 1; ; number++) {
          os.print(lineNumber(number));
          const line = readLine(os);
          if (line === undefined) break;
          writeText(os, handle, `${line}\r`);
        }
      });
      os.print("\n");
    },
  };
}

function dump(files: FileSwitch, args: string): void {
  const { os } = files;
  const [name, ...numbers] = wordsOf(args);
  const [offset = 0, start] = numbers.map(parseHex);
  whileOpen(os, OsFind.Read, name, (handle) => {
    const { 0: found, 2: load } = os.swi("OS_File", OsFile.ReadInfo, name);
    const ownAddress = found && fileTypeOf(load) === undefined ? load : 0;
    const formatter = new DumpFormatter((start ?? ownAddress) + offset, windowWidth(os));
    os.swi("OS_Args", OsArgs.SetPointer, handle, offset);
    readAll(files, handle, formatter.bytesPerRow, (bytes) => os.print(formatter.formatRow(bytes)));
  });
}

function enumerate({ os, allowEscape }: FileSwitch, args: string): void {
  const [directory, output, pattern = "*"] = wordsOf(args);
  const names: string[] = [];
  os.withBuffer(NAME_BUFFER_SIZE, (buffer) => {
    for (let next = 0; next !== NO_MORE_ENTRIES; ) {
      allowEscape();
      const result = os.swi("OS_GBPB", OsGbpb.ReadNames, directory, buffer, 1, next, NAME_BUFFER_SIZE, pattern);
      if (result[3] > 0) names.push(os.memory.readString(buffer));
      next = result[4];
    }
  });
  whileOpen(os, OsFind.Create, output, (handle) => {
    for (const name of names) writeText(os, handle, `${name}\n`);
  });
}

export const CONTENT_COMMANDS: Readonly<Record<string, Command>> = {
  Append: takeDictation("Append", "Adds the lines that you type to a file, until you press Escape", OsFind.Update),
  Build: takeDictation("Build", "Makes a file of the lines that you type, until you press Escape", OsFind.Create),
  Dump: {
    help: "Shows a file's bytes in hexadecimal and as text. The offset and address are in hexadecimal",
    syntax: "*Dump <filename> [<file offset> [<start address>]]",
    minArgs: 1,
    maxArgs: 3,
    run: ({ args, state }) => dump(state, args),
  },
  EnumDir: {
    help: "Writes the names in a directory to a file, one a line",
    syntax: "*EnumDir <directory> <output file> [<pattern>]",
    minArgs: 2,
    maxArgs: 3,
    run: ({ args, state }) => enumerate(state, args),
  },
  List: showText("List", "Does *Type with line numbers", true),
  Print: {
    help: "Sends a file's bytes to the screen as they are, VDU codes included",
    syntax: "*Print <filename>",
    minArgs: 1,
    maxArgs: 1,
    run: ({ args, os, state: files }) =>
      whileOpen(os, OsFind.Read, args, (handle) =>
        readAll(files, handle, CHUNK_SIZE, (bytes) => os.swi("OS_WriteN", bytes, bytes.length)),
      ),
  },
  Type: showText("Type", "Shows a file as text, with control codes as |A and the like", false),
};

import { badSyntax } from "../../kernel/errors.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { NO_MORE_ENTRIES, OsGbpb } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { parseFileType } from "../files/file-types.ts";
import { canonicalName } from "./file-names.ts";
import type { Obey } from "./obey.ts";
import { splitParameters, unquote } from "./parameters.ts";

const SYNTAX =
  "*Repeat <command> <directory> [-directories | -files | -applications | -type <type>] [<tail>] [-tasks] [-verbose]";

/** A record of OS_GBPB 12. */
const enum EntryRecord {
  Type = 20,
  Name = 24,
  Size = 0x400,
}

type TypeFilter = (fileType: number) => boolean;

const isDirectory: TypeFilter = (type) => type === FileType.Directory || type === FileType.Application;

const FILTERS: ReadonlyMap<string, TypeFilter> = new Map([
  ["-directories", isDirectory],
  ["-files", (type) => !isDirectory(type)],
  ["-applications", (type) => type === FileType.Application],
]);

interface Request {
  /** The command, the directory, and then the tail. */
  words: string[];
  wanted: TypeFilter;
  asTasks: boolean;
  verbose: boolean;
}

function parse(os: Os, args: string): Request {
  const request: Request = { words: [], wanted: () => true, asTasks: false, verbose: false };
  const parameters = splitParameters(args).map(({ text }) => text);
  for (let index = 0; index < parameters.length; index++) {
    const option = parameters[index].toLowerCase();
    const filter = FILTERS.get(option);
    if (filter) request.wanted = filter;
    else if (option === "-tasks") request.asTasks = true;
    else if (option === "-verbose") request.verbose = true;
    else if (option === "-type") {
      const wantedType = parseFileType(os, parameters.at(++index) ?? "");
      request.wanted = (type) => type === wantedType;
    } else request.words.push(parameters[index]);
  }
  if (request.words.length < 2) throw badSyntax(SYNTAX);
  return request;
}

function pathsIn(os: Os, directory: string, wanted: TypeFilter): string[] {
  const paths: string[] = [];
  os.withBuffer(EntryRecord.Size, (record) => {
    for (let position = 0; position !== NO_MORE_ENTRIES; ) {
      const read = os.swi("OS_GBPB", OsGbpb.ReadTypedEntries, directory, record, 1, position, EntryRecord.Size);
      if (read[3] > 0 && wanted(os.memory.readWord(record + EntryRecord.Type))) {
        paths.push(`${directory}.${os.memory.readString(record + EntryRecord.Name)}`);
      }
      position = read[4];
    }
  });
  return paths;
}

export function repeatCommand(obey: Obey): CommandDefinition<undefined> {
  return {
    help:
      "*Repeat runs a command on each object in a directory, or on each of one kind. The object's full name and " +
      "the tail follow the command. -tasks starts each with *WimpTask, and -verbose prints each first.",
    syntax: SYNTAX,
    minArgs: 2,
    run({ args, os }) {
      const { words, wanted, asTasks, verbose } = parse(os, args);
      const [command, directory, ...tail] = words;
      const start = asTasks ? `WimpTask ${unquote(command)}` : unquote(command);
      // The names are made full now, as a command may change the current directory, or Obey$Dir.
      const paths = pathsIn(os, canonicalName(os, directory), wanted);
      obey.runAll(
        paths.map((path) => [start, path, ...tail].join(" ")),
        verbose,
      );
    },
  };
}

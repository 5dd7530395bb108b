import { ObjectType } from "../../fs/file-info.ts";
import { foldCase } from "../../fs/wildcards.ts";
import type { ModuleList } from "../../kernel/module-list.ts";
import { NO_MORE_ENTRIES, OsGbpb } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { wordAligned } from "../../kernel/words.ts";
import { ALIAS_PREFIX, isRunnable } from "../../swi/commands/interpreter.ts";
import type { SystemVariables } from "../../swi/commands/system-variables.ts";
import type { Completions } from "../../swi/console/line-prompt.ts";
import { listedModules } from "../../swi/modules/listing.ts";

export interface CompletionParts {
  readonly os: Os;
  readonly modules: ModuleList;
  readonly variables: SystemVariables;
  demoNames(): string[];
}

const BUFFER_SIZE = 0x4000;
const AT_A_TIME = 255;

/** Offsets in an entry from OS_GBPB 10. */
const enum Entry {
  Kind = 16,
  Name = 20,
}

const FILING_SYSTEMS = ["HostFS:", "RAM:", "Resources:"];

/** Each name in a directory, followed by a dot if it is a directory and a space if not. */
function entriesOf(os: Os, directory: string): string[] {
  const names: string[] = [];
  os.withBuffer(BUFFER_SIZE, (buffer) => {
    for (let position = 0; position !== NO_MORE_ENTRIES; ) {
      const result = os.swi("XOS_GBPB", OsGbpb.ReadEntries, directory, buffer, AT_A_TIME, position, BUFFER_SIZE);
      if (result.flags.v) return;
      for (let entry = buffer, left = result[3]; left > 0; left--) {
        const name = os.memory.readString(entry + Entry.Name);
        names.push(name + (os.memory.readWord(entry + Entry.Kind) === ObjectType.Directory ? "." : " "));
        entry += wordAligned(Entry.Name + name.length + 1);
      }
      position = result[4];
    }
  });
  return names;
}

const followedBy = (ending: string, names: readonly string[]): string[] => names.map((name) => name + ending);

function commandNames({ modules, variables }: CompletionParts): string[] {
  const aliases = variables.matching(`${ALIAS_PREFIX}*`).map(({ name }) => name.slice(ALIAS_PREFIX.length));
  const commands = modules.all.flatMap((module) => module.commands.filter(isRunnable).map(({ name }) => name));
  return [...commands, ...aliases.filter((name) => /^\w/.test(name))];
}

function variableNames({ variables }: CompletionParts): string[] {
  return variables.matching("*").map(({ name }) => name);
}

function moduleTitles({ modules }: CompletionParts): string[] {
  return listedModules(modules).map(({ title }) => title);
}

function helpSubjects(parts: CompletionParts, typed: string): string[] {
  const swis = typed.includes("_") ? parts.modules.all.flatMap((module) => module.swis) : [];
  const swiNames = swis.flatMap(({ name }) => name ?? []);
  return ["Commands", "FileCommands", "Syntax", ...commandNames(parts), ...moduleTitles(parts), ...swiNames];
}

/** Commands whose first parameter is not a file's name. */
const FIRST_PARAMETERS: Record<string, ((parts: CompletionParts, typed: string) => string[]) | undefined> = {
  DEMOS: (parts) => parts.demoNames(),
  HELP: helpSubjects,
  RMKILL: moduleTitles,
  RMREINIT: moduleTitles,
  SET: variableNames,
  SETEVAL: variableNames,
  SETMACRO: variableNames,
  SHOW: variableNames,
  UNSET: variableNames,
};

/** What Tab offers at the prompt: commands and files for the first word, and what suits the command after it. */
export function complete(parts: CompletionParts, beforeCursor: string): Completions {
  const words = beforeCursor.replace(/^[ *]*(?:\/|%(?!\.))?/, "").split(/ +/);
  const word = words[words.length - 1];
  const offer = (typed: string, names: readonly string[]): Completions => ({
    start: beforeCursor.length - typed.length,
    candidates: [...new Set(names)].filter((name) => foldCase(name).startsWith(foldCase(typed))).sort(),
  });

  const variable = /<([^<>]*)$/.exec(word)?.[1];
  if (variable !== undefined) return offer(variable, followedBy(">", variableNames(parts)));
  const special = words.length === 2 ? FIRST_PARAMETERS[foldCase(words[0])] : undefined;
  if (special) return offer(word, followedBy(" ", special(parts, word)));

  const leafStart = Math.max(word.lastIndexOf("."), word.lastIndexOf(":")) + 1;
  const files = entriesOf(parts.os, word.slice(0, leafStart).replace(/\.$/, ""));
  if (leafStart > 0) return offer(word.slice(leafStart), files);
  const commands = words.length === 1 ? followedBy(" ", commandNames(parts)) : [];
  return offer(word, [...commands, ...files, ...(word === "" ? [] : FILING_SYSTEMS)]);
}

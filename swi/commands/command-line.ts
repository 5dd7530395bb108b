// The grammar of a star command, apart from what any command does.
import { foldCase } from "../../fs/wildcards.ts";

/** A name ends at a space, a dot, or a character that cannot be in a file's name, as in `*Dir$` or `*Echo"x"`. */
const NAME = /^[^\0- .,"$%&<>@\\^|\x7f]*/;
/** The BBC Micro let a number follow these directly, as in `*FX0`. */
const NAME_BEFORE_NUMBER = /^(?:fx|key|opt|tv)(?=\d)/i;
const FILING_SYSTEM_PREFIX = /^(?:-[^\0- -]+-|[^\0- .:"<]+:)/;
/** Quoted strings are matched only so that they are passed over. */
const STRING_OR_REDIRECTION = /"[^"]*"|\{((?: +(?:>>|>|<) +[^ ]+)+) +\}/g;

/**
 * The commands of RISC OS's kernel and FileSwitch, in the order in which it tries them for an abbreviation. The first
 * group keeps the BBC Micro's meanings: `*L.` is *Load, `*S.` *Save and `*E.` *Exec.
 */
const FIRST_FOR_ABBREVIATIONS = `
  Append Build Close Create Delete Dump Exec FX Go Help Key Load List Opt Print Quit Remove Save Shadow Spool SpoolOn
  TV Type

  Configure Echo Error Eval GOS If Ignore Modules RMClear RMEnsure RMFaster RMInsert RMKill RMLoad RMReInit RMRun
  RMTidy ROMModules Set SetEval SetMacro Show Status Time Unplug Unset

  Access Cat CDir Copy Count Dir EnumDir Ex FileInfo Info LCat LEx Lib Rename Run SetType Shut ShutDown Stamp Up Wipe
  Back URD NoDir NoURD NoLib`
  .trim()
  .split(/\s+/);

export interface CommandWord {
  name: string;
  /** It ended with a dot, and so stands for any name that begins with it. */
  abbreviated: boolean;
  tail: string;
}

export interface Redirection {
  direction: string;
  file: string;
}

export function withoutLeadingStars(line: string): string {
  return line.replace(/^[ *]+/, "");
}

export function mayHavePrefix(line: string): boolean {
  return FILING_SYSTEM_PREFIX.test(line);
}

export function splitCommand(line: string): CommandWord {
  const name = (NAME_BEFORE_NUMBER.exec(line) ?? NAME.exec(line))?.[0] ?? "";
  const abbreviated = line[name.length] === ".";
  return { name, abbreviated, tail: line.slice(name.length + Number(abbreviated)).replace(/^ +/, "") };
}

export function isNamed({ name, abbreviated }: CommandWord, candidate: string): boolean {
  if (!abbreviated && candidate.length !== name.length) return false;
  return foldCase(candidate.slice(0, name.length)) === foldCase(name);
}

/** Spells out an abbreviation if RISC OS gives it a fixed meaning. A dot alone is *Cat. */
export function withUsualMeaning(word: CommandWord): CommandWord {
  if (!word.abbreviated) return word;
  const name = word.name === "" ? "Cat" : FIRST_FOR_ABBREVIATIONS.find((each) => isNamed(word, each));
  return name === undefined ? word : { name, abbreviated: false, tail: word.tail };
}

/** Takes `{ > file }`, `{ >> file }` and `{ < file }` out of a line. Each symbol needs its spaces. */
export function extractRedirections(line: string): { command: string; redirections: Redirection[] } {
  const redirections: Redirection[] = [];
  if (!line.includes("{ ")) return { command: line, redirections };
  const command = line.replace(STRING_OR_REDIRECTION, (match, specification?: string) => {
    if (specification === undefined) return match;
    for (const [, direction, file] of specification.matchAll(/ +([^ ]+) +([^ ]+)/g)) {
      redirections.push({ direction, file });
    }
    return "\0";
  });
  // Each NUL marks where a pair of braces was. One of the spaces beside it goes too.
  return { command: command.replace(/ ?\0 *$/, "").replace(/\0 ?/g, ""), redirections };
}

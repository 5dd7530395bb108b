import { OsError } from "../../kernel/errors.ts";
import { type CommandDefinition, defineModule, type ModuleDefinition, type ReasonTable } from "../../kernel/module.ts";
import { isNamed, splitCommand } from "../commands/command-line.ts";

export const UK = 1;
export const LATIN1 = 101;

const DEFAULT = 0;
const READ = 0x7f;
const KEYBOARD_BIT = 0x80;
const REFUSED = 0;
const COUNTRIES = ["Default", "UK"];
const ALPHABETS = ["Latin1"];

const isUk = (country: number): boolean => [DEFAULT, UK, READ].includes(country);

/**
 * Each gives the old setting in R1, or 0 if asked for one that there is not. They are the kernel's, so that they
 * outlast the International module.
 */
export const COUNTRY_BYTES: ReasonTable = {
  70: {
    summary: "Read or set the country",
    run({ r }) {
      r[1] = isUk(r[1] & 0xff) ? UK : REFUSED;
    },
  },
  71: {
    summary: "Read or set the alphabet, or with bit 7 the keyboard",
    run({ r }) {
      const wanted = r[1] & READ;
      if (r[1] & KEYBOARD_BIT) r[1] = isUk(wanted) ? UK : REFUSED;
      else r[1] = isUk(wanted) || wanted === LATIN1 ? LATIN1 : REFUSED;
    },
  },
};

function selector(name: string, parameter: string, known: string[], errorNumber: number): CommandDefinition<undefined> {
  const current = known[known.length - 1];
  return {
    help: `*${name} shows or selects the ${name.toLowerCase()}. ${current} is the only one.`,
    syntax: `*${name} [${parameter}]`,
    maxArgs: 1,
    run({ args, os }) {
      if (args.trim() === "") return os.print(`${current}\n`);
      if (known.some((each) => isNamed(splitCommand(args), each))) return;
      throw new OsError(errorNumber, `Unknown ${name.toLowerCase()}`);
    },
  };
}

function lister(name: string, known: string[]): CommandDefinition<undefined> {
  return {
    help: `*${name} lists the ${name.toLowerCase()} that can be selected.`,
    syntax: `*${name}`,
    maxArgs: 0,
    run: ({ os }) => os.print(`${name}:\n${known.join(" ")}\n`),
  };
}

export function createCountry(): ModuleDefinition<undefined> {
  return defineModule({
    title: "International",
    version: "1.23",
    help: "The country, alphabet and keyboard, which are always the UK's.",
    commands: {
      Alphabet: selector("Alphabet", "<country name> | <alphabet name>", [...COUNTRIES, ...ALPHABETS], 0x640),
      Country: selector("Country", "<country name>", COUNTRIES, 0x641),
      Keyboard: selector("Keyboard", "<country name>", COUNTRIES, 0x642),
      Alphabets: lister("Alphabets", ALPHABETS),
      Countries: lister("Countries", COUNTRIES),
    },
  });
}

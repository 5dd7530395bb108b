import { OsError } from "../../kernel/errors.ts";
import type { CommandDefinition } from "../../kernel/module.ts";
import type { Os } from "../../kernel/os.ts";
import { splitFirstWord } from "../../swi/commands/parameters.ts";
import { layOut } from "../../swi/commands/pretty-print.ts";
import { windowWidth } from "../../swi/vdu/read-variables.ts";
import type { Demo } from "../demos/catalogue.ts";

const DIRECTORY = "Resources:$.Demos";
const NOT_FOUND = 0xd6;
const HEADINGS = { assembly: "In ARM assembly language:", basic: "In BBC BASIC:" };

/** The host's `hello.s` is `hello/s` to RISC OS. */
const pathOf = ({ fileName }: Demo): string => `${DIRECTORY}.${fileName.replaceAll(".", "/")}`;

function list(os: Os, demos: readonly Demo[]): void {
  const indent = Math.max(...demos.map(({ name }) => name.length)) + 4;
  const room = Math.max(windowWidth(os) - indent - 1, indent);
  const wrapped = (summary: string): string => layOut(summary, room).replaceAll("\r", " ".repeat(indent));
  for (const [language, heading] of Object.entries(HEADINGS)) {
    const rows = demos
      .filter((demo) => demo.language === language)
      .map(({ name, summary }) => `  ${name}`.padEnd(indent) + wrapped(summary));
    if (rows.length > 0) os.print(`${heading}\n${rows.join("\n")}\n\n`);
  }
  const [first] = demos;
  if (first) os.print(`To run one:   *Demos ${first.name}\nTo read one:  *Type ${pathOf(first)}\n`);
}

export function demosCommand(demos: () => readonly Demo[]): CommandDefinition<undefined> {
  return {
    help: `*Demos lists the example programs, or runs one. Their sources are in ${DIRECTORY}.`,
    syntax: "*Demos [<name> [<parameters>]]",
    run({ args, os }) {
      const [name, parameters] = splitFirstWord(args);
      if (name === "") return list(os, demos());
      const demo = demos().find((each) => each.name === name.toLowerCase());
      if (!demo) throw new OsError(NOT_FOUND, `There is no demo called '${name}'. *Demos lists them.`);
      os.command(["%Run", pathOf(demo), parameters].filter(Boolean).join(" "));
    },
  };
}

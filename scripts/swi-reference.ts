import { hexText } from "../arm/text/hex.ts";
import type { RegisterList } from "../kernel/module.ts";
import type { LoadedModule, LoadedSwi } from "../kernel/module-list.ts";
import { namedRegisters } from "../kernel/register-list.ts";

const INTRODUCTION = `# SWI reference

This page is generated from the modules' declarations by \`npm run docs\`. \`*Help OS_Byte\`, and so on, shows the same
at the prompt. Registers, errors and edge cases follow the RISC OS 3 Programmer's Reference Manual.

## What is not supported

A SWI that is not listed gives "SWI &xxxxx not known", and a reason code that is not listed gives its SWI's own error.
A relocatable module or an [extension](extensions.md) can supply either. There are no hardware drivers (ADFS, FileCore,
Podule, IIC, Econet, parallel, CD), no networking and no printer drivers. These SWIs are there in part:
`;

const cell = (text: string): string => text.replace(/[|<>*]/g, "\\$&");

const table = (headings: readonly string[], rows: readonly (readonly string[])[]): string =>
  [headings, headings.map(() => "---"), ...rows.map((row) => row.map(cell))]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");

const registers = (list: RegisterList | undefined): string =>
  namedRegisters(list)
    .map(({ register, name }) => `R${register} ${name}`)
    .join(", ");

function swiTable(swis: readonly LoadedSwi[]): string {
  const rows = swis.map((swi) => [
    hexText(swi.number),
    swi.name ?? "",
    swi.summary ?? "",
    registers(swi.in),
    registers(swi.out),
  ]);
  return table(["Number", "Name", "What it does", "In", "Out"], rows);
}

/** A run of reasons that say the same is one row. */
function reasonTable(title: string, reasons: readonly (readonly [number, { summary: string }])[]): string {
  const runs: { first: number; last: number; summary: string }[] = [];
  for (const [number, { summary }] of [...new Map(reasons)].sort(([a], [b]) => a - b)) {
    const run = runs.at(-1);
    if (run?.summary === summary && run.last === number - 1) run.last = number;
    else runs.push({ first: number, last: number, summary });
  }
  const rows = runs.map(({ first, last, summary }) => [first === last ? `${first}` : `${first}-${last}`, summary]);
  return `### ${title}\n\n${table(["Reason", "What it does"], rows)}`;
}

function reasonTables(swis: readonly LoadedSwi[]): string[] {
  return swis.flatMap(({ name = "", reasons }) => {
    const numbered = Object.entries(reasons ?? {}).map(([number, reason]) => [Number(number), reason] as const);
    return reasons ? reasonTable(name, numbered) : [];
  });
}

/** The text of docs/swis.md. */
export function swiReference(modules: readonly LoadedModule[]): string {
  const kernel = modules.filter(({ swiPrefix }) => swiPrefix === "OS");
  const kernelSwis = kernel.flatMap(({ swis }) => swis).sort((a, b) => a.number - b.number);
  const others = modules.filter((module) => !kernel.includes(module) && module.swis.length > 0);
  const partial = modules
    .flatMap(({ swis }) => swis)
    .flatMap(({ name = "", unsupported }) => (unsupported ? [[name, unsupported]] : []));
  const sections = [
    INTRODUCTION.trimEnd(),
    table(["SWI", "Not supported"], partial),
    "## The kernel",
    swiTable(kernelSwis),
    reasonTable(
      "OS_Byte",
      modules.flatMap(({ bytes }) => [...bytes]),
    ),
    reasonTable(
      "OS_Word",
      modules.flatMap(({ words }) => [...words]),
    ),
    ...reasonTables(kernelSwis),
    ...others.flatMap(({ title, swis }) => [`## ${title}`, swiTable(swis), ...reasonTables(swis)]),
  ];
  return `${sections.join("\n\n")}\n`;
}

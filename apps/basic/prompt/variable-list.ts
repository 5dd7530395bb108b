import { bytesOf, textOf } from "../../../kernel/guest-memory.ts";
import { formatNumber, formatString } from "../numbers/format.ts";
import { detokenise } from "../program/lister.ts";
import type { Source } from "../program/source.ts";
import { CR, Token } from "../program/tokens.ts";
import type { Definition } from "../runtime/definitions.ts";
import type { Runtime } from "../runtime/runtime.ts";
import { FIRST_BLOCK_ADDRESS, Kind, kindOfName } from "../runtime/variables.ts";
import { staticInteger } from "../runtime/workspace.ts";

const VARIABLE_WIDTH = 20;
const DEFINITION_WIDTH = 40;
const PAGE_WIDTH = 80;
const STATIC_NAMES = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const TYPE_NAMES = { [Kind.Integer]: "integer", [Kind.Real]: "real", [Kind.String]: "string" };

function inColumns(items: readonly string[], width = VARIABLE_WIDTH): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    const start = last?.padEnd((Math.floor(last.length / width) + 1) * width);
    if (start === undefined || start.length + item.length >= PAGE_WIDTH) lines.push(item);
    else lines[lines.length - 1] = start + item;
  }
  return lines;
}

function describeVariable({ storage, arrays, space, printer }: Runtime, name: string, address: number): string {
  const kind = kindOfName(name);
  if (name.endsWith("(")) {
    const block = space.words[address >> 2];
    return `${name}${block < FIRST_BLOCK_ADDRESS ? "undimensioned" : arrays.shapeOf(block).sizes.map((size) => size - 1)})`;
  }
  if (kind === Kind.String) return `${name} = "${storage.loadString(kind, address)}"`;
  return `${name} = ${formatNumber(storage.loadNumber(kind, address), printer.format)}`;
}

function describeDefinition(name: string, { source, offset }: Definition): string {
  const heading = textOf(source.bytes.subarray(offset, source.bytes.indexOf(CR, offset)));
  const formals = /^ *\(((?:[^()]|\([^)]*\))*)\)/.exec(heading)?.[1].split(",");
  const types = formals?.map((formal) => {
    const returns = formal.includes(String.fromCharCode(Token.RETURN)) ? "RETURN " : "";
    const type = TYPE_NAMES[kindOfName(formal.replace(/\(.*| /g, ""))];
    return `${returns}${type}${formal.includes("()") ? " array" : ""}`;
  });
  return detokenise(bytesOf(name)) + (types ? `(${types.join(",")})` : "");
}

/** LVAR */
export function listVariables(runtime: Runtime): void {
  const { printer, variables, sources, definitions } = runtime;
  const section = (title: string, lines: readonly string[]): void => {
    if (lines.length > 0) printer.lines([title, ...lines].join("\n"));
  };
  const called = (token: Token): string[] =>
    [...definitions.called]
      .filter(([name]) => name.charCodeAt(0) === token)
      .map((entry) => describeDefinition(...entry));
  const firstLines = (libraries: readonly Source[]): string[] =>
    libraries.map((library) => detokenise(bytesOf(library.firstLine)));

  section(
    `Static Integer variables:               @% = "${formatString(printer.format)}"`,
    inColumns(STATIC_NAMES.map((letter) => describeVariable(runtime, `${letter}%`, staticInteger(letter)))),
  );
  section(
    "Dynamic variables:",
    inColumns(variables.existing().map(({ name, address }) => describeVariable(runtime, name, address))),
  );
  section("Procedures:", inColumns(called(Token.PROC), DEFINITION_WIDTH));
  section("Functions:", inColumns(called(Token.FN), DEFINITION_WIDTH));
  section("Libraries:", firstLines(sources.libraries));
  section("Installed libraries:", firstLines(sources.installed));
}

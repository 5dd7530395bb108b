import { existsSync, readdirSync, readFileSync } from "node:fs";
import { boot } from "swibox/testing";
import { expect, it } from "vitest";

// Each .out file is what Acorn's BBC BASIC V 1.16 printed, given the .keys file if there is one.
const FOLDER = new URL("cases/", import.meta.url);
const NAMES = readdirSync(FOLDER).flatMap((file) => (file.endsWith(".bas") ? [file.slice(0, -4)] : []));

const read = (file) => (existsSync(new URL(file, FOLDER)) ? readFileSync(new URL(file, FOLDER), "utf8") : "");

it.each(NAMES)("%s prints what Acorn's BASIC prints", (name) => {
  const machine = boot().type(read(`${name}.keys`));
  expect(machine.basic(read(`${name}.bas`))).toBe(read(`${name}.out`));
});

it.each(["hot-loops", "hot-strings"])("%s prints the same without WebAssembly", (name) => {
  expect(boot({ jit: false }).basic(read(`${name}.bas`))).toBe(read(`${name}.out`));
});

import { expect, test } from "vitest";
import { failure } from "../../support/errors.ts";
import { bootWithPrograms, OBEY } from "./support.ts";

const { run, save, load } = bootWithPrograms();
run("CDir RAM:$.all", "CDir RAM:$.all.!App", "CDir RAM:$.all.dir");
save("all.go/s", load("hello/s"));
save("all.script", "RAM:$.hello/s\nEcho script %0", OBEY);

const leaves = (line) => run(line).replaceAll(/RAM:\S*\.all\./g, "");

test.each([
  ["", "!App\ndir\ngo/s\nscript\n"],
  ["-Directories", "!App\ndir\n"],
  ["-applications", "!App\n"],
  ["-files 5%0 more", "go/s 5%0 more\nscript 5%0 more\n"],
  ["-type Obey", "script\n"],
])("*Repeat Echo with '%s' names the objects that fit", (options, printed) => {
  expect(leaves(`Repeat Echo RAM:$.all ${options}`)).toBe(printed);
});

test("it carries on after each program, and so does the Obey file that it is in", () => {
  save("outer", "Repeat Run <Obey$Dir>.all -files tail\nEcho end", OBEY);
  expect(run("RAM:$.outer")).toBe("hello\nhello\nscript tail\nend\n");
});

test("it stops at the first error", () => {
  expect(() => leaves('Repeat "Error 9" RAM:$.all')).toThrow(failure(9, expect.stringMatching(/!App$/)));
  expect(() => run("Repeat Echo -files")).toThrow(/^Syntax: \*Repeat/);
});

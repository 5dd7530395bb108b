import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { crunch } from "../../../apps/basic/program/crunch.ts";
import { joinLines, splitLines } from "../../../apps/basic/program/lines.ts";
import { listProgram } from "../../../apps/basic/program/lister.ts";
import { tokeniseProgram } from "../../../apps/basic/program/text-program.ts";
import { tokenise } from "../../../apps/basic/program/tokeniser.ts";
import { textOf } from "../../../kernel/guest-memory.ts";

const numbersOf = (text) => splitLines(tokeniseProgram(text).bytes).map(({ number }) => number);

describe("the tokeniser", () => {
  // The bytes are those that Acorn's BASIC saved.
  it.each([
    ["GOTO 10,20 30+40", "\xe5 \x8dTJ@,\x8dTT@ \x8dT^@+40"],
    ["GOTO 65279:GOTO 65280", "\xe5 \x8dh\x7f~:\xe5 65280"],
    ["A=&ABCDEF AND 1", "A=&ABCDEF \x80 1"],
    ["A=1E5ELSE", "A=1E5ELSE"],
    ["IF a THEN *PRINT", "\xe7 a \x8c *PRINT"],
    ["IF a *PRINT", "\xe7 a *\xf1"],
    [" ELSE x:ELSE", " \xcc x:\x8b"],
    ["a=TIME:TIME=2", "a=\x91:\xd1=2"],
    ["PROCPRINT(TO)", "\xf2PRINT(\xb8)"],
    ["a=TOP", "a=\xb8P"],
    ["P.TIMER:W.1", "\xf1TIMER:\xc8\x951"],
    ["[ORR:MOVEQ", "[\x84R:\xecQ"],
    ['GOTO "a"20', '\xe5 "a"20'],
  ])("tokenises %s", (text, bytes) => {
    expect(textOf(tokenise(text).body)).toBe(bytes);
  });
});

describe("a program's text", () => {
  it("becomes Acorn's file format", () => {
    expect([...tokeniseProgram("300 END\n").bytes]).toEqual([13, 1, 44, 6, 32, 0xe0, 13, 0xff]);
  });

  it("is put in order of its line numbers, whatever blank lines and indents it has", () => {
    expect(numbersOf("  20 B=1\n\n\t5 A=1\n20 C=1\n")).toEqual([5, 20]);
  });

  it("is numbered in tens if any line has no number, and its references follow", () => {
    expect(listProgram(tokeniseProgram("7 A=1\nB=1\nGOTO 7").bytes)).toBe("   10 A=1\n   20B=1\n   30GOTO 10\n");
  });

  it("is numbered in ones when tens would run out", () => {
    expect(numbersOf("A=1\n".repeat(7000)).at(-1)).toBe(7000);
  });

  it.each([
    [`A=1\nPRINT "${"x".repeat(250)}"`, 2, /^Line too long/],
    ["70000 END", 1, /^Line number too big/],
    ["A=1\n\ncaf\xe9=1", 3, /^The character \xe9/],
    ["\x1b[1mPRINT", 1, /^Control code 27/],
    [`${"\n".repeat(65279)}A=1`, 65280, /^Too many lines/],
  ])("is refused with its line and the cause (%#)", (text, line, message) => {
    expect(() => tokeniseProgram(text)).toThrow(
      expect.objectContaining({ line, message: expect.stringMatching(message) }),
    );
  });

  it("may have any character in an assembler comment", () => {
    expect(numbersOf("[\nMOV R0,#1 ;caf\xe9\n]")).toEqual([10, 20, 30]);
  });
});

// As Acorn's CRUNCH 31 leaves them, but for the last, where it would leave THEN to start a block.
it.each([
  ["DIM a% 4 , b 5", "DIM|a%4,b 5"],
  ["x = a AND b : : y = c% (1) ! 2", "x=a|AND| b:y=c% (1) !2"],
  ['PRINT "a" "b" ; c REM d', 'PRINT|"a" "b";c'],
  ["IF a THEN REM b", "IF|a|THEN|REM| b"],
])("crunches %s", (text, pieces) => {
  const [, { body }] = crunch(splitLines(tokeniseProgram(`REM\n${text}`).bytes), 31);
  expect([...body]).toEqual(pieces.split("|").flatMap((piece) => [...tokenise(piece).body]));
});

describe("a listing", () => {
  it("puts back the spaces that keep a crunched keyword apart", () => {
    const body = Uint8Array.from("\xe7a\x8cb=&1\x80\x91c\x8b\xf2x\x8b\xe0\xe7", (character) => character.charCodeAt(0));
    expect(listProgram(joinLines([{ number: 1, body }]))).toBe("    1IFa THENb=&1 ANDTIME c ELSEPROCx ELSEEND IF\n");
  });

  it("of a crunched program loads as the same program", () => {
    const folder = new URL("cases/", import.meta.url);
    for (const file of readdirSync(folder).filter((name) => name.endsWith(".bas"))) {
      const crunched = crunch(splitLines(tokeniseProgram(readFileSync(new URL(file, folder), "latin1")).bytes), 31);
      const reloaded = splitLines(tokeniseProgram(listProgram(joinLines(crunched))).bytes);
      expect(textOf(joinLines(crunch(reloaded, 31))), file).toBe(textOf(joinLines(crunched)));
    }
  });

  it("is not made of a damaged program", () => {
    expect(listProgram(Uint8Array.of(13, 0, 10, 2, 13, 0xff))).toBeUndefined();
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AssemblyError } from "../../../arm/assembler/assemble.ts";
import { build, failure } from "./support.ts";

describe("limits", () => {
  it.each([
    [[" MACRO", " Again", " Again", " Again", " MEND", " Again"], /nested more than 255 deep/],
    [[" GET self"], /included more than 64 deep/],
    [[" WHILE {TRUE}", `; ${"long ".repeat(9000)}`, " WEND"], /expands to more than/],
    [[" WHILE {TRUE}", " WEND"], /gone round more than 100000 times/],
    [[".rept 0x7fffffff", ".endr"], /expands to more than/],
    [
      [" GBLS s", `s SETS "${"x".repeat(60000)}"`, " WHILE {TRUE}", "s SETS s :LEFT: 60000", " WEND"],
      /expands to more/,
    ],
    [[".rept 500", `.word ${"later+".repeat(900)}1`, ".endr"], /more than 400000 symbols/],
    [[`.macro m ${"p,".repeat(256)}`, ".endm"], /at most 255 parameters/],
    [[" % &7FFFFFFF"], /larger than 64 MB/],
    [[` DCD ${"(".repeat(5000)}1`], /nested only 100 deep/],
    [[" GBLS s", 's SETS "x"', " WHILE {TRUE}", "s SETS s :CC: s", " WEND"], /at most 65536 characters/],
    [Array.from({ length: 2000 }, (_, index) => `a${index} * a${index + 1}`), /chain of more than 1000/],
  ])("end runaway source %#", (lines, message) => {
    expect(failure(lines, { files: { self: " GET self" } }).message).toMatch(message);
  });

  it("allow a long chain of definitions in order", () => {
    const lines = ["a0", ...Array.from({ length: 5000 }, (_, index) => `a${index + 1} * a${index} + 1`)];
    expect(build([" AREA a", ...lines]).symbols.get("a5000")).toBe(0x8000 + 5000);
  });

  it.each([
    ["reading lines", [".rept 2000", ".endr"]],
    ["working out one line's values", [` DCD ${"a,".repeat(2000)}a`, "a"]],
  ])("let the caller interrupt it while it is %s", (_, lines) => {
    let polls = 0;
    const poll = () => {
      if (++polls === 5) throw new Error("Escape");
    };
    expect(() => build(lines, { poll })).toThrow(/^Escape$/);
  });

  it("turn any jumble of its own words into a program or an AssemblyError", () => {
    const operations =
      "MOV LDR LDMFD ADRL B SWI MSR LDC LDFS LFMFD PUSH DCB DCD DCFD % ^ # * RN RLIST GBLA LCLS SETA SETS [ | ] MACRO MEND " +
      "MEXIT m AREA ORG ALIGN LTORG ROUT ENTRY END ENDEQ ASSERT ! GET BIN .macro .endm .irp .endr .equ .fill .align .comm .org .data " +
      ".word .section .pushsection .popsection .previous . .weak .eqv .purgem .ifeqs IT OPT";
    const tokens =
      'r0 pc f1 , , , # = [ ] { } ( ) - ! a b $a \\a 1 4 -1 &FFFFFFFF 1.5 "s" " \' . @ %1 1f ?a :DEF: :CC: :LEN: :BASE: :FSIZE: {TRUE} | ;';
    const line = fc
      .tuple(
        fc.constantFrom("", "", "a", "b", "b:", "1", "$a"),
        fc.constantFrom(...operations.split(" ")),
        fc.array(fc.constantFrom(...tokens.split(" ")), { maxLength: 5 }),
      )
      .map(([label, operation, operands]) => [label, operation, ...operands].join(" "));
    fc.assert(
      fc.property(fc.array(line, { maxLength: 8 }), (lines) => {
        try {
          build(lines, { runnable: true, files: { a: "b NOP" } }).listing();
        } catch (error) {
          if (!(error instanceof AssemblyError)) throw error;
        }
      }),
      { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) },
    );
  });
});

import { describe, expect, it } from "vitest";
import { build, EXIT, failure, text, words } from "./support.ts";

const MOV_R0_1 = 0xe3a00001;
const LOAD_FROM = (distance) => 0xe59f0000 + distance;
const BRANCH_OVER = (count) => 0xea000000 + count - 1;
const run = (lines) => words(lines, { runnable: true });

describe("the ways students lay a line out", () => {
  it.each([
    ["a colon", ["loop:  mov r0, #1", "  b loop"]],
    ["a space before the colon", [".text", "loop : mov r0, #1", "  b loop"]],
    ["a .word with no value", [".text", "loop: .word", "  mov r0, #1", "  b loop"]],
    ["a constant with a type", ["one EQU 1, DATA", "loop MOV R0,#one", "  B loop"]],
    ["an indented label", ["   loop: MOV R0,#1", "   B loop"]],
    ["an indented label with no colon", ["   loop MOV R0,#1", "   B loop"]],
    ["instructions in the first column", ["loop", "MOV R0,#1", "B loop"]],
    ["a label that is a directive's name", ["end", "MOV R0,#1", "B end"]],
    ["a label that is a mnemonic", ["add MOV R0,#1", "B add"]],
    ["a label that is a register's name", ["a1 MOV R0,#1", " B a1"]],
    ["BASIC's full stop", [".loop MOV R0,#1", " B loop"]],
    ["GNU's comments", ["@ one", "loop: mov r0,#1 @ two", "// three", "/* four", "*/ b loop // five"]],
  ])("takes %s", (_, lines) => {
    expect(words(lines)).toEqual([MOV_R0_1, 0xeafffffd]);
  });

  it("takes a condition on either side of a suffix", () => {
    expect(words([" ANDSEQ r0,r0,r0", " ANDEQS r0,r0,r0", " LDRBNE r0,[r0]", " LDRNEB r0,[r0]"])).toEqual([
      0x00100000, 0x00100000, 0x15d00000, 0x15d00000,
    ]);
  });

  it("makes MOV PC of BX, which ARMv4 lacks", () => {
    expect(words([" BX lr", " BXEQ r1"])).toEqual([0xe1a0f00e, 0x01a0f001]);
  });

  it("keeps a backslash that starts no escape", () => {
    expect(text(String.raw` DCB "C:\dos\n"`)).toBe("C:\\dos\n");
  });

  it.each([
    [["mov r0,#1; mov r0,#1 @ a; b"], 2],
    [["mov r0,#1; again: nop; .word 1;"], 3],
    [["mov r0,#1; add one to r0"], 1],
    [["mov r0,#1; add"], 1],
    [["mov r0,#1; mov r0,#2", "; a comment"], 1],
    [["mov r0,#1   ; mov r0,#2"], 1],
  ])("tells GNU's semicolon from a comment's in %j", (lines, count) => {
    expect(words([".text", ...lines])).toHaveLength(count);
  });

  it("takes FILL, EQU and binary", () => {
    expect(words(["table DCD 0b101, 's'", "second EQU table + 4", " FILL 8", " DCD second"])).toEqual([
      5, 115, 0, 0, 0x8004,
    ]);
  });
});

describe("an address as an operand", () => {
  it("makes ADR of a MOV that cannot hold it", () => {
    expect(words(["first DCD 1", "second DCD 2", " MOV r0,#first", " MOVNE r1,#second"]).slice(2)).toEqual([
      0xe3a00902, 0x124f1010,
    ]);
  });

  it("leaves plain numbers, and MOVS, as errors", () => {
    expect(failure(["size EQU &8004", " MOV r0,#size"]).message).toMatch(/cannot be encoded/);
    expect(failure([" NOP", "here MOVS r0,#here"]).message).toMatch(/cannot be encoded/);
  });

  it("keeps its final value in a symbol that is later set again", () => {
    expect(words([".data", "a: .set n, a | 1", ".word n", ".set n, 0"])).toEqual([0x8001]);
  });

  it("may be the name of an area", () => {
    expect(words([" AREA c,CODE", " ADR r0,Table", " NOP", " NOP", " AREA Table,DATA", " DCD 7"])[0]).toBe(0xe28f0004);
  });
});

describe("a program for Linux", () => {
  const SWI_0 = 0xef000000;

  it("exits where Linux would", () => {
    expect(run([".text", "mov r7,#1", "svc 0", "b ."])).toEqual([0xe3a07001, EXIT, SWI_0, 0xeafffffe]);
    expect(run([".text", "mov x8,#93", "svc 0", "b ."]).slice(1, 3)).toEqual([0xd280022a, 0xd4000001]);
  });

  it.each([
    ["mov r7,#4", /Linux's system call "write".*OS_WriteN/s],
    ["mov w8,#63", /Linux's system call "read".*OS_ReadLine/s],
  ])("is told what to use after %s", (choice, message) => {
    expect(failure([".text", choice, "nop", "svc #0"], { runnable: true }).message).toMatch(message);
  });

  it.each([
    [["mov r7,#4", "swi OS_WriteC", "b ."]],
    [["mov r7,#4", "swi 0", "swi 0x11"]],
    [["mov r7,#1", "again: swi 0", "b again"]],
  ])("is not seen in %j", (lines) => {
    expect(run([".text", ...lines])).toEqual(words([".text", ...lines]));
  });
});

describe("a program for semihosting", () => {
  it("exits, and does not run on into its subroutines", () => {
    const lines = [" AREA a,CODE", " MOV r0,#0x18", " LDR r1,=0x20026", " SVC #0x123456", "work BX lr"];
    expect(run(lines).slice(2, 4)).toEqual([EXIT, 0xef123456]);
  });

  it("is told how to print", () => {
    expect(failure([" MOV r0,#4", " SWI 0x123456"], { runnable: true }).message).toMatch(/semihosting.*OS_WriteN/s);
  });
});

describe("a source for another system", () => {
  it.each([
    [[".text", "bl printf"], /No C library/],
    [[" IMPORT Show", " BL Show"], /include the file that defines it/],
    [[".syntax unified", ".thumb"], /Take this line out/],
    [["top B.W top"], /Only Thumb code.*write B/],
    [[" BKPT 0"], /later than ARMv4/],
    [[".text", "b exit", "exit"], /A label must end with ":"/],
    [[".text", "mov r0,[r1]"], /use LDR/],
    [[".text", "/* notes", "more notes"], /never closed/],
  ])("is told the cause in %j", (lines, message) => {
    expect(failure(lines).message).toMatch(message);
  });

  it.each(["and w0, w0, w1", "area: fmul d0, d0, d0"])("is known for A64 by %s", (line) => {
    expect(build([".text", line, "ret"]).bits).toBe(64);
  });
});

describe("running off the end", () => {
  it("changes nothing unless the program is to be run", () => {
    expect(words([" MOV r0,#1", " END"])).toEqual([MOV_R0_1]);
  });

  it("exits after the last instruction", () => {
    expect(run([" MOV r0,#1"])).toEqual([MOV_R0_1, EXIT]);
  });

  it("exits before the literal pool", () => {
    expect(run([" LDR r0,=&12345678", " END"])).toEqual([LOAD_FROM(0), EXIT, 0x12345678]);
  });

  it("exits before labelled data, in the same area or another", () => {
    expect(run([" LDR r0,value", "value DCD 7"])).toEqual([LOAD_FROM(0), EXIT, 7]);
    expect(run([" AREA d,DATA", "value DCD 7", " AREA c,CODE", " LDR r0,value"])).toEqual([LOAD_FROM(0), EXIT, 7]);
  });

  it("exits at a label that is branched to and has no code", () => {
    expect(run([" B done", "done", "value DCD 7"])).toEqual([BRANCH_OVER(0) + 0x1000000, EXIT, 7]);
    expect(run([" B done", "value DCD 7", "done END"])).toEqual([BRANCH_OVER(1), 7, EXIT]);
  });

  it("branches round labelled data in the middle", () => {
    expect(run([" MOV r0,#1", "value DCD 7,8", " MOV r0,#1"])).toEqual([
      MOV_R0_1,
      BRANCH_OVER(2),
      7,
      8,
      MOV_R0_1,
      EXIT,
    ]);
  });

  it("starts after labelled data at the top", () => {
    expect(build(["value DCD 7,8", " MOV r0,#1"]).entry).toBe(0x8008);
    expect(build([" DCD &E3A00001", " MOV r0,#1"]).entry).toBe(0x8000);
  });

  it("starts on the word after a label that follows a string", () => {
    expect(build([".text", '.ascii "a"', "_start:", "nop"]).entry).toBe(0x8004);
  });

  it("gives a debugger only the source's own labels", () => {
    const { labels, symbols } = build(["go NOP", "value DCD 7", " NOP", "size EQU &8004"], { runnable: true });
    expect([[...labels.keys()], [...symbols.keys()]]).toEqual([
      ["go", "value"],
      ["go", "value", "size"],
    ]);
  });

  it("takes END for an exit when what follows it is used", () => {
    expect(run([" BL work", " ENDEQ", " END", "work MOV pc,lr"])).toEqual([0xeb000001, 0x0f000011, EXIT, 0xe1a0f00e]);
    expect(run([" MOV r0,#1", " END", "Notes, which are not assembly."])).toEqual([MOV_R0_1, EXIT]);
  });

  it("leaves inline strings, instructions written as words and jump tables where they are", () => {
    expect(run([" SWI OS_WriteS", 'text DCB "a",0', " ALIGN", " DCD &E6000010"])).toEqual([
      0xef000001,
      97,
      0xe6000010,
      EXIT,
    ]);
    expect(run([" LDR pc,[pc,r0,LSL #2]", " NOP", "table DCD 1", " B ."])).toEqual([
      0xe79ff100, 0xe1a00000, 1, 0xeafffffe,
    ]);
  });

  it("leaves a program with an exit of its own as it is", () => {
    const lines = [" AREA a,CODE", " LDR r0,=&12345", "patched DCD 0", " SWI OS_Exit", "value DCD 7", " END"];
    expect(run(lines)).toEqual(words(lines));
  });
});

describe("a source's width", () => {
  it.each([
    [" MOV r0,#1", undefined],
    [" BITS 26", 26],
    [" BITS 32", 32],
    [" CODE32", 32],
    [" AREA a,CODE,A32bit", 32],
    [".text", 32],
    [".cpu cortex-a53\nmov r0, #1", 32],
    [".cpu cortex-a53\nmov x0, #1", 64],
  ])("of '%s' is %s", (line, bits) => {
    expect(build(line).bits).toBe(bits);
  });

  it("is {CONFIG}", () => {
    expect(words(" DCD {CONFIG}", { bits: 32 })).toEqual([32]);
    expect(words([" BITS 26", " DCD {CONFIG}"], { bits: 32 })).toEqual([26]);
  });
});

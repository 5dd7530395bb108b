import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../../support/folders.ts";
import { describeWith } from "../../support/outside-programs.ts";
import { build, LINKER_SCRIPT, wordsIn } from "./support.ts";

function gnuBytes(source) {
  const folder = folderWith({ "in.s": `${source}\n`, script: LINKER_SCRIPT });
  const run = (tool, ...args) => execFileSync(`arm-none-eabi-${tool}`, args, { cwd: folder, stdio: "pipe" });
  run("as", "-march=armv4", "-mfpu=fpa", "-W", "in.s", "-o", "in.o");
  run("ld", "-T", "script", "in.o", "-o", "out.elf");
  run("objcopy", "-O", "binary", "out.elf", "out");
  return readFileSync(join(folder, "out"));
}

/** Every way of choosing one item from each list, joined. */
function combinations(...lists) {
  return lists.reduce((starts, list) => starts.flatMap((start) => [list].flat().map((item) => start + item)), [""]);
}

function expectSameWords(statements, syntax = "divided") {
  const label = (bytes) => wordsIn(bytes).map((word, index) => `${statements[index]} = ${word.toString(16)}`);
  const source = statements.map((statement) => ` ${statement}`).join("\n");
  const expected = label(gnuBytes(`.syntax ${syntax}\n${source}`));
  expect(expected).toHaveLength(statements.length);
  expect(label(build(source).bytes)).toEqual(expected);
}

const CONDITIONS = ["", ..."EQ NE CS HS CC LO MI PL VS VC HI LS GE LT GT LE AL".split(" ")];
const SOME_CONDITIONS = ["", "LS", "HS"];
const SHIFTS = ["", ",LSL #0", ",LSL #31", ",ASL #2", ",LSR #1", ",LSR #32", ",ASR #32", ",ROR #17", ",RRX"];
const OPERANDS = [
  ...["#0", "#255", "#0x3FC", "#0xFF000000", "#0xF000000F", "#0x10000", "#4,2", "#'A'"],
  ...combinations("r9", [...SHIFTS, ",LSL r1", ",LSR r14", ",ASR r7", ",ROR r12"]),
];
const addresses = (offsets) => [
  "[r3]",
  ...offsets.flatMap((each) => [`[r3,${each}]`, `[r3,${each}]!`, `[r3],${each}`]),
];
const WORD_ADDRESSES = addresses(["#4", "#-1020", "#0"]);

describeWith(["arm-none-eabi-as", "arm-none-eabi-ld"], "agreement with GNU as", () => {
  it("encodes data processing", () => {
    const arithmetic = "AND EOR SUB RSB ADD ADC SBC RSC ORR BIC".split(" ");
    expectSameWords([
      ...combinations(arithmetic, ["", "NES"], " r1,r14,", OPERANDS),
      ...combinations(["MOV", "MVN"], ["", "S"], " r12,", OPERANDS),
      ...combinations(["TST", "TEQ", "CMP", "CMN"], ["", "P", "PL", "PLP"], " r5,", OPERANDS),
      ...combinations([...arithmetic, "MOV"], CONDITIONS, ["", "S"], " sp,lr"),
    ]);
  });

  it("exchanges instructions to make a constant fit", () => {
    expectSameWords([
      ...combinations(["MOV", "MVN", "CMP", "CMN"], " r0,", ["#-1", "#-120", "#0xFFFFFF01"]),
      ...combinations(["AND", "BIC", "ADD", "SUB", "ADC", "SBCS"], " r0,r1,", ["#-1", "#-120", "#0xFFFFFF01"]),
    ]);
  });

  it("encodes single transfers", () => {
    const indexes = combinations(["r4", "-r4", "+r4"], SHIFTS);
    expectSameWords([
      ...combinations(["LDR", "STR"], ["", "B", "HSB"], " r1,", addresses(["#1", "#-4095", "#-0", ...indexes])),
      ...combinations(["LDR", "STR"], ["T", "BT", "GTT"], " r1,[r2],", ["#4", "#-4", "r3,LSL #2"]),
      ...combinations(["LDRH", "STRH", "LDRSB", "LDRSH", "LDRHSH"], " r1,", addresses(["#255", "#-18", "r4", "-r4"])),
      ...combinations(["LDR", "STRB", "LDRH", "ADR"], " r1,", [".", ".+8", ".+100", ".-100"]),
      ...combinations("SWP", SOME_CONDITIONS, ["", "B"], " r1,r2,[r3]"),
    ]);
  });

  it("encodes block transfers, multiplies, branches and status transfers", () => {
    const modes = "IA IB DA DB FD FA ED EA".split(" ");
    expectSameWords([
      ...combinations(["LDM", "STM"], SOME_CONDITIONS, modes, " r4", ["", "!"], ",{r0-r3,r7,pc}", ["", "^"]),
      ...combinations("MUL", SOME_CONDITIONS, ["", "S"], " r1,r2,r3"),
      ...combinations(["MLA", "UMULL", "UMLAL", "SMULL", "SMLAL"], SOME_CONDITIONS, ["", "S"], " r1,r2,r3,r4"),
      ...combinations(["B", "BL"], CONDITIONS, [" .", " .+0x1000", " .-0x1000"]),
      ...combinations("SWI", CONDITIONS, [" 0", " 0xFFFFFF"]),
      ...combinations("MRS r3,", ["CPSR", "SPSR"]),
      ...combinations(
        "MSR ",
        ["CPSR", "SPSR"],
        ["", "_all", "_flg", "_ctl", "_c", "_fsxc", "_sx"],
        [",r2", ",#0xF0000000"],
      ),
    ]);
  });

  it("encodes UAL", () => {
    expectSameWords(
      [
        ...combinations(["adds", "movs", "ands"], CONDITIONS, " a1,v1"),
        ...combinations(["ldrb", "strh", "ldrsh", "ldrsb", "ldr"], CONDITIONS, " sl,[fp,#4]"),
        ...combinations(["ldm", "ldmia", "stmfd", "stm"], CONDITIONS, " ip!,{v1-v8}"),
        ...combinations(
          ["lsl", "lsr", "asr", "ror"],
          ["", "s", "seq", "ls"],
          [" r0,r1,#3", " r0,r1,r2", " r3,#1", " r3,r4"],
        ),
        ...combinations(["push", "pop"], ["", "ne"], [" {r4}", " {lr}", " {r4-r6,lr}"]),
        ...["rrx r0,r1", "rrxs r0,r1", "neg r0,r1", "nop", "svc #17", "svceq 0", "add r0,#1", "mul r0,r1"],
        ...["msr APSR_nzcvq,r0", "mrs r0,APSR", "umullseq r0,r1,r2,r3", "ldr r0,=255", "ldreq r0,=-2"],
      ],
      "unified",
    );
  });

  it("encodes coprocessor instructions", () => {
    expectSameWords([
      ...combinations("CDP", SOME_CONDITIONS, " p7,15,c1,c2,c3", ["", ",7"]),
      ...combinations(["MRC", "MCR"], SOME_CONDITIONS, " p15,7,r1,c2,c3", ["", ",5"]),
      ...combinations(["LDC", "STC"], SOME_CONDITIONS, ["", "L"], " p6,c9,", [...WORD_ADDRESSES, "[r3],{200}"]),
    ]);
  });

  it.each([
    ["operands that are left out", ".word 1,,2,"],
    ["moves of the location", ". = . + 4\n.org 8, 0xff\n.byte 1\n.even\n.dc.w 2\n.fill 1,8,-1"],
    ["a stack of sections", ".pushsection .data\n.word 1\n.popsection\n.word 2\n.data\n.word 3\n.previous\n.word 4"],
    ["a section that is not loaded", '.section .debug_info,"",%progbits\n.uleb128 300\n.text\nnop'],
    ["a symbol that is used before its first value", ".word n\n.set n,1\n.set n,2\n.word n"],
    ["a weak symbol", ".weak absent\n.word absent, 1"],
    ["tests of strings", '.ifeqs "a","a"\n.word 1\n.endif\n.ifnes "a","a"\n.word 2\n.endif'],
    ["spaces in arguments", ".macro m a,b\nmov r0,\\a\n.word \\b\n.endm\nm # 1, 8 / 2 << 1"],
    ["a comment after the last arguments", ".macro m r:vararg\npush {\\r}\n.endm\nm r0,r1 @ both"],
    ["a macro that is defined again", ".macro m\n.endm\n.purgem m\n.macro m\nnop\n.endm\nm"],
    ["a repetition with no values", ".irp r\n.word 1 \\r\n.endr"],
    ["a register's name in capitals", "count .req r4\nmov COUNT,#1"],
    ["a compiler's calls and conditions", ".syntax unified\nite eq\nmoveq r0,#1\nblne f(PLT)\nf:"],
    ["spare signs", "ldr r0,=#1\nldr r0,[r1,+#4]"],
  ])("takes %s", (_, lines) => {
    expect(Buffer.from(build(`.text\n${lines}`).bytes)).toEqual(gnuBytes(lines));
  });

  it("takes a whole source in GNU's syntax", () => {
    const source = String.raw`
      /* A block comment,
         of two lines. */
      .syntax unified
      .equ COUNT, 010 + 1 << 2      @ octal, and a shift that binds more tightly than a sum
      total = -7 / 2
      counter .req r5
      .macro pair first, second=9
      .word \first, \second
      .endm
      .data
table:  .word 1, -2, table, last - table, total, 3 > 2
        .hword 0x1234, 'a'
        .byte 1, 2
        .asciz "semi;colon @ \"quoted\"\n\101"
        .balign 8
        .quad 0x123456789abcdef0
        .float 1.5, -0.1
        .space 3, 0x55
        .fill 2, 2, 0x4142
        .align 2
last:   pair 4
        pair second=1, first=2
      .text
      .global _start
_start: ldr r0, =table              // a literal
        ldr r1, =0x12345678
        ldr r2, =0x12345678
        mov counter, COUNT
1:      subs counter, counter, #1
        bne 1b
        b 1f
        .rept 3
        nop
        .endr
        .irp number, 1, 2
        mov r\number, #\number
        .endr
1:
.if COUNT == 12
        mov r0, #12
.elseif COUNT == 36
        mov r0, #36
.else
        mov r0, #0
.endif
        .align 4
        .ltorg
        .align 4`;
    expect(Buffer.from(build(source).bytes)).toEqual(gnuBytes(source));
  });
});

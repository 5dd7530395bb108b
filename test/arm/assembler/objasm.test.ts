// Expected bytes are those of Acorn's ObjAsm 3.06 and link 5.06 (-bin -base &8000), or follow by arithmetic.
import { describe, expect, it } from "vitest";
import { includePaths } from "../../../arm/assembler/include-paths.ts";
import { build, text, words } from "./support.ts";

/** A source with one area. " ;; " stands for the end of a line. */
const source = (lines) => [" AREA main,CODE", ...lines.split(" ;; "), " END"];
const hex = (lines, options?) =>
  words(source(lines), options)
    .map((word) => word.toString(16))
    .join(" ");
const characters = (lines, options?) => text(source(lines), options).replace(/\0+$/, "");

describe("expressions", () => {
  it.each([
    ["1+2*3", 7],
    ["1:SHL:2+1", 5],
    ["8:OR:1+1", 10],
    ["2:AND:3+4", 6],
    ["5:EOR:1", 4],
    ["-1/2", 0x7fffffff],
    ["7:MOD:4", 3],
    ["1:ROR:1", 0x80000000],
    ["&80000001:ROL:4", 0x18],
    ["-1:SHR:28", 15],
    ["1:SHL:32", 0],
    [":NOT:1", 0xfffffffe],
    ["2_101+7_350+0x10+010", 5 + 182 + 16 + 10],
    [':LEN:"abc"+1', 4],
    [`"a"+'b'`, 195],
    ["(1<<4)|3", 19],
    ["sp+r2", 15],
    ["{PC}-.", 0],
  ])("%s is %i", (expression, value) => {
    expect(words(source(` DCD ${expression}`))).toEqual([value]);
  });

  it.each([
    [":STR:255,:CHR:65", "000000FFA"],
    ['"abc":LEFT:2,"abc":RIGHT:1,"a":CC:"bc":LEFT:2', "abcab"],
    [':STR:(-1>0),:STR:("a"<"ab"),:STR:(1/=1),:STR:(2<=2)', "TTFT"],
    [":STR:({TRUE}:LOR:{TRUE}:LAND:{FALSE}),:STR:({TRUE}:LEOR::LNOT:{TRUE})", "FT"],
    [":STR::DEF:main2,{ENDIAN}", "Flittle"],
    ['"a""b$$c\\n;"', 'a"b$c\n;'],
    ['"\\"', "\\"],
    ['"a;b@",\\ ;;  "c"', "a;b@c"],
  ])("%s is %j", (expression, value) => {
    expect(characters(` = ${expression}`)).toBe(value);
  });

  it("put a source's own symbols before SWI names, even later ones", () => {
    expect(hex(' SWI OS_Exit ;;  SWI XOS_Byte ;;  SWI "OS_WriteI"+"A" ;; OS_Exit * 5')).toBe(
      "ef000005 ef020006 ef000141",
    );
  });
});

describe("variables, conditions and macros", () => {
  it.each([
    ["substitution", ' GBLA v ;; v SETA 10 ;;  GBLL b ;;  = "$v.x $b $$v $none"', "0000000Ax F $v $none"],
    ["names that are built", ' GBLS s ;; s SETS "x" ;; a$s * 65 ;; |b$s| * 66 ;;  = ax,|b$s|', "AB"],
    ["a loop", ' GBLA i ;;  WHILE i<3 ;;  [ i=1 ;;  = "b" ;;  | ;;  = "a" ;;  ] ;; i SETA i+1 ;;  WEND', "aba"],
    ["a block passed over", ' IF {FALSE} ;;  IF 1=1 ;;  junk ;;  ELSE ;;  ENDIF ;;  ELSE ;;  = "y" ;;  ENDIF', "y"],
    ["several ELSEs", ' [ {TRUE} ;;  = "a" ;;  | ;;  = "b" ;;  | ;;  = "c" ;;  ]', "ac"],
    ["ELIF", ' IF 1=2 ;;  = "a" ;;  ELIF 1=1 ;;  = "b" ;;  ELIF 2=2 ;;  = "c" ;;  ELSE ;;  = "d" ;;  ENDIF', "b"],
    [
      "defaults and quotes",
      ' MACRO ;;  M $a,$b=7 ;;  = "<$a/$b>" ;;  MEND ;;  M 1 ;;  M 1,| ;;  M "x,y" , 2',
      "<1/><1/7><x,y/2>",
    ],
    ["a bar in quotes as itself", ' MACRO ;;  M $a=7 ;;  = "$a" ;;  MEND ;;  M "|"', "|"],
    ["spaces round a default", ' MACRO ;;  M $a= x ,$b= y ;;  = "<$a/$b>" ;;  MEND ;;  M |,|', "< x / y>"],
    ["a label", ' MACRO ;; $l M ;;  = "a" ;; $l = "b" ;;  MEND ;; x M ;;  M ;;  = x-main+"0"', "abab1"],
    ["a condition", ' MACRO ;;  Say$c ;;  = "<$c>" ;;  MEND ;;  SayEQ ;;  Say', "<EQ><>"],
    ["recursion", ' MACRO ;;  M $n ;;  [ $n=0 ;;  MEXIT ;;  ] ;;  = "0"+$n ;;  M $n-1 ;;  MEND ;;  M 3', "321"],
    [
      "local variables, which an inner macro does not see",
      ' GBLS v ;; v SETS "g" ;;  MACRO ;;  I ;;  = v ;;  MEND ;;  MACRO ;;  O ;;  LCLS v ;; v SETS "l" ;;  I ;;  = v ;;  MEND ;;  O ;;  = v',
      "glg",
    ],
    ["a macro with a directive's name", ' MACRO ;;  |=| $a ;;  = "$a$a" ;;  MEND ;;  |=| x', "xx"],
  ])("take %s", (_, lines, expected) => {
    expect(characters(lines)).toBe(expected);
  });

  it("keep OPT's pairs of bits", () => {
    const options = [1024, 2, 3, 128, 8192].map((option) => ` OPT ${option} ;;  DCD {OPT}`).join(" ;; ");
    expect(hex(options)).toBe("1151 1152 1152 1192 2192");
  });

  it("can be set from outside", () => {
    expect(hex(" DCD size", { predefine: ["size SETA 1+2"] })).toBe("3");
  });
});

describe("labels and storage maps", () => {
  it.each([
    ["the nearest local label", "10 B %F10 ;; 10 B %B10 ;; r ROUT ;;  B %10r ;; 10r", "eaffffff eafffffe eaffffff"],
    [
      "levels of local labels",
      " MACRO ;;  M ;; 10 DCD 0 ;;  MEND ;; 10 DCD 0 ;;  M ;;  DCD %B10,%BA10,%BT10",
      "0 0 8000 8004 8000",
    ],
    ["alignment", ' = "a" ;; h DCW 1 ;;  = 2 ;; lone ;; w DCD h,lone,w', "10061 2 8002 8005 8008"],
    ["ALIGN and ROUT", " = 1 ;;  ALIGN 8,3 ;;  = 2 ;;  = 3 ;; r ROUT ;;  DCD r", "2000001 3 8008"],
    ["sizes", 's = "abc",0 ;; z % 8 ;;  DCD ?s,?z', "636261 0 0 4 8"],
    ["a plain map", " ^ 4 ;; a # 4 ;;  # 2 ;; b # 1 ;;  DCD a,b,@", "4 a b"],
    [
      "a map with a base register",
      " ^ 0,r12 ;; a # 4 ;; b # &1230 ;; c # 4 ;;  LDR r0,b ;;  ADR r0,b ;;  ADRL r0,c ;;  DCD :BASE:b,:INDEX:b,?b",
      "e59c0004 e28c0004 e28c0a01 e2800f8d c 4 1230",
    ],
    ["names of registers", "x RN v1 ;; y FN 2 ;; l RLIST {x,lr} ;;  STMFD sp!,l ;;  FLTD y,x", "e92d4010 ee024190"],
  ])("take %s", (_, lines, expected) => {
    expect(hex(lines)).toBe(expected);
  });
});

describe("ObjAsm's own encodings", () => {
  it.each([
    [" ADRL r0,. ;;  ADRL r0,.+8+&3DC", "e24f0f02 e2400f00 e28f0c03 e2800f37"],
    [" ADRL r0,.+8+&12004 ;;  ADRL r0,.+8+&3BD", "e28f0a12 e2800f01 e28f00bd e2800c03"],
    [" ADR r0,&4000 ;;  ADRL r0,-&1234", "e3a00901 e3e00033 e2400c12"],
    [" LDR r0,[r1]! ;;  LDR r0,[r1,#-0] ;;  LDC p1,c0,[r1]", "e4910000 e5910000 ec910100"],
    [" FLTDP f1,r2 ;;  FIXEP r0,f1 ;;  WFS r1 ;;  RFC r2", "ee0121b0 ee100131 ee201110 ee502110"],
    [" CMFE f1,#10 ;;  CNFEQ f1,f2 ;;  ADFEQEM f1,f2,#0.5 ;;  NRME f1,f2", "eed1f11f eb1f112 e0a114e eef89102"],
    [" STFP f1,[r2,#-4]! ;;  LDFE f7,[r2],#12 ;;  LFM f1,3,[r2,#4]", "ed629101 ecf27103 edd29201"],
    [
      " LFMFD f4,4,[sp]! ;;  SFMFD f4,1,[sp]! ;;  LFMEA f4,2,[sp] ;;  SFMEA f4,2,[sp]",
      "ecbd420c ed2dc203 ed5d4206 edcd4200",
    ],
    [" DCFS 1.5 ;;  DCFD -1.1", "3fc00000 bff19999 9999999a"],
  ])("%s", (lines, expected) => {
    expect(hex(lines)).toBe(expected);
  });
});

describe("literal pools", () => {
  it.each([
    [
      "share a value, across pools too",
      " LDR r0,=&777 ;;  LDR r1,=&777 ;;  LTORG ;;  LDR r2,=&777",
      "e59f0000 e51f1004 777 e51f200c",
    ],
    ["keep a slot for each forward reference", " LDR r0,=l ;;  LDR r0,=l ;; l = 1", "e59f0004 e59f0000 1 8008 0"],
    ["give way to MOV when a later value fits", " LDR r0,=f ;; f * 1", "e3a00001 0"],
    [
      "serve a forward reference from a later pool",
      " LDR r0,=f ;;  LTORG ;;  LDR r0,=&777 ;; f * &777",
      "e59f0004 0 e51f0004 777",
    ],
    ["hold floating-point numbers", " LDFS f0,=1.5 ;;  LDFD f0,=1.1", "ed9f0100 ed9f8100 3fc00000 3ff19999 9999999a"],
  ])("%s", (_, lines, expected) => {
    expect(hex(lines)).toBe(expected);
  });

  it.each([
    ["as far ahead as a load reaches", "", "e59f0ffc e51f1004 777"],
    ["behind, if a forward reference has left the value there", " % 100", "e59f0fec 777 e51f1014 777"],
  ])("are shared %s", (_, gap, expected) => {
    const lines = ` LDR r0,=f ;;  % 4080 ;;  LTORG ;;  % 8 ;;  LDR r1,=&777 ;; ${gap} ;;  LTORG ;; f * &777`;
    expect(hex(lines).replace(/( 0)+/g, "")).toBe(expected);
  });
});

describe("areas", () => {
  it("are sorted as the linker sorts them", () => {
    const areas = ["z,DATA,NOINIT", "y,DATA", "b,CODE", "a,CODE", "x,DATA,READONLY", "w,CODE,READONLY"];
    const lines = areas.flatMap((area, index) => [` AREA ${area}`, ` = ${index}`]);
    expect(words(lines)).toEqual([5, 4, 3, 2, 1, 0]);
  });

  it("give the entry point and the linker's symbols", () => {
    const lines = [
      " AREA c,CODE,READONLY",
      " DCD |Image$$RO$$Limit|,|Image$$ZI$$Limit|",
      " ENTRY",
      " NOP",
      " AREA z,NOINIT,ALIGN=4",
      " % 4",
    ];
    expect(words(lines).slice(0, 2)).toEqual([0x800c, 0x8014]);
    expect(build(lines).entry).toBe(0x8008);
  });

  it("go where ORG says", () => {
    expect(build([" ORG &9000", "here DCD here"])).toMatchObject({
      origin: 0x9000,
      bytes: Uint8Array.of(0, 0x90, 0, 0),
    });
  });
});

describe("other files", () => {
  it("are included up to their END, or as bytes", () => {
    const files = { header: "value * 65\r\n END\r\nnot read", data: "xy" };
    expect(characters(" GET header ;;  = value ;;  INCBIN data", { files })).toBe("Axy");
  });

  it("have their sizes", () => {
    expect(hex(' DCD :FSIZE:"data"+1', { files: { data: "xy" } })).toBe("3");
  });

  it.each([
    ["hdr.Macros", "hdr/Macros"],
    ["^.s.Tables", "../s/Tables"],
    ["s.Tables", "Tables.s"],
    ["Hdr:Macros", "Hdr/Macros"],
    ["<Project$Dir>.defs/inc", "defs.inc"],
    ["lib\\defs.s", "lib/defs.s"],
  ])("named %s are sought as %s", (name, path) => {
    expect(includePaths(name).map((steps) => steps.join("/"))).toContain(path);
  });
});

describe("what comes with the bytes", () => {
  const lines = [" MACRO", " Two", " NOP", " NOP", " MEND", "go Two", ' = "hello"', " OPT 2", ' ! 0,"made"'];

  it("is a listing", () => {
    expect(build(lines).listing().split("\n").slice(1)).toEqual([
      "    6  00008000             go Two",
      "    3+ 00008000 E1A00000     NOP",
      "    4+ 00008004 E1A00000     NOP",
      '    7  00008008 68 65 6C 6C  = "hello"',
      "       0000800C 6F",
      "    8  0000800D              OPT 2",
      "",
    ]);
  });

  it("is each address's line, the symbols and the messages", () => {
    const { lines: extents, symbols, messages } = build(lines);
    expect(extents.map(({ address, size, line }) => [address, size, line])).toEqual([
      [0x8000, 4, 6],
      [0x8004, 4, 6],
      [0x8008, 5, 7],
    ]);
    expect([symbols, messages]).toEqual([new Map([["go", 0x8000]]), ["made"]]);
  });
});

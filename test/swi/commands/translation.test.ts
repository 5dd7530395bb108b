import { describe, expect, test } from "vitest";
import { GsFlag, gsEscape } from "../../../swi/commands/gs-trans.ts";
import { splitParameters, substituteArguments } from "../../../swi/commands/parameters.ts";
import { expandTokens, layOut, SYSTEM_DICTIONARY } from "../../../swi/commands/pretty-print.ts";
import { readArguments } from "../../../swi/commands/read-args.ts";
import { SystemVariables } from "../../../swi/commands/system-variables.ts";

const setMacro = (variables, name, value) => variables.assign(name, { kind: "macro", value });

function sample() {
  const variables = new SystemVariables();
  variables.set("Name", "world");
  variables.set("Count", -12);
  variables.set("Literal", "<Name>|M");
  setMacro(variables, "Greeting", "hello <Name>|!A");
  return variables;
}

describe("GSTrans", () => {
  test.each([
    ["  plain text ", "plain text "],
    ["|@|A|z|[|{|\\|]|}|^|~|_|`|?", "\0\x01\x1a\x1b\x1b\x1c\x1d\x1d\x1e\x1e\x1f\x1f\x7f"],
    ['|||"|<|1', '|"<1'],
    ["|!A|!|A|!|?", "\xc1\x81\xff"],
    ["<65><&42><2_1000011><321>", "ABCA"],
    ["<name> <COUNT> <Na*> [<missing>]", "world -12 world []"],
    ["<Literal>", "<Name>|M"],
    ["<Greeting>", "hello world\xc1"],
    ["a < b > c <> <open", "a < b > c <> <open"],
    ["<<Name>>", ">"],
    ["1<2 AND 3>2", "12"],
    ["|\xe1|\x80", "\xc1\xa0"],
    ['" a ""b"" " rest', ' a "b" '],
    ['a "b"', 'a "b"'],
    ["one\rtwo", "one"],
  ])("%j becomes %j", (source, expected) => expect(sample().translate(source)).toBe(expected));

  test("flags keep quotes, keep bars, or end at a space", () => {
    expect(sample().translate('"a"', GsFlag.KeepQuotes)).toBe('"a"');
    expect(sample().translate("|A<65>", GsFlag.KeepBars)).toBe("|AA");
    expect(sample().translate(" a b", GsFlag.SpaceEnds)).toBe("a");
    expect(sample().translate('"a b" c', GsFlag.SpaceEnds)).toBe("a b");
  });

  test.each(['"open', "bar|", "top|!", "a\tb"])("%j is a bad string", (source) => {
    expect(() => sample().translate(source)).toThrow("String not recognised");
  });

  test("every character survives being escaped and translated", () => {
    const all = String.fromCharCode(...Array(256).keys());
    expect(sample().translate(gsEscape(all))).toBe(all);
  });

  test("macros that loop or multiply are stopped", () => {
    const variables = new SystemVariables();
    setMacro(variables, "Loop", "<Loop>");
    for (let level = 0; level < 30; level++) setMacro(variables, `M${level}`, `<M${level + 1}><M${level + 1}>`);
    expect(() => variables.get("Loop")).toThrow("Expansion too complex");
    expect(() => variables.get("M0")).toThrow("Expansion too complex");
    expect(variables.get("M25")).toBe("");
  });

  test("a long expansion can be interrupted", () => {
    const variables = new SystemVariables(() => {
      throw new Error("Interrupted");
    });
    setMacro(variables, "Wide", "<None>".repeat(5000));
    expect(variables.get("Wide")).toBe("");
    expect(() => variables.translate("<Wide>".repeat(5000))).toThrow("Interrupted");
  });

  test("the space for variables is bounded, and is given back", () => {
    const variables = new SystemVariables();
    const fill = () => {
      for (let index = 0; index < 1000; index++) variables.set(`V${index}`, "x".repeat(10000));
    };
    expect(fill).toThrow("system variables is full");
    variables.remove(variables.find("V0"));
    variables.set("Other", "x".repeat(10000));
    expect(variables.get("other")).toHaveLength(10000);
  });
});

describe("expressions", () => {
  test.each([
    ["1+2*3", 7],
    ["(1+2)*3", 9],
    ["10-3-2", 5],
    ["-7/2", -3],
    ["-7 MOD 2", -1],
    ["&FFFFFFFF", -1],
    ["&7FFFFFFF+1", -0x80000000],
    ["2_101 << 2", 20],
    ["-16 >> 2", -4],
    ["-16 >>> 28", 15],
    ["1 << 32", 0],
    ["6 AND 3 OR 8 EOR 1", 11],
    ["NOT 0", -1],
    ["1+1 = 2 AND 3 > 2", -1],
    ["1<>1", 0],
    ["2 <= 2", -1],
    ["2 >= 3", 0],
    ["TRUE + FALSE", -1],
    ['"10" < "9"', -1],
    ['"10" < 9', 0],
    ['"2"-1', 1],
    ['"a"+"b"""', 'ab"'],
    ['VAL "-&10"', -16],
    ['VAL ""', 0],
    ["STR 12 + STR 3", "123"],
    ['LEN "four" * 2', 8],
    ["1234 LEFT 2", "12"],
    ['"hello" RIGHT 3', "llo"],
    ['"hello" RIGHT 0', ""],
    ['"hi" LEFT 9', "hi"],
    ['"hi" LEFT -1', "hi"],
    ['LEN "abc" LEFT 1', 1],
    ['"abc" LEFT LEN "ab"', "ab"],
    ["5MOD2+NOT0", 0],
    ['"a|M"', "a|M"],
    ["Count*2", -24],
    ['Name+"!"', "world!"],
    ['"<Name>"="world"', -1],
  ])("%s is %j", (expression, value) => expect(sample().evaluate(expression)).toBe(value));

  test.each([
    ["(1", 0x162],
    ["1)", 0x162],
    [`${"(".repeat(5000)}1`, 0x163],
    ["", 0x164],
    ["1+", 0x164],
    ["1 2", 0x164],
    ["1+2 3", 0x165],
    ["1 and 3", 0x168],
    ['"x"*2', 0x166],
    ["constructor", 0x168],
    ["1/0", 0x169],
    ["1 MOD 0", 0x169],
    ["4294967296", 0x16c],
    ['"open', 0xfd],
  ])("fault %# has its own error", (expression, number) => {
    expect(() => sample().evaluate(expression)).toThrow(expect.objectContaining({ number }));
  });
});

describe("parameters", () => {
  test("quotation marks hold spaces", () => {
    expect(splitParameters(' a  "b ""c"" d" e').map(({ text }) => text)).toEqual(["a", '"b ""c"" d"', "e"]);
  });

  test.each([
    ["%0-%1", 'a-"b c"', "d"],
    ["<%*1>", '<"b c"  d>', ""],
    ["none", "none", 'a "b c"  d'],
    ["[%7%*8] 100%% %x %", "[] 100% %x %", ""],
  ])("%j is filled in", (template, text, unused) => {
    expect(substituteArguments(template, 'a "b c"  d')).toEqual({ text, unused });
  });
});

describe("keyword arguments", () => {
  const values = (definition, line) => readArguments(definition, line).map(({ value }) => value);
  const DEFINITION = "number=times/e,file/k/a,expand/s";

  test.each([
    ["-n 10 -file jeff", ["10", "jeff", undefined]],
    ["-TIMES 1+7 -file jeff -expand", ["1+7", "jeff", ""]],
    ["-file thingy -e", [undefined, "thingy", ""]],
    ["-ef thingy 5", ["5", "thingy", ""]],
    ['-n10 -file"a b"', ["10", '"a b"', undefined]],
  ])("%s", (line, expected) => expect(values(DEFINITION, line)).toEqual(expected));

  test.each([
    ["thingy", "Parameters not recognised"],
    ["-number 20 -times 4 -file jeff", "Argument repeated"],
    ["-file -e", "Parameters not recognised"],
    ["-file x -unknown", "Parameters not recognised"],
    ["-file", "Parameters not recognised"],
    ['-file "open', "String not recognised"],
  ])("%s is refused", (line, message) => expect(() => values(DEFINITION, line)).toThrow(message));

  test("a line that begins with an unknown keyword is one empty argument", () => {
    expect(values("one,two", "-x y z")).toEqual(["", undefined]);
  });

  test("nameless keywords fill in order", () => expect(values(",,", "a b")).toEqual(["a", "b", undefined]));
});

describe("pretty printing", () => {
  test("lines break between words, and not at a hard space", () => {
    expect(layOut("one two three four\x1ffive", 16)).toBe("one two three\n\rfour five");
  });

  test("runs of spaces and control codes are one gap, or none at the ends of a line", () => {
    expect(layOut(" a  b\nc \r d ", 80)).toBe("a b c\n\rd");
  });

  test("Return starts a line and Tab moves to a multiple of eight", () => {
    expect(layOut("a\tb\r12345678\tc", 80)).toBe("a       b\n\r12345678        c");
  });

  test("tokens nest, and token 0 is the caller's", () => {
    expect(expandTokens("\x1b\x1b\x1b\x02\x1b\x03y", SYSTEM_DICTIONARY, () => "Go")).toBe(
      "Syntax: *Go <filename> the directory",
    );
    expect(() => expandTokens("\x1b\x01", ["\x1b\x01"], () => "")).toThrow("Expansion too complex");
  });
});

import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { bytesOfWords, readSignedWords } from "../../../kernel/words.ts";
import { errorOf } from "../../support/errors.ts";

const machine = boot();
const { memory } = machine;
const buffer = machine.allocate(256);
const words = (...values) => bytesOfWords(values);
const readWords = (address, count) => [...readSignedWords(memory, address, count)];

const ORDINALS = [6, 5, 4, 15, 29, 2, 2000];
const time = machine.allocate(8);
machine.swi("Territory_ConvertOrdinalsToTime", -1, time, words(...ORDINALS));
const ask = (name, ...args) => machine.swi(`Territory_${name}`, -1, ...args);
const written = (name, ...args) => {
  machine.swi(`Territory_${name}`, ...args);
  return memory.readString(buffer);
};

test("the UK is the one territory", () => {
  expect(machine.swi("Territory_Number")[0]).toBe(1);
  expect([1, 6].map((territory) => machine.swi("Territory_Exists", territory).flags.z)).toEqual([true, false]);
  expect(written("NumberToName", 6, buffer, 99)).toBe("France");
  expect(written("AlphabetNumberToName", 101, buffer, 99)).toBe("Latin1");
  expect([ask("NameToNumber", "uk")[0], ask("NameToNumber", "Oz")[0]]).toEqual([1, 0]);
  expect([ask("Alphabet")[0], ask("WriteDirection")[0]]).toEqual([101, 0]);
  expect(memory.readString(ask("AlphabetIdentifier")[0])).toBe("Latin1");
  expect(machine.command("Territories")).toBe("1 UK\n");
  expect([70, 71].map((reason) => machine.swi("OS_Byte", reason, 127)[1])).toEqual([1, 101]);
  expect(machine.swi("OS_Byte", 70, 6)[1]).toBe(0);
});

test.each(["SelectAlphabet", "SelectKeyboardHandler", "Alphabet", "Register", "Deregister"])(
  "%s refuses another territory",
  (name) => expect(() => machine.swi(`Territory_${name}`, 6)).toThrow(expect.objectContaining({ number: 0x192 })),
);

test("times split, join and print", () => {
  const expected = (Date.UTC(2000, 1, 29, 15, 4, 5, 60) - Date.UTC(1900, 0)) / 10;
  expect(Buffer.from(memory.readBytes(time, 5)).readUIntLE(0, 5)).toBe(expected);
  for (const name of ["ConvertTimeToOrdinals", "ConvertTimeToUTCOrdinals"]) {
    memory.writeBytes(buffer, new Uint8Array(36));
    ask(name, time, buffer);
    expect(readWords(buffer, 9)).toEqual([...ORDINALS, 3, 60]);
  }
  expect(written("ConvertStandardDateAndTime", -1, time, buffer, 99)).toBe("15:04:05 29-Feb-2000");
  expect(written("ConvertStandardDate", -1, time, buffer, 99)).toBe("29-Feb-2000");
  expect(written("ConvertStandardTime", -1, time, buffer, 99)).toBe("15:04:05");
  expect(written("ConvertDateAndTime", -1, time, buffer, 99, "%we")).toBe("Tuesday");
  ask("ConvertOrdinalsToTime", buffer, words(0, 0, 0, 24, 31, 12, 1999));
  expect(written("ConvertStandardDate", -1, buffer, buffer, 99)).toBe("01-Jan-2000");
  expect(() => ask("ConvertOrdinalsToTime", buffer, words(0, 0, 0, 0, 1, 1, 1899))).toThrow("Bad time values");
});

test("time strings are read", () => {
  const read = (form, text) => ask("ConvertTimeStringToOrdinals", form, text, buffer) && readWords(buffer, 7);
  expect(read(1, "23:01:02")).toEqual([0, 2, 1, 23, -1, -1, -1]);
  expect(read(2, "Tue,29 Feb 2000")).toEqual([-1, -1, -1, -1, 29, 2, 2000]);
  expect(read(3, "Tue,29 Feb 2000.23:01:02")).toEqual([0, 2, 1, 23, 29, 2, 2000]);
  expect(() => read(1, "24:00:00")).toThrow("Bad time string");
});

test("the clock, zones and calendar", () => {
  machine.swi("Territory_SetTime", time);
  expect(machine.command("Echo <Sys$Date> <Sys$Year>")).toBe("Tue,29 Feb 2000\n");
  const [name, offset] = machine.swi("Territory_ReadCurrentTimeZone");
  const [, summer, , summerOffset] = ask("ReadTimeZones");
  expect([memory.readString(name), offset, memory.readString(summer), summerOffset]).toEqual(["GMT", 0, "BST", 360000]);
  ask("ReadCalendarInformation", time, buffer);
  expect(readWords(buffer, 4)).toEqual([2, 6, 12, 29]);
});

test.each([
  ["LowerCaseTable", "A\xc9\x9a1", "a\xe9\x9b1"],
  ["UpperCaseTable", "a\xe9\xdf\xff", "A\xc9\xdf\xff"],
  ["PlainTable", "\xe9\xd1\xf8x", "eNox"],
  ["ControlTable", "aZ1", "\x01\x1a1"],
  ["ValueTable", "7fz", "\x07\x0f\0"],
  ["RepresentationTable", "\x00\x0f", "0F"],
])("%s", (name, from, to) => {
  const [table] = ask(name);
  expect(String.fromCharCode(...[...from].map((each) => memory.readByte(table + each.charCodeAt(0))))).toBe(to);
});

test("character properties", () => {
  const having = (property) => {
    const bits = memory.readBytes(ask("CharacterPropertyTable", property)[0], 32);
    return [..."\x01 !7Fz\xe9"].filter((each) => bits[each.charCodeAt(0) >> 3] & (1 << (each.charCodeAt(0) & 7)));
  };
  expect([...Array(11).keys()].map((property) => having(property).join("")).join("|")).toBe(
    "\x01|F|z\xe9|Fz\xe9|!| |7|7F|\xe9|\x01 !7Fz\xe9|",
  );
  expect(() => having(11)).toThrow("Unknown character property");
});

test("collation is by letter, then accent, then case", () => {
  const order = (first, second, flags) => Math.sign(ask("Collate", first, second, flags)[0] | 0);
  expect([order("a", "B", 0), order("eb", "\xe9a", 0), order("e", "\xe9", 0), order("ab", "a", 0)]).toEqual([
    -1, -1, -1, 1,
  ]);
  expect([order("A", "a", 1), order("\xe9", "e", 2), order("\xc9", "e", 3)]).toEqual([0, 0, 0]);
  const key = (text) => ask("TransformString", buffer, text, 99) && memory.readString(buffer, "zero");
  expect(key("a") < key("B")).toBe(true);
});

test("symbols", () => {
  expect([0, 1, 4].map((reason) => memory.readString(ask("ReadSymbols", reason)[0]))).toEqual([".", ",", "\xa3"]);
  expect(ask("ReadSymbols", 11)[0]).toBe(2);
});

test("the country, alphabet and keyboard are the UK's", () => {
  const lines = [
    "Country uk",
    "Alphabet Latin1",
    "Keyboard Default",
    "Country",
    "Alphabet",
    "Keyboard",
    "Countries",
    "Alphabets",
  ];
  expect(lines.map((line) => machine.command(line)).join("")).toBe(
    "UK\nLatin1\nUK\nCountries:\nDefault UK\nAlphabets:\nLatin1\n",
  );
  expect(["Alphabet", "Country", "Keyboard"].map((name) => errorOf(() => machine.command(`${name} Mars`)))).toEqual([
    [0x640, "Unknown alphabet"],
    [0x641, "Unknown country"],
    [0x642, "Unknown keyboard"],
  ]);
});

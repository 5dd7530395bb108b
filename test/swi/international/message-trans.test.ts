import { boot } from "swibox/testing";
import { expect, test } from "vitest";
import { bytesOfWords, readSignedWords } from "../../../kernel/words.ts";
import { failure } from "../../support/errors.ts";

const machine = boot();
const { memory } = machine;
const buffer = machine.allocate(256);
const words = (...values) => bytesOfWords(values);
const readWords = (address, count) => [...readSignedWords(memory, address, count)];

const FILE = "# note:no\nHello:Hello %0 and %1, 100%%\nOne/Two\nThree:Shared\nK??:Wild\nBar:a|Mb<65>\nMenu:Colours";
const descriptor = machine.allocate(16);
machine.with((os) => os.files.write("RAM:$.Messages", FILE));
machine.swi("MessageTrans_OpenFile", descriptor, "RAM:$.Messages", 0);

function lookUp(token, ...parameters) {
  const [, , text, length] = machine.swi("MessageTrans_Lookup", descriptor, token, buffer, 256, ...parameters);
  expect([text, length]).toEqual([buffer, memory.readString(buffer).length]);
  return memory.readString(buffer);
}

test("tokens may be shared, wild, global or have a default", () => {
  expect(["One", "Two", "Three", "K12", "Escape", "None:Else"].map((token) => lookUp(token))).toEqual([
    "Shared",
    "Shared",
    "Shared",
    "Wild",
    "Escape",
    "Else",
  ]);
  expect(lookUp("Escape:Mine")).toBe("Mine");
  expect(() => lookUp("one")).toThrow(failure(0xac2, "Message token one not found"));
});

test("parameters are put in, and a null one is left", () => {
  expect(lookUp("Hello", "you")).toBe("Hello you and %1, 100%");
});

test("with no buffer the text is in the file; a short one cuts it", () => {
  memory.writeString(buffer, "Menu,rest");
  const [, end, text, length] = machine.swi("MessageTrans_Lookup", descriptor, buffer, 0);
  expect([end, memory.readString(text), length]).toEqual([buffer + 4, "Colours", 7]);
  expect(machine.swi("MessageTrans_Lookup", descriptor, "One", buffer, 4)[3]).toBe(3);
  expect(memory.readString(buffer)).toBe("Sha");
});

test("GSLookup translates", () => {
  machine.swi("MessageTrans_GSLookup", descriptor, "Bar", buffer, 256);
  expect(memory.readString(buffer, "zero")).toBe("a\rbA");
});

test("a file may go in the caller's buffer, until it is closed", () => {
  const [, , size] = machine.swi("MessageTrans_FileInfo", 0, "RAM:$.Messages");
  const [other, data] = [machine.allocate(16), machine.allocate(size)];
  machine.swi("MessageTrans_OpenFile", other, "RAM:$.Messages", data);
  expect(machine.swi("MessageTrans_Lookup", other, "K00", 0)[2]).toBe(data + FILE.indexOf("Wild"));
  machine.swi("MessageTrans_CloseFile", other);
  expect(() => machine.swi("MessageTrans_Lookup", other, "K00", 0)).toThrow("not found");
  expect(() => machine.swi("MessageTrans_OpenFile", other, "RAM:$.Absent", 0)).toThrow("Absent' not found");
});

test("tokens are enumerated by pattern", () => {
  const found = [];
  for (let position = 0; ; ) {
    const result = machine.swi("MessageTrans_EnumerateTokens", descriptor, "T*", buffer, 256, position);
    if (result[2] === 0) break;
    found.push(memory.readString(buffer));
    position = result[4];
  }
  expect(found).toEqual(["Two", "Three"]);
  machine.swi("MessageTrans_EnumerateTokens", descriptor, "M*\r", buffer, 256, 0);
  expect(memory.readByte(buffer + "Menu".length)).toBe(13);
});

test("a long file is enumerated whole, whatever the lengths of its lines", () => {
  const tokens = Array.from({ length: 60 }, (_, index) => `T${index}`);
  const long = machine.allocate(16);
  const text = tokens.map((token, index) => `#no\n${token}:${"a/b ".repeat(index * 5)}`).join("\n");
  machine.with((os) => os.files.write("RAM:$.Long", text));
  machine.swi("MessageTrans_OpenFile", long, "RAM:$.Long", 0);
  const next = (position) => machine.swi("MessageTrans_EnumerateTokens", long, "*", buffer, 256, position);
  const found = [];
  for (let result = next(0); result[2] !== 0; result = next(result[4])) found.push(memory.readString(buffer));
  expect(found).toEqual(tokens);
});

test("errors are looked up and copied", () => {
  const block = Buffer.concat([words(214), Buffer.from("NoFile\0")]);
  expect(() => machine.swi("MessageTrans_ErrorLookup", block, 0, 0, 0, "x")).toThrow(
    failure(214, "File 'x' not found"),
  );
  const result = machine.swi("XMessageTrans_ErrorLookup", block, descriptor, buffer, 256, "y");
  expect([result.flags.v, result[0], memory.readString(buffer + 4)]).toEqual([true, buffer, "File 'y' not found"]);
  expect(() => machine.swi("MessageTrans_CopyError", block)).toThrow(failure(214, "NoFile"));
});

test("the dictionary suits OS_PrettyPrint", () => {
  const [dictionary] = machine.swi("MessageTrans_Dictionary");
  machine.swi("OS_PrettyPrint", "\x1b\x05\x1b\x10\x1b\x27", dictionary);
  expect(machine.output).toBe("current and disc");
});

test("menus are built", () => {
  const definition = Buffer.concat([
    Buffer.from("Menu\0\x07\x02\x07\0\x2c\0One\0\0", "latin1"),
    words(0, 0, 0x21),
    Buffer.from("K11\0"),
    words(0x80, 4, 0x121),
    Buffer.from("\0"),
  ]);
  const [, , end, free] = machine.swi("MessageTrans_MakeMenus", descriptor, definition, buffer, 100);
  expect([end, free]).toEqual([buffer + 28 + 2 * 24, 24]);
  expect([memory.readString(buffer), memory.readString(buffer + 40)]).toEqual(["Colours", "Shared"]);
  const [flags, submenu, iconFlags, text] = readWords(buffer + 52, 4);
  expect([flags, submenu, iconFlags, memory.readString(text)]).toEqual([0x80, buffer + 4, 0x121, "Wild"]);
  expect(() => machine.swi("MessageTrans_MakeMenus", descriptor, definition, buffer, 75)).toThrow("Buffer overflow");
});

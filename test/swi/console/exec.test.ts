import { expect, test } from "vitest";
import { bootWithPrograms, savedVariously } from "../commands/support.ts";
import { codes, readKeys, variable } from "./support.ts";

const COMMAND = 0xffe;
const DATA = 0xffd;

const { machine, run, save } = bootWithPrograms();

function typedBy(bytes, fileType) {
  save("keys", bytes, fileType);
  run("Exec RAM:$.keys");
  return readKeys(machine);
}

test.each(savedVariously("café £1\n\nend\n"))("*Exec types a text file that was saved in %s", (_, bytes) => {
  expect(typedBy(bytes, COMMAND)).toEqual(codes("café £1\r\rend\r"));
  expect(variable(machine, 198)).toBe(0);
});

test("it types plain ASCII, and any Data file, byte for byte", () => {
  expect(typedBy(Buffer.from("a\nb\r\x01"), COMMAND)).toEqual([97, 10, 98, 13, 1]);
  expect(typedBy(Buffer.from("é\r\n"), DATA)).toEqual([0xc3, 0xa9, 13, 10]);
});

test("it gives the line of a character that cannot be typed", () => {
  expect(() => typedBy(Buffer.from("a\n漢"), COMMAND)).toThrow(
    expect.objectContaining({ location: expect.objectContaining({ line: 2 }) }),
  );
});

test("*Exec alone stops the typing", () => {
  save("keys", Buffer.from("é"), COMMAND);
  run("Exec RAM:$.keys", "Exec");
  expect(readKeys(machine)).toEqual([]);
});

import { expect, test } from "vitest";
import { errorOf, failure } from "../../support/errors.ts";
import { bootWithPrograms, OBEY, savedVariously } from "./support.ts";

const { machine, run, save, load } = bootWithPrograms();

const failingAt = (line) => expect.objectContaining({ location: expect.objectContaining({ line }) });

test("it fills in parameters and Obey$Dir, and may show each line", () => {
  save("script", "| note\r\n\tEcho %1 <Obey$Dir> 5%%\r\nObey\r\nEcho never\r\n", OBEY);
  expect(run("RAM:$.script a b c")).toMatch(/^b RAM:\S*\$ 5%\n$/);
  expect(run("Obey -v -c RAM:$.script a b")).toMatch(/^Obey: \| note\nObey: \s?Echo b <Obey\$Dir> 5%\nb /);
});

test("nested files carry on after each program, under one redirection", () => {
  save("inner", "RAM:$.hello/s\nEcho inner\nRAM:$.hello/s { > RAM:$.own }\n", OBEY);
  save("outer", "RAM:$.inner\nEcho outer\nRAM:$.hello/s\nEcho end", OBEY);
  expect(run("RAM:$.outer")).toBe("hello\ninner\nouter\nhello\nend\n");
  expect(run("RAM:$.outer { > RAM:$.out }", "Echo after")).toBe("after\n");
  expect([load("out"), load("own")]).toEqual(["hello\n\rinner\n\router\n\rhello\n\rend\n\r", "hello\n\r"]);
});

test("it sees a program's return code, and passes the last one on", () => {
  save("three/s", " LDR R1,=&58454241\n MOV R2,#3\n SWI OS_Exit\n");
  save("script", "RAM:$.three/s\nEcho <Sys$ReturnCode>\n", OBEY);
  expect([run("RAM:$.script"), machine.returnCode]).toEqual(["3\n", 3]);
});

test("an error ends it, and says which line", () => {
  save("script", "RAM:$.hello/s\nError 9 Stop\nEcho never\n", OBEY);
  expect(() => run("RAM:$.script")).toThrow(
    expect.objectContaining({ message: "Stop", location: expect.objectContaining({ line: 2 }) }),
  );
  save("script", "RAM:$.fail/s\nEcho never\n", OBEY);
  expect(() => run("RAM:$.script")).toThrow(failure(77, "Oops"));
  expect(run("RAM:$.hello/s")).toBe("hello\n");
  expect(machine.output).not.toContain("never\n");
});

test("a file that obeys itself is stopped", () => {
  save("script", "Obey RAM:$.script\n", OBEY);
  expect(() => run("RAM:$.script")).toThrow("nested too deeply");
});

test("a program's error gets the line that started it", () => {
  save("code", Uint8Array.of(0x34, 0x12, 0x0c, 0xef), 0xff8); // SWI &C1234
  save("script", "| first\n\nRAM:$.code\n", OBEY);
  expect(() => run("RAM:$.script")).toThrow(failingAt(3));
});

test.each(savedVariously("| é\n\nSet\tWord\tcafé\n\tEcho <Word> £1"))("it may be saved in %s", (_, bytes) => {
  save("script", bytes, OBEY);
  expect(run("Unset Word", 'Obey "RAM:$.script"')).toBe("café £1\n");
});

test("a character that Acorn's Latin-1 lacks is refused before any line is run", () => {
  save("script", Buffer.from("Set Begun 1\nEcho 漢\n"), OBEY);
  expect(() => run("RAM:$.script")).toThrow(failingAt(2));
  expect(run("Show Begun")).toBe("");
});

test("a file and those that it runs within may come to 4 MB", () => {
  const withPadding = (line) => `${line}\n|${"x".repeat(5 << 19)}`;
  save("large", withPadding("Echo begun\nObey RAM:$.large"), OBEY);
  expect(errorOf(() => run("RAM:$.large"))).toEqual([0x1e0, "Obey file 'RAM:$.large' is too long"]);
  expect(machine.output.match(/begun/g)).toHaveLength(1);
});

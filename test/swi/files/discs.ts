import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { boot } from "swibox/testing";
import { describe, expect } from "vitest";
import { failure } from "../../support/errors.ts";
import { folderWith } from "../../support/folders.ts";

/** 12:34:56.78 on 1 January 2000, in centiseconds since 1900, as the addresses of a Text file. */
export const DATED = { load: 0xffffff49, exec: 0x798ce60e };

/** A machine, with short ways to make files and look at them. */
export function filer(options: Parameters<typeof boot>[0] = {}) {
  const machine = boot(options);
  const buffer = machine.allocate(0x1000);
  const swi = machine.swi.bind(machine);
  return {
    machine,
    buffer,
    swi,
    star: (...lines: string[]) => lines.map((line) => machine.command(line)).join(""),
    /** Saves each file as Text, dated as DATED. */
    put(files: Record<string, string>) {
      for (const [name, text] of Object.entries(files)) {
        machine.memory.writeBytes(buffer, Buffer.from(text, "latin1"));
        swi("OS_File", 0, name, DATED.load, DATED.exec, buffer, buffer + text.length);
      }
    },
    get: (name: string) => Buffer.from(machine.with((os) => os.files.read(name))).toString("latin1"),
    info(name: string) {
      const [type, , load, exec, length, attributes, fileType] = swi("OS_File", 23, name);
      return { type, load, exec, length, attributes, fileType: fileType | 0 };
    },
    names(directory = "@") {
      const count = swi("OS_GBPB", 9, directory, buffer, 200, 0, 0x1000, 0)[3];
      return Buffer.from(machine.memory.readBytes(buffer, 0x1000)).toString("latin1").split("\0").slice(0, count);
    },
    canonical(name: string) {
      swi("OS_FSControl", 37, name, buffer, 0, 0, 0x1000);
      return machine.memory.readString(buffer);
    },
    /** What is in the buffer. */
    text: (length: number) => Buffer.from(machine.memory.readBytes(buffer, length)).toString("latin1"),
  };
}

type Filer = ReturnType<typeof filer>;

/** A machine whose HostFS is the folder `mount` among these files. */
export function mounted(files: Record<string, string> = {}, options = {}) {
  const outer = folderWith(files);
  const at = (name = "") => join(outer, "mount", name);
  mkdirSync(at(), { recursive: true });
  const read = (name: string) => readFileSync(at(name), "utf8");
  const list = (name = "") => readdirSync(at(name)).sort();
  return { ...filer({ directory: at(), ...options }), at, read, list };
}

export const lines = (...text: string[]) => text.map((line) => `${line}\n`).join("");

interface Disc {
  /** The filing system's name and number. */
  readonly fs: string;
  readonly number: number;
  /** The number of one of its own errors. */
  error(code: number): number;
  /** Boots a machine on which this filing system is current and empty. */
  start(): Filer;
}

/** Runs the same tests on memfs and on the host. */
export function describeOnEachDisc(title: string, tests: (disc: Disc) => void): void {
  const discs = [
    { fs: "RAM", number: 23, start: () => filer() },
    { fs: "HostFS", number: 0x99, start: () => filer({ directory: folderWith() }) },
  ];
  for (const disc of discs) {
    describe(`${title} on ${disc.fs}`, () => tests({ ...disc, error: (code) => 0x10000 | (disc.number << 8) | code }));
  }
}

export function expectError(action: () => unknown, number: number, message?: string): void {
  expect(action).toThrow(failure(number, message));
}

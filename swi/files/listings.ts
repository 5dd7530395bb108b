// What *Cat, *Ex, *Info and *FileInfo print.

import { hex8 } from "../../arm/text/hex.ts";
import { fileTypeOf, fiveBytesOf, ObjectType } from "../../fs/file-info.ts";
import { canonicalName, contentsOf, Directory, type Found } from "../../fs/filing-system.ts";
import { leafOf } from "../../fs/volume.ts";
import { VduVariable } from "../../kernel/numbers/vdu.ts";
import type { Os } from "../../kernel/os.ts";
import { fixedFileSize } from "../conversions/number-formats.ts";
import { formatAccess } from "./access.ts";
import type { FileSwitch } from "./file-switch.ts";
import { typeName } from "./file-types.ts";

const NAME_WIDTH = 12;
const ACCESS_WIDTH = 7;
const TYPE_WIDTH = 9;
const USUAL_WINDOW_WIDTH = 80;
const DATE_BUFFER_SIZE = 64;

const BOOT_OPTIONS = ["00 (Off)", "01 (Load)", "02 (Run)", "03 (Exec)"];
const TITLE_LINES = [
  ["CSD ", Directory.Current],
  ["Lib.", Directory.Library],
  ["URD ", Directory.UserRoot],
] as const;

/** How much a line says of an object. */
export interface Detail {
  readonly dateFormat: string;
  /** An untyped file's addresses end where the date would. */
  readonly dateWidth: number;
  size(length: number): string;
}

export const INFO: Detail = {
  dateFormat: "%24:%MI:%SE %DY-%M3-%CE%YR",
  dateWidth: 20,
  size: fixedFileSize,
};

export const FILE_INFO: Detail = {
  dateFormat: "%24:%MI:%SE.%CS %DY-%M3-%CE%YR",
  dateWidth: 23,
  size: hex8,
};

export function printCatalogue(files: FileSwitch, directory: Found): void {
  const { os } = files;
  printTitle(os, directory);
  const objects = contentsOf(directory);
  const width = nameWidth(objects);
  const cells = objects.map((object) => nameAndAccess(object, width));
  const columns = Math.max(1, Math.floor(windowWidth(os) / (width + ACCESS_WIDTH + 2)));
  for (let first = 0; first < cells.length; first += columns) {
    files.allowEscape();
    os.print(`${cells.slice(first, first + columns).join(" ")}\n`);
  }
}

export function printExamination(files: FileSwitch, directory: Found): void {
  printTitle(files.os, directory);
  printInfo(files, contentsOf(directory), INFO);
}

export function printInfo(files: FileSwitch, objects: readonly Found[], detail: Detail): void {
  const { os } = files;
  const width = nameWidth(objects);
  for (const object of objects) {
    files.allowEscape();
    const { length } = files.openFiles.upToDate(object);
    const kind = kindOf(os, object).padEnd(TYPE_WIDTH);
    os.print(`${nameAndAccess(object, width)} ${kind} ${dateOrAddresses(os, object, detail)} ${detail.size(length)}\n`);
  }
}

/** The number of characters that fit on a line of the text window. */
export function windowWidth(os: Os): number {
  return os.withBuffer(12, (block) => {
    os.memory.writeWord(block, VduVariable.WindowWidth);
    os.memory.writeWord(block + 4, VduVariable.EndOfList);
    const failed = os.swi("XOS_ReadVduVariables", block, block + 8).flags.v;
    return failed ? USUAL_WINDOW_WIDTH : os.memory.readWord(block + 8);
  });
}

function kindOf(os: Os, { type, load }: Found): string {
  if (type === ObjectType.Directory) return "Directory";
  const fileType = fileTypeOf(load);
  return fileType === undefined ? "" : typeName(os, fileType);
}

function dateOrAddresses(os: Os, object: Found, { dateFormat, dateWidth }: Detail): string {
  if (fileTypeOf(object.load) === undefined) return `${hex8(object.load)} ${hex8(object.exec)}`.padStart(dateWidth);
  return os.withBuffer(DATE_BUFFER_SIZE, (buffer) => {
    os.swi("OS_ConvertDateAndTime", fiveBytesOf(object), buffer, DATE_BUFFER_SIZE, dateFormat);
    return os.memory.readString(buffer);
  });
}

function printTitle(os: Os, directory: Found): void {
  const { system } = directory;
  os.print(`Dir. ${canonicalName(directory)} Option ${BOOT_OPTIONS[system.bootOption]} \n`);
  for (const [label, which] of TITLE_LINES) {
    const path = system.directories[which];
    os.print(`${label} ${path ? canonicalName({ system, path }) : `${system.name}:"Unset"`}\n`);
  }
}

function nameWidth(objects: readonly Found[]): number {
  return objects.reduce((widest, { path }) => Math.max(widest, leafOf(path).length), NAME_WIDTH);
}

function nameAndAccess({ path, type, attributes }: Found, width: number): string {
  const access = `${type === ObjectType.Directory ? "D" : ""}${formatAccess(attributes)}`;
  return `${leafOf(path).padEnd(width)} ${access.padEnd(ACCESS_WIDTH)}`;
}

import { hexDigits } from "../../arm/text/hex.ts";
import { FILE_TYPE_NAMES, fileTypeOf, ObjectType } from "../../fs/file-info.ts";
import { type Entry, leafOf } from "../../fs/volume.ts";
import { foldCase } from "../../fs/wildcards.ts";
import { OsError } from "../../kernel/errors.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { VariableType } from "../../kernel/numbers/variable-types.ts";
import type { Os } from "../../kernel/os.ts";
import { wholeUnsigned } from "../conversions/read-unsigned.ts";

/** In place of a type, for a file that has none or an object that does not exist. */
export const NO_TYPE = -1;

const LAST_TYPE = 0xfff;
const NAME_LENGTH = 8;
const LONGEST_VALUE = 0x4000;

const BASIC_RUN = 'BASIC -quit "%0" %*1';
const BASIC_LOAD = 'BASIC -load "%0" %*1';

const RUN_ACTIONS: Readonly<Record<string, string>> = {
  FD1: BASIC_RUN,
  FEB: "Obey %*0",
  FF7: "Print %*0",
  FF9: "ScreenLoad %*0",
  FFA: "RMRun %*0",
  FFB: BASIC_RUN,
  FFE: "Exec %*0",
  FFF: "Type %*0",
};

const LOAD_ACTIONS: Readonly<Record<string, string>> = {
  FD1: BASIC_LOAD,
  FF7: "Print %*0",
  FF9: "SLoad %*0",
  FFA: "RMLoad %*0",
  FFB: BASIC_LOAD,
};

export function setFileTypeVariables({ variables }: Os): void {
  for (const [fileType, name] of FILE_TYPE_NAMES) variables.set(`File$Type_${typeDigits(fileType)}`, name);
  for (const [digits, action] of Object.entries(RUN_ACTIONS)) variables.set(`Alias$@RunType_${digits}`, action);
  for (const [digits, action] of Object.entries(LOAD_ACTIONS)) variables.set(`Alias$@LoadType_${digits}`, action);
}

/** A file's type, or what stands for one: &1000 for a directory, and &2000 for an application. */
export function typeNumberOf({ type, load, path }: Pick<Entry, "load" | "path"> & { type: ObjectType }): number {
  if (type === ObjectType.None) return NO_TYPE;
  if (type !== ObjectType.Directory) return fileTypeOf(load) ?? NO_TYPE;
  return leafOf(path).startsWith("!") ? FileType.Application : FileType.Directory;
}

export function typeDigits(fileType: number): string {
  return hexDigits(fileType & LAST_TYPE, 3);
}

/** A type's name, or `&XXX` if it has none, in exactly eight characters. */
export function typeName({ variables }: Os, fileType: number): string {
  const digits = typeDigits(fileType);
  return (variables.get(`File$Type_${digits}`) ?? `&${digits}`).padEnd(NAME_LENGTH).slice(0, NAME_LENGTH);
}

/** A type from its name or its hexadecimal number. */
export function parseFileType(os: Os, text: string): number {
  const wanted = foldCase(text.replace(/^[ "]+|[ "]+$/g, ""));
  const number = typeNamed(os, wanted) ?? wholeUnsigned(wanted, 16);
  if (number === undefined || number > LAST_TYPE) throw new OsError(0x41d, "File type is unrecognised");
  return number;
}

function typeNamed(os: Os, foldedName: string): number | undefined {
  return os.withBuffer(LONGEST_VALUE, (buffer) => {
    for (let context = 0; ; ) {
      const read = os.swi("XOS_ReadVarVal", "File$Type_###", buffer, LONGEST_VALUE, context, VariableType.Expanded);
      if (read.flags.v) return undefined;
      context = read[3];
      const name = textOf(os.memory.readBytes(buffer, read[2])).replace(/ +$/, "");
      if (foldCase(name) === foldedName) return wholeUnsigned(os.memory.readString(context).slice(-3), 16);
    }
  });
}

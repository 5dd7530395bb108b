import { OsError } from "../../kernel/errors.ts";

export const notAModule = (detail?: string): OsError =>
  new OsError(0x100, "This is not a relocatable module", { detail });
export const tooMany = (what: string, limit: number): OsError =>
  new OsError(0x101, `There may be at most ${limit} ${what}`);
export const unknownModuleReason = (): OsError => new OsError(0x105, "Unknown OS_Module call");
export const onlyOneInstance = (title: string): OsError =>
  new OsError(0x105, `Module ${title} cannot have more than one incarnation`);
export const notInRom = (): OsError => new OsError(0x106, "Module is not in ROM");
export const postfixInTitle = (): OsError => new OsError(0x107, "'%' in module title");
export const noMoreModules = (): OsError => new OsError(0x108, "No more modules");
export const noMoreInstances = (): OsError => new OsError(0x109, "No more incarnations of that module");
export const postfixNeeded = (): OsError => new OsError(0x10a, "Postfix not specified");
export const instanceExists = (): OsError => new OsError(0x10b, "Incarnation already exists");
export const instanceNotFound = (): OsError => new OsError(0x10c, "Incarnation not found");
export const illegalField = (detail?: string): OsError =>
  new OsError(0x10e, "Illegal header field in module", { detail });
export const moduleTooOld = (title: string): OsError => new OsError(0x10f, `Module ${title} too old`);

import { OsError } from "../../kernel/errors.ts";

export const badThresholds = (): OsError => new OsError(0x206, "Invalid data passed to Font_SetTransfer");
export const undefinedHandle = (): OsError => new OsError(0x208, "Undefined font handle");
export const handleOutOfRange = (): OsError => new OsError(0x20a, "Font handle out of range");
export const fontNotFound = (name: string): OsError => new OsError(0x20b, `${name} font not found`);
export const noMoreHandles = (): OsError => new OsError(0x20d, "No more font handles");
export const illegalControl = (): OsError => new OsError(0x20f, "Illegal control character in font string");
export const reservedFields = (): OsError => new OsError(0x213, "Reserved fields must be zero");
export const badCharacterCode = (): OsError => new OsError(0x214, "Character code out of range");
export const badMatrix = (): OsError => new OsError(0x219, "Invalid matrix passed to Font Manager");
export const divisionByZero = (): OsError => new OsError(0x21b, "Division by zero");
export const encodingNotFound = (name: string): OsError => new OsError(0x21e, `${name} encoding not found`);

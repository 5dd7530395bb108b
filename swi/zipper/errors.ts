import { OsError } from "../../kernel/errors.ts";

const ERROR_BASE = 0x81a700;

export const badHandle = (): OsError => new OsError(ERROR_BASE, "Bad Zipper handle");

export const badFlags = (): OsError => new OsError(ERROR_BASE + 1, "Unsupported flags for a Zipper call");

export const badArchive = (cause: string): OsError => new OsError(ERROR_BASE + 2, `The zip ${cause}`);

export const noOpenFile = (): OsError => new OsError(ERROR_BASE + 3, "No file is open in the zip");

export const tooManyArchives = (): OsError => new OsError(ERROR_BASE + 4, "Too many open zips");

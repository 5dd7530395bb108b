import { OsError, type OsErrorOptions } from "../kernel/errors.ts";
import { hostErrorCode } from "./mount.ts";

/** As much of a filing system as its errors tell of. */
export interface Identity {
  readonly name: string;
  readonly number: number;
}

// FileSwitch's own errors.
export const isADirectory = (name: string): OsError => new OsError(0xa8, `'${name}' is a directory`);
export const fileOverDirectory = (name: string): OsError =>
  new OsError(0xaf, `'${name}' cannot be created - a directory with that name already exists`);
export const directoryOverFile = (name: string): OsError =>
  new OsError(0xaf, `'${name}' cannot be created - a file with that name already exists`);
export const badRename = (): OsError => new OsError(0xb0, "Bad rename");
export const outsideFile = (): OsError => new OsError(0xb7, "Outside file");
export const tooManyOpenFiles = (): OsError => new OsError(0xc0, "Too many open files");
export const notOpenForUpdate = (): OsError => new OsError(0xc1, "Not open for update");
export const renameOverObject = (name: string): OsError =>
  new OsError(0xb0, `Item cannot be renamed - '${name}' already exists`);
export const badFileName = (name: string): OsError => new OsError(0xcc, `File name '${name}' not recognised`);
export const nameNeeded = ({ name }: Identity): OsError =>
  new OsError(0xcc, `Filing system ${name}: must be given a filename`);
export const fileNotFound = (name: string, detail?: string): OsError =>
  new OsError(0xd6, `File '${name}' not found`, { detail });
export const objectNotFound = (name: string, detail?: string): OsError =>
  new OsError(0xd6, `'${name}' not found`, { detail });
export const cannotOpen = (name: string, detail?: string): OsError =>
  new OsError(0xd6, `Can't open '${name}'`, { detail });
export const directoryNotFound = (name: string): OsError => new OsError(0xd6, `Directory '${name}' not found`);
export const badHandle = (): OsError => new OsError(0xde, "Handle is either illegal or has been closed");
export const endOfFile = (): OsError => new OsError(0xdf, "End of file");
export const unknownFilingSystem = (name: string): OsError =>
  new OsError(0xf8, `Filing system or path ${name}: not present`);
export const containsWildcards = (name: string): OsError => new OsError(0xfd, `'${name}' contains wild cards`);
export const badOperation = ({ name }: Identity): OsError =>
  new OsError(0x111, `Bad operation on filing system ${name}:`);
export const readOnlyFilingSystem = ({ name }: Identity): OsError =>
  new OsError(0x112, `The filing system ${name}: is read only`);
export const tooManyLevels = (): OsError => new OsError(0x40a, "Too many levels");
export const noSelectedFilingSystem = (): OsError => new OsError(0x40b, "No selected filing system");
export const noSpecialFields = ({ name }: Identity): OsError =>
  new OsError(0x40f, `Filing system ${name}: does not support special fields`);
export const notOpenForReading = (): OsError => new OsError(0x413, "Not open for reading");
export const fileTooBig = (): OsError => new OsError(0x419, "File too big");
export const isAFile = (name: string): OsError => new OsError(0x41c, `'${name}' is a file`);
export const noRootAfterDisc = (): OsError => new OsError(0x420, "Disc was specified, but absolute wasn't $");
export const ambiguousPath = (): OsError =>
  new OsError(0x424, "Path variable had multiple entries and was used for a write operation");
export const recursivePath = (variable: string): OsError =>
  new OsError(0x425, `Path variable '${variable}' refers to itself`);

/** The errors of a filing system itself. They are numbered &1nnxx, where nn is the filing system's number. */
const DISC_FAULTS = {
  inUse: [0xa0, "FileCore in use"],
  badRename: [0xb0, "Bad rename"],
  notEmpty: [0xb4, "Directory not empty"],
  access: [0xbd, "Access violation"],
  tooManyOpen: [0xc0, "Too many open files"],
  open: [0xc2, "This file is already open"],
  locked: [0xc3, "This item is locked to stop changes being made to it"],
  exists: [0xc4, "Already exists"],
  full: [0xc6, "Disc full"],
  broken: [0xc7, "Disc error"],
  writeProtected: [0xc9, "Protected disc"],
  badName: [0xcc, "Bad name"],
  noDisc: [0xd4, "Disc not found"],
  notFound: [0xd6, "Not found"],
} as const;

type DiscFault = keyof typeof DISC_FAULTS;

const FILING_SYSTEM_ERROR_BASE = 0x10000;

/** The `cause` is for an error that a real disc could not give. It follows the message, in brackets. */
export function discError(system: Identity, fault: DiscFault, cause?: string, options?: OsErrorOptions): OsError {
  const [code, text] = DISC_FAULTS[fault];
  const number = FILING_SYSTEM_ERROR_BASE | (system.number << 8) | code;
  return new OsError(number, cause ? `${text} (${cause})` : text, options);
}

const HOST_FAULTS: Readonly<Record<string, DiscFault>> = {
  EACCES: "access",
  EBUSY: "open",
  EDQUOT: "full",
  EEXIST: "exists",
  EFBIG: "full",
  EILSEQ: "badName",
  EMFILE: "tooManyOpen",
  ENAMETOOLONG: "badName",
  ENFILE: "tooManyOpen",
  ENOENT: "notFound",
  ENOSPC: "full",
  ENOTDIR: "notFound",
  ENOTEMPTY: "notEmpty",
  EPERM: "access",
  EROFS: "writeProtected",
  ETXTBSY: "open",
  EXDEV: "badRename",
};

/** Does some work on the host, and turns the host's errors into RISC OS ones, which name no host path. */
export function onHost<Result>(system: Identity, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const code = hostErrorCode(error);
    if (code === undefined) throw error;
    const fault = HOST_FAULTS[code];
    throw fault ? discError(system, fault) : discError(system, "broken", code);
  }
}

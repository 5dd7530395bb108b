import { fileNotFound } from "../../fs/errors.ts";
import { fileTypeOf, fiveBytesOf, ObjectType, stampedAddresses } from "../../fs/file-info.ts";
import { canonicalName, type Found, lookUp } from "../../fs/filing-system.ts";
import { firstMatch } from "../../fs/names.ts";
import { OsError } from "../../kernel/errors.ts";
import { Handler } from "../../kernel/handlers.ts";
import type { Call } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { UpCall } from "../../kernel/numbers/up-calls.ts";
import { splitFirstParameter } from "../commands/parameters.ts";
import { expandName, pathVariable } from "./arguments.ts";
import type { FileSwitch } from "./file-switch.ts";
import { typeDigits, typeName } from "./file-types.ts";

export interface Launch {
  /** The file's canonical name. */
  readonly name: string;
  /** Undefined for a file with load and execution addresses. */
  readonly fileType: number | undefined;
  readonly load: number;
  readonly exec: number;
  /** The whole line as it was typed, and the part after the file's name. */
  readonly commandLine: string;
  readonly tail: string;
}

/** Runs a file as a program, and seldom returns. False means that it is not a program. */
export type Launcher = (launch: Launch) => boolean;

export const DEFAULT_RUN_PATH = ",%.";

const NO_RUN_ACTION =
  "An application that loads a file of this type has not been found by the Filer. " +
  "Open a directory display containing the required application and try again.";

export function run(files: FileSwitch, line: string): void {
  const { os, systems, launch } = files;
  const commandLine = line.replace(/^ +/, "");
  const [word, tail] = splitFirstParameter(commandLine);
  const file = findRunnable(files, expandName(os, word));
  const name = canonicalName(file);
  const fileType = fileTypeOf(file.load);
  // Whoever set the temporary filing system will not be returned to.
  systems.temporary = systems.current;
  if (launch({ name, fileType, load: file.load, exec: file.exec, commandLine, tail })) return;
  if (fileType === undefined) throw new OsError(0x409, NO_RUN_ACTION);
  const alias = `@RunType_${typeDigits(fileType)}`;
  if (os.variables.get(`Alias$${alias}`) === undefined) {
    const detail = `'${name}' has type ${typeName(os, fileType).trimEnd()}, and Alias$${alias} is not set`;
    throw new OsError(0x409, NO_RUN_ACTION, { detail });
  }
  os.command(tail === "" ? `${alias} ${name}` : `${alias} ${name} ${tail}`);
}

/** The first file along Run$Path, where a directory stands for its !Run file. */
function findRunnable(files: FileSwitch, name: string): Found {
  let metDirectory = false;
  for (const candidate of files.names.candidates(name, pathVariable(files.os, "Run$Path") ?? DEFAULT_RUN_PATH)) {
    const object = firstMatch(candidate);
    const isDirectory = object?.type === ObjectType.Directory;
    const file = isDirectory ? lookUp({ system: object.system, path: [...object.path, "!Run"] }) : object;
    if (file?.type === ObjectType.File) return file;
    metDirectory ||= isDirectory;
  }
  throw metDirectory ? fileNotFound(name, "It is a directory with no !Run file.") : files.notFound(name);
}

/** R1 is the command's tail, R2 the application's address and R3 its name. Any module may object. */
export function startApplication({ r, os, state: files }: Call<FileSwitch>): void {
  const line = `${os.memory.readString(r[3])} ${os.memory.readString(r[1], "line")}`;
  const refused =
    os.swi("OS_UpCall", UpCall.NewApplication, 0, r[2])[0] === 0 ||
    os.swi("OS_ServiceCall", 0, Service.NewApplication, r[2])[1] === 0;
  if (refused) throw new OsError(0x600, "Unable to start application");
  files.systems.temporary = files.systems.current;
  os.swi("OS_ChangeEnvironment", Handler.ActiveObject, r[2]);
  os.swi("OS_WriteEnv", line, fiveBytesOf(stampedAddresses(0, files.now())));
}

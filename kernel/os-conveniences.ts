import { toAcorn } from "../arm/text/latin1.ts";
import { BUFFER_OVERFLOW_NUMBER, OsError } from "./errors.ts";
import { bytesOf } from "./guest-memory.ts";
import { MEGABYTE } from "./memory-map.ts";
import { FileType } from "./numbers/file-types.ts";
import { OsArgs, OsFile, OsFind, OsGbpb } from "./numbers/filing.ts";
import { VariableType } from "./numbers/variable-types.ts";
import type { Files, Os, Variables } from "./os.ts";
import { bytesOfWords } from "./words.ts";

type Caller = Pick<Os, "swi" | "memory" | "withBuffer">;

const USUAL_VALUE_SIZE = 0x400;
const DELETE_VARIABLE = -1;

/** System variables, by way of their SWIs. */
export function variablesOf(os: Caller): Variables {
  function read(name: string, size: number): string | undefined {
    return os.withBuffer(size, (buffer) => {
      const { 0: error, 2: length, flags } = os.swi("XOS_ReadVarVal", name, buffer, size, 0, VariableType.Expanded);
      if (!flags.v) return os.memory.readText(buffer, length);
      return os.memory.readWord(error) === BUFFER_OVERFLOW_NUMBER ? read(name, 16 * size) : undefined;
    });
  }

  return {
    get: (name) => read(name, USUAL_VALUE_SIZE),
    set(name, value) {
      const bytes = typeof value === "string" ? bytesOf(toAcorn(value)) : bytesOfWords([value]);
      const type = typeof value === "string" ? VariableType.Literal : VariableType.Number;
      os.swi("OS_SetVarVal", name, bytes, bytes.length, 0, type);
    },
    delete(name) {
      os.swi("XOS_SetVarVal", name, 0, DELETE_VARIABLE, 0, 0);
    },
  };
}

/** The most of a file that goes through the scratch space at once. */
const CHUNK_SIZE = 0x80000;
/** The guest chooses what is read, and could otherwise take gigabytes of the host's memory. */
const LARGEST_WHOLE_FILE = 64 * MEGABYTE;

const fileTooBig = (name: string): OsError =>
  new OsError(0x419, "File too big", {
    detail: `'${name}' is too large to be read whole: the limit is ${LARGEST_WHOLE_FILE / MEGABYTE} MB.`,
  });

/** Whole files, by way of the filing system's SWIs. A file is saved in one call, so that a failure leaves the old one. */
export function filesOf(os: Caller, withLargeBuffer: Os["withBuffer"]): Files {
  function readAll(name: string, handle: number): Uint8Array {
    const size = os.swi("OS_Args", OsArgs.ReadExtent, handle)[2];
    if (size > LARGEST_WHOLE_FILE) throw fileTooBig(name);
    const bytes = new Uint8Array(size);
    return os.withBuffer(CHUNK_SIZE, (buffer) => {
      for (let done = 0; done < size; done += CHUNK_SIZE) {
        const wanted = Math.min(size - done, CHUNK_SIZE);
        const unread = os.swi("OS_GBPB", OsGbpb.Read, handle, buffer, wanted)[3];
        bytes.set(os.memory.readBytes(buffer, wanted - unread), done);
        if (unread > 0) return bytes.slice(0, done + wanted - unread);
      }
      return bytes;
    });
  }

  return {
    exists: (name) => os.swi("OS_File", OsFile.ReadInfoNoPath, name)[0] !== 0,
    read(name) {
      const [handle] = os.swi("OS_Find", OsFind.Read | OsFind.FileOnly | OsFind.NoPath, name);
      try {
        return readAll(name, handle);
      } finally {
        os.swi("OS_Find", OsFind.Close, handle);
      }
    },
    write(name, content, fileType = typeof content === "string" ? FileType.Text : FileType.Data) {
      const bytes = typeof content === "string" ? bytesOf(toAcorn(content)) : content;
      const saveFrom = (buffer: number): void => {
        os.memory.writeBytes(buffer, bytes);
        os.swi("OS_File", OsFile.SaveStamped, name, fileType, 0, buffer, buffer + bytes.length);
      };
      if (bytes.length > CHUNK_SIZE) withLargeBuffer(bytes.length, saveFrom);
      else os.withBuffer(bytes.length, saveFrom);
    },
    delete: (name) => void os.swi("OS_File", OsFile.Delete, name),
  };
}

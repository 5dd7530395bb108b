import type { FileSystems } from "../../fs/file-systems.ts";
import { isLegalLeaf } from "../../fs/names.ts";
import type { ResourceFile } from "../../fs/resources.ts";
import { DEEPEST_PATH } from "../../fs/volume.ts";
import { OsError } from "../../kernel/errors.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import type { Memory, Os } from "../../kernel/os.ts";
import { readWords, wordAligned } from "../../kernel/words.ts";
import { selectCommand } from "./select-command.ts";

/** Each file in a block has this header, then its name, padding, a word of size, and its data. */
const enum Header {
  Next = 0,
  /** The execution address follows. */
  Load = 4,
  Length = 12,
  Name = 20,
}

/** Registered files are copied to the host, so there must be a limit to them. */
const MOST_BYTES = 32 * 1024 * 1024;
/** Each block, directory and file counts for this much more, which bounds their number. */
const COST_OF_A_NAME = 2048;

const badBlock = (): OsError => new OsError(0x12e02, "Bad ResourceFS file data");

/** The files in a block, and the memory that holding them takes. */
function readBlock(memory: Memory, address: number, room: number): { files: ResourceFile[]; size: number } {
  const files: ResourceFile[] = [];
  let size = 0;
  for (let at = address; memory.readWord(at + Header.Next) !== 0; at += memory.readWord(at + Header.Next)) {
    const name = memory.readString(at + Header.Name);
    const path = name.split(".");
    const length = memory.readWord(at + Header.Length);
    size += length + name.length + path.length * COST_OF_A_NAME;
    if (size > room || path.length > DEEPEST_PATH || !path.every(isLegalLeaf)) throw badBlock();
    const data = at + Header.Name + wordAligned(name.length + 1) + 4;
    const [load, exec] = readWords(memory, at + Header.Load, 2);
    files.push({ path, load, exec, address: data, bytes: memory.readBytes(data, length) });
  }
  return { files, size };
}

function announce(os: Os): void {
  os.swi("OS_ServiceCall", 0, Service.ResourceFSStarted);
}

/** The state is the size of each registered block, by its address. */
export function resourceFsModule({ resources }: FileSystems): ModuleDefinition<Map<number, number>> {
  return defineModule({
    title: "ResourceFS",
    help: "Provides Resources:, which holds the demos and the files that modules bring with them",
    swiBase: 0x41b40,
    init: () => new Map<number, number>(),
    swis: {
      RegisterFiles: {
        summary: "Adds a block of files to Resources:",
        in: { block: "address" },
        run({ r, os, state: sizes }) {
          if (sizes.has(r[0])) throw new OsError(0x12e00, "ResourceFS files already registered");
          const room = [...sizes.values()].reduce((left, size) => left - size - COST_OF_A_NAME, MOST_BYTES);
          if (room < 0) throw badBlock();
          const { files, size } = readBlock(os.memory, r[0], room);
          sizes.set(r[0], size);
          resources.register(r[0], files);
          announce(os);
        },
      },
      DeregisterFiles: {
        summary: "Takes a block of files out of Resources:",
        in: { block: "address" },
        run({ r, os, state: sizes }) {
          if (!sizes.delete(r[0])) throw new OsError(0x12e01, "ResourceFS files not registered");
          resources.deregister(r[0]);
          announce(os);
        },
      },
    },
    commands: { ResourceFS: selectCommand("ResourceFS", "Resources") },
  });
}

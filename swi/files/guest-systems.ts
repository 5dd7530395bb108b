// The reason codes of OS_FSControl by which modules add and remove filing systems.
import { badOperation } from "../../fs/errors.ts";
import { FilingSystem, type GuestModule, INFO_READ_ONLY } from "../../fs/filing-system.ts";
import { OsError } from "../../kernel/errors.ts";
import type { ReasonTable } from "../../kernel/module.ts";
import { FsControl } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { readWords } from "../../kernel/words.ts";
import { FIRST_ADDRESS, publishSelection, requiredSystem } from "./directories.ts";
import type { FileSwitch } from "./file-switch.ts";
import { type EntryCaller, FsEntry } from "./fs-entries.ts";
import { GuestVolume } from "./guest-volume.ts";

const PRIVATE_WORD_REGISTER = 12;
const LEGAL_NAME = /^[^ .:#$&@%^*"|\\-]{1,32}$/;

function entryCaller(os: Os, { base, privateWord }: GuestModule, block: number): EntryCaller {
  // The block need not outlast the call that adds the filing system, and is often built on the stack.
  const offsets = readWords(os.memory, block, FsEntry.Func / 4 + 1);
  return (entry, ...args) => {
    const offset = offsets[entry / 4];
    if (offset === 0) throw new OsError(0x40e, "Filing system does not support this operation");
    if (offset % 4 !== 0) throw new OsError(0x40d, "Unaligned filing system entry point");
    const registers = Array.from({ length: PRIVATE_WORD_REGISTER }, (_, index) => args[index]);
    return os.call(base + offset, ...registers, privateWord);
  };
}

function remove(files: FileSwitch, system: FilingSystem): void {
  try {
    files.openFiles.closeAll(system);
  } finally {
    files.systems.remove(system);
    publishSelection(files);
  }
}

export const GUEST_SYSTEM_REASONS: ReasonTable<FileSwitch> = {
  [FsControl.AddSystem]: {
    summary: "Add a filing system",
    run({ r, os, state: files }) {
      const [, base, blockOffset, privateWord] = r;
      const block = base + blockOffset;
      const name = os.memory.readString(base + os.memory.readWord(block + FsEntry.Name));
      if (!LEGAL_NAME.test(name)) throw new OsError(0xf8, "Filing system name not recognised");
      const module = { base, privateWord, information: os.memory.readWord(block + FsEntry.Information) };
      const identity = { name, number: module.information & 0xff };
      const volume = new GuestVolume(os, identity, entryCaller(os, module, block));
      const readOnly = (module.information & INFO_READ_ONLY) !== 0;
      const old = files.systems.named(name);
      if (old?.module) remove(files, old);
      files.systems.add(new FilingSystem({ ...identity, module, readOnly, mount: () => volume }));
    },
  },
  [FsControl.RemoveSystem]: {
    summary: "Remove a filing system that a module added",
    run({ r, state: files }) {
      if (r[1] < FIRST_ADDRESS) throw new OsError(0x40c, "Can't remove filing system by number");
      const system = requiredSystem(files, r[1]);
      if (!system.module) throw badOperation(system);
      remove(files, system);
    },
  },
  [FsControl.ReadModuleBase]: {
    summary: "Read the temporary filing system's module and private word, which are 0 if it is built in",
    run({ r, state: { systems } }) {
      r[1] = systems.selected.module?.base ?? 0;
      r[2] = systems.selected.module?.privateWord ?? 0;
    },
  },
};

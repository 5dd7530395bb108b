// The reason codes of OS_FSControl that choose filing systems and directories.
import { noSpecialFields } from "../../fs/errors.ts";
import { Directory, type FilingSystem, rootedName } from "../../fs/filing-system.ts";
import { bufferOverflow, OsError } from "../../kernel/errors.ts";
import type { ReasonDefinition, ReasonTable } from "../../kernel/module.ts";
import { FsControl } from "../../kernel/numbers/filing.ts";
import { copyName, textAt } from "./arguments.ts";
import type { FileSwitch } from "./file-switch.ts";

/** Below this, R1 is a filing system's number and not the address of its name. */
export const FIRST_ADDRESS = 0x100;
const NO_PREFIX = -1;
const NAME_ENDS = /[ #:-]/;
/** By `Directory`. */
const VARIABLE_NAMES = ["CSD", "PSD", "URD", "Lib"];

/** Shows the selected filing systems, and one's directories, in the variables where programs look for them. */
export function publishSelection({ os, systems }: FileSwitch, system = systems.current): void {
  const publish = (name: string, value: string | undefined): void => {
    if (value !== undefined) os.variables.set(`FileSwitch$${name}`, value);
    else if (os.variables.get(`FileSwitch$${name}`) !== undefined) os.variables.delete(`FileSwitch$${name}`);
  };
  publish("CurrentFilingSystem", systems.current?.name);
  publish("TemporaryFilingSystem", systems.current?.name);
  for (const [directory, path] of system?.directories.entries() ?? []) {
    publish(`${system?.name}$${VARIABLE_NAMES[directory]}`, path && rootedName(path));
  }
}

/** A reason that changes the directories of the filing system which `change` returns. */
function changing(
  summary: string,
  change: (files: FileSwitch, r: Uint32Array) => FilingSystem | undefined,
): ReasonDefinition<FileSwitch> {
  return { summary, run: ({ r, state: files }) => publishSelection(files, change(files, r)) };
}

function nameOrNothing(files: FileSwitch, address: number): string {
  return address === 0 ? "" : files.nameAt(address);
}

function unset({ systems: { selected } }: FileSwitch, directory: Directory): FilingSystem {
  selected.directories[directory] = undefined;
  return selected;
}

/** With no name, it is set to the root. */
function setFromName(files: FileSwitch, directory: Directory, address: number): FilingSystem {
  const { system, path } = files.names.directory(nameOrNothing(files, address) || "$");
  system.directories[directory] = path;
  return system;
}

/** The filing system that a register gives by number or by name. */
function systemIn({ os, systems }: FileSwitch, register: number, terminators = NAME_ENDS): FilingSystem | undefined {
  if (register < FIRST_ADDRESS) return systems.numbered(register);
  return systems.named(textAt(os, register).split(terminators)[0]);
}

export function requiredSystem(files: FileSwitch, register: number): FilingSystem {
  const system = systemIn(files, register);
  if (system) return system;
  if (register < FIRST_ADDRESS) throw new OsError(0xf8, "Unknown filing system");
  throw new OsError(0xf8, `Filing system ${textAt(files.os, register).split(NAME_ENDS)[0]}: not present`);
}

function directoryIn(register: number): Directory {
  if (register > Directory.Library) throw new OsError(0x1ea, "Attempt to set bad directory");
  return register;
}

export const DIRECTORY_REASONS: ReasonTable<FileSwitch> = {
  [FsControl.Dir]: changing("Set the current directory", (files, r) => {
    const { system, path } = files.names.directory(nameOrNothing(files, r[1]) || "&");
    system.directories[Directory.Previous] = system.directories[Directory.Current];
    system.directories[Directory.Current] = path;
    // `RAM:Dir x` leaves the current filing system alone, and `Dir RAM:x` selects RAM.
    if (system !== files.systems.temporary) files.systems.select(system);
    return system;
  }),
  [FsControl.Lib]: changing("Set the library", (files, r) => setFromName(files, Directory.Library, r[1])),
  [FsControl.SelectByPrefix]: {
    summary: "Set the temporary filing system from a name's prefix",
    run({ r, os, state: { names, systems } }) {
      const text = textAt(os, r[1]);
      const spaces = text.search(/[^ ]|$/);
      const prefix = names.prefixOf(text.slice(spaces));
      const system = prefix && systems.named(prefix.name);
      r[2] = NO_PREFIX;
      r[3] = prefix?.specialAt === undefined ? 0 : r[1] + spaces + prefix.specialAt;
      if (!system || names.pathVariable(prefix.name) !== undefined) return;
      systems.temporary = system;
      r[1] += spaces + prefix.length;
      r[2] = system.number;
    },
  },
  [FsControl.LookUpSystem]: {
    summary: "Look up a filing system",
    run({ r, state: files }) {
      // R2 asks for only a space to end the name.
      const system = systemIn(files, r[1], r[2] === 0 ? NAME_ENDS : / /);
      if (system) r[1] = system.number;
      r[2] = system ? files.controlBlock(system) : 0;
    },
  },
  [FsControl.Select]: changing("Select a filing system", (files, r) => {
    files.systems.select(r[1] === 0 ? undefined : requiredSystem(files, r[1]));
    return files.systems.current;
  }),
  [FsControl.RestoreCurrent]: {
    summary: "Make the current filing system the temporary one again",
    run({ state: { systems } }) {
      systems.temporary = systems.current;
    },
  },
  [FsControl.ReadSystemName]: {
    summary: "Read a filing system's name from its number",
    run({ r, os, state: { systems } }) {
      const name = systems.numbered(r[1])?.name ?? "";
      if (name.length >= r[3]) throw bufferOverflow();
      os.memory.writeString(r[2], name);
    },
  },
  [FsControl.Urd]: changing("Set the user root directory", (files, r) => setFromName(files, Directory.UserRoot, r[1])),
  [FsControl.Back]: changing("Exchange the current and previous directories", ({ systems: { selected } }) => {
    const [current, previous] = selected.directories;
    selected.directories[Directory.Current] = previous;
    selected.directories[Directory.Previous] = current;
    return selected;
  }),
  [FsControl.NoDir]: changing("Unset the current directory", (files) => unset(files, Directory.Current)),
  [FsControl.NoUrd]: changing("Unset the user root directory", (files) => unset(files, Directory.UserRoot)),
  [FsControl.NoLib]: changing("Unset the library", (files) => unset(files, Directory.Library)),
  [FsControl.SetDirectory]: changing("Set a directory without checking that it exists", (files, r) => {
    const system = requiredSystem(files, r[3]);
    if (r[6] !== 0 && textAt(files.os, r[6]) !== "") throw noSpecialFields(system);
    const name = nameOrNothing(files, r[1]);
    system.directories[directoryIn(r[2])] = name ? files.names.target(`${system.name}:${name}`).path : undefined;
    return system;
  }),
  [FsControl.ReadDirectory]: {
    summary: "Read a directory's path",
    run({ r, os, state: files }) {
      const path = requiredSystem(files, r[3]).directories[directoryIn(r[2])];
      if (path) r[5] = copyName(os, r[1], r[5], rootedName(path)) - 1;
      else r[1] = 0;
      r[6] = 0;
    },
  },
};

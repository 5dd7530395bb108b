import type { AddressSpace, Area } from "../../../kernel/address-space.ts";
import { bytesOf } from "../../../kernel/guest-memory.ts";
import { MAX_APPLICATION_SIZE } from "../../../kernel/memory-map.ts";
import type { Call, ReasonTable } from "../../../kernel/module.ts";
import { Access } from "../../../kernel/page-tables.ts";
import { byReason } from "../../../kernel/reasons.ts";
import { isPointer, textAt } from "../blocks.ts";
import { badParameter } from "../errors.ts";
import { WIMP_VERSION } from "../tasks/task.ts";
import type { Wimp } from "../wimp.ts";
import { NAME_SIZE } from "../windows/templates.ts";
import type { WimpSwis } from "./table.ts";

/** As large an area as a 26-bit processor can be given. */
const FREE_MEMORY_SIZE = 0x400000;

const reading = (summary: string, read: (wimp: Wimp) => number[]): ReasonTable<Wimp>[number] => ({
  summary,
  run: ({ r, state }) => r.set(read(state)),
});

const SYSTEM_INFORMATION: ReasonTable<Wimp> = {
  0: reading("The number of tasks", ({ tasks }) => [tasks.live.length]),
  1: reading("The desktop's mode", ({ session }) => [session.modeSpecifier]),
  2: reading("The suffix of the sprite files that suit the mode", ({ pool, screen }) => [pool.suffixAddress(screen)]),
  3: reading("Whether the desktop, and not a command, has the screen", ({ session }) => [
    Number(session.isShowingDesktop),
  ]),
  4: reading("The direction of writing, which is left to right", () => [0]),
  5: reading("The current task, and the version that it asked for", ({ tasks: { current } }) =>
    current.isLive ? [current.handle, current.version] : [0, 0],
  ),
  7: reading("The Wimp's version", () => [WIMP_VERSION]),
  8: reading("The desktop font's handle, or 0 for the system font", ({ typefaces, session }) => [
    session.isActive ? typefaces.desktopHandle : 0,
    0,
  ]),
  11: reading("The largest application space", () => [MAX_APPLICATION_SIZE]),
};

function loadTemplate({ r, os: { memory }, state: { templates } }: Call<Wimp>): void {
  const [, buffer, start, end, fontCounts, nameAddress, position] = r;
  const pattern = textAt(memory, nameAddress, NAME_SIZE);
  const template = templates.find(pattern, position);
  r[6] = template?.next ?? 0;
  if (!template) return;
  if (isPointer(buffer)) r[2] = templates.load(template, buffer, { start, end, fontCounts });
  else r.set(templates.sizes(template), 1);
  if (/[*#]/.test(pattern)) memory.writeBytes(nameAddress, bytesOf(`${template.name}\r`.slice(0, NAME_SIZE)));
}

function createFreeMemory(addressSpace: AddressSpace): Area {
  const area = addressSpace.createArea({ name: "Free memory", maxSize: FREE_MEMORY_SIZE, access: Access.Privileged });
  addressSpace.resizeArea(area, FREE_MEMORY_SIZE);
  return area;
}

/** These keep a little state of their own, so each machine makes its own table. */
export function systemSwis(): WimpSwis {
  let claimed: Area | undefined;
  return {
    OpenTemplate: {
      number: 25,
      summary: "Opens a file of window templates",
      in: { file: [1, "string"] },
      run: ({ r, os, state }) => state.templates.open(os.memory.readString(r[1])),
    },
    CloseTemplate: {
      number: 26,
      summary: "Closes the template file",
      run: ({ state }) => state.templates.close(),
    },
    LoadTemplate: {
      number: 27,
      summary: "Loads the next template whose name matches, or with no buffer gives the sizes that it needs",
      in: {
        buffer: [1, "address"],
        workspace: "address",
        workspaceEnd: "address",
        fonts: "address",
        name: "string",
        position: "uint",
      },
      out: { workspace: [2, "address"], position: [6, "uint"] },
      run: loadTemplate,
    },
    ClaimFreeMemory: {
      number: 46,
      summary: "Borrows a block of free memory (1), or gives it back (0). The address is 0 if it cannot be had",
      in: { claim: "bool", length: "uint" },
      out: { length: [1, "uint"], address: "address" },
      run({ r, state: { kernel } }) {
        const [claims, length] = r;
        if (!claims) {
          if (claimed) kernel.addressSpace.removeArea(claimed);
          claimed = undefined;
          return;
        }
        if (claimed) return { length: 0, address: 0 };
        if (length > FREE_MEMORY_SIZE) return { length: FREE_MEMORY_SIZE, address: 0 };
        claimed = createFreeMemory(kernel.addressSpace);
        return { length: claimed.size, address: claimed.base };
      },
    },
    ReadSysInfo: {
      number: 50,
      summary: "Reads something about the desktop",
      in: { reason: "uint" },
      ...byReason(SYSTEM_INFORMATION, () => badParameter()),
    },
  };
}

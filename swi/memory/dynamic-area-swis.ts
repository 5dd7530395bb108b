import { badReason } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { ReasonTable, SwiDefinition } from "../../kernel/module.ts";
import { Service } from "../../kernel/numbers/services.ts";
import { byReason } from "../../kernel/reasons.ts";
import { AreaNumber, type DynamicAreas } from "./dynamic-areas.ts";
import { heapAreaReasons } from "./heap-areas.ts";

/** In a register: "you choose", or "there are no more". */
const NONE = 0xffffffff;
/** Added to the number of a system area, it asks OS_ReadDynamicArea for the maximum size too. */
const WITH_MAXIMUM = 0x80;
const NAME_SIZE = 32;

const given = (value: number): number | undefined => (value === NONE ? undefined : value);

export function dynamicAreaSwis(
  { memory, workspace, processor, modules }: Pick<Kernel, "memory" | "workspace" | "processor" | "modules">,
  areas: DynamicAreas,
): Record<string, SwiDefinition<undefined>> {
  const nameBuffer = workspace.reserve(NAME_SIZE);

  const reasons: ReasonTable = {
    0: {
      summary: "Create an area",
      run({ r }) {
        const number = areas.create({
          number: given(r[1]),
          size: r[2],
          base: given(r[3]),
          flags: r[4],
          maxSize: given(r[5]),
          handler: r[6] === 0 ? undefined : processor.routine(r[6], r[7]),
          name: r[8] === 0 ? "" : memory.readString(r[8]).slice(0, NAME_SIZE - 1),
        });
        r[1] = number;
        r[3] = areas.get(number).base;
        r[5] = areas.get(number).maxSize;
        modules.announce(0, Service.DynamicAreaCreated, number);
      },
    },
    1: {
      summary: "Remove an area",
      run({ r }) {
        areas.remove(r[1], () => modules.announce(0, Service.DynamicAreaRemoved, r[1]));
      },
    },
    2: {
      summary: "Describe an area",
      run({ r }) {
        const { size, base, flags = 0, maxSize, handler, name } = areas.get(r[1] | 0);
        memory.writeString(nameBuffer, name);
        r.set([size, base, flags, maxSize, handler?.address ?? 0, handler?.r12 ?? 0, nameBuffer], 2);
      },
    },
    3: {
      summary: "Enumerate the areas",
      run({ r }) {
        r[1] = areas.after(r[1] === NONE ? AreaNumber.Application : r[1]) ?? NONE;
      },
    },
    4: {
      summary: "Renumber an area",
      run({ r }) {
        areas.renumber(r[1], r[2]);
        modules.announce(0, Service.DynamicAreaRenumbered, r[1], r[2]);
      },
    },
    ...heapAreaReasons(memory, areas),
  };

  return {
    ChangeDynamicArea: {
      number: 0x2a,
      summary: "Grows or shrinks an area",
      in: { area: "uint", change: "int" },
      out: { moved: [1, "uint"] },
      unsupported:
        "Resizing the system heap, the RAM disc or the free pool. Application space never gives up memory to an area, so Service_Memory is never issued",
      run({ r }) {
        const [number, change] = r;
        r[1] = 0;
        const area = areas.get(number);
        const before = area.size;
        try {
          areas.changeSize(number, change | 0);
        } finally {
          r[1] = Math.abs(area.size - before);
        }
        modules.announce(0, Service.MemoryMoved);
      },
    },
    ReadRAMFsLimits: {
      number: 0x4a,
      summary: "Reads where the RAM disc lies; it takes no guest memory, so the range is empty",
      out: { start: "address", end: "address" },
      run() {
        const { base, size } = areas.get(AreaNumber.RamDisc);
        return { start: base, end: base + size };
      },
    },
    ReadDynamicArea: {
      number: 0x5c,
      summary: "Reads an area's base and size",
      in: { area: "int" },
      out: { base: "address", size: "uint", maxSize: "uint" },
      run({ r }) {
        const number = r[0] | 0;
        const isSystemArea = number >= 0 && number < 2 * WITH_MAXIMUM;
        const { base, size, maxSize } = areas.get(isSystemArea ? number & ~WITH_MAXIMUM : number);
        return isSystemArea && !(number & WITH_MAXIMUM) ? { base, size } : { base, size, maxSize };
      },
    },
    DynamicArea: {
      number: 0x66,
      summary: "Creates, removes and describes areas",
      in: { reason: "uint", area: "int" },
      ...byReason(reasons, badReason),
    },
  };
}

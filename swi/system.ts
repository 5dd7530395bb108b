import { CPU_MODELS, type CpuModel } from "../arm/models.ts";
import { MachineStop } from "../kernel/control-transfer.ts";
import { OsError } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { Address, PAGE_SIZE } from "../kernel/memory-map.ts";
import { defineModule, type ModuleDefinition, type ReasonTable, type SwiDefinition } from "../kernel/module.ts";
import { OsByte } from "../kernel/numbers/os-byte.ts";
import { Service } from "../kernel/numbers/services.ts";
import { Swi } from "../kernel/numbers/swis.ts";
import type { Os } from "../kernel/os.ts";
import { byReason } from "../kernel/reasons.ts";
import { Frame } from "../vectors/frame.ts";
import { VECTOR_COUNT } from "../vectors/numbers.ts";
import type { Bits } from "../vectors/routine.ts";
import { autoValue, type CmosField, fieldIn, SETTINGS } from "./configuration/cmos.ts";
import { KERNEL_TITLE } from "./modules/listing.ts";
import { RISC_OS_VERSION } from "./version.ts";

type Parts = Pick<
  Kernel,
  "ram" | "memory" | "addressSpace" | "processor" | "modules" | "swis" | "workspace" | "options"
>;

const NAME = "swibox";
const END_OF_LIST = 0xffffffff;

/** The bits of OS_PlatformFeatures 0 that can be true here. */
const enum Feature {
  MustAnnounceCode = 1 << 0,
  StoresPcPlus8 = 1 << 3,
  AbortsRestoreBase = 1 << 4,
  Runs32Bit = 1 << 6,
  LongMultiplies = 1 << 8,
}

/** Code need not be announced here, but a program should take the path that it would on a StrongARM. */
function codeFeatures({ architecture }: CpuModel, bits: Bits): number {
  const common = bits === 26 ? 0 : Feature.Runs32Bit;
  if (architecture < 4) return common;
  const wide = bits === 26 ? 0 : Feature.StoresPcPlus8 | Feature.LongMultiplies;
  return common | wide | Feature.MustAnnounceCode | Feature.AbortsRestoreBase;
}

/** Auto gives the setting with which the machine starts. */
function configuredDisplay(os: Os): number[] {
  const read = (setting: CmosField): number =>
    fieldIn(os.swi("OS_Byte", OsByte.ReadCmos, setting.location)[2], setting);
  const resolve = (setting: CmosField, flag: CmosField): number =>
    read(flag) === autoValue(flag) ? setting.initial : read(setting);
  const { mode, autoMode, monitorType, sync, autoSync } = SETTINGS;
  return [resolve(mode, autoMode), resolve(monitorType, monitorType), resolve(sync, autoSync)];
}

const unknownSysInfo = (): OsError => new OsError(0x1ec, "Unknown OS_ReadSysInfo call");

/** What the system is, and the calls that belong to no other family. */
export function systemModule(parts: Parts): ModuleDefinition {
  const { ram, memory, addressSpace, processor, modules, swis } = parts;
  const nameBuffer = parts.workspace.reserve(NAME.length + 1);

  /** The items of OS_ReadSysInfo 6 that mean something here. Any other reads as zero, as the call defines. */
  const kernelValues: Record<number, number> = {
    1: ram.size / PAGE_SIZE - 1,
    11: Address.Level1Table,
    12: Address.Level2Tables,
    15: Address.UndefinedStackTop,
    16: Address.SvcStackTop,
    17: Address.SystemWorkspace,
    24: VECTOR_COUNT,
    25: Address.IrqStackTop,
  };

  const systemInformation: ReasonTable = {
    0: { summary: "Read the configured size of screen memory", run: ({ r }) => r.set([addressSpace.screenSize]) },
    1: {
      summary: "Read the configured mode, monitor type and sync",
      run: ({ r, os }) => r.set(configuredDisplay(os)),
    },
    2: {
      summary: "Read the chips present and the machine's ID, which are all zero",
      run: ({ r }) => void r.fill(0, 0, 5),
    },
    3: { summary: "Read the I/O chip's features, of which there are none", run: ({ r }) => void r.fill(0, 0, 5) },
    4: { summary: "Read the Ethernet address, which is zero as there is none", run: ({ r }) => void r.fill(0, 0, 2) },
    5: { summary: "Read the raw machine ID, which is zero as there is none", run: ({ r }) => void r.fill(0, 0, 2) },
    6: {
      summary: "Read kernel values",
      run({ r }) {
        if (r[1] === 0) r[2] = kernelValues[r[2]] ?? 0;
        else {
          for (let offset = 0; memory.readWord(r[1] + offset) !== END_OF_LIST; offset += 4) {
            memory.writeWord(r[2] + offset, kernelValues[memory.readWord(r[1] + offset)] ?? 0);
          }
        }
      },
    },
    8: { summary: "Read the platform's class, which is unspecified", run: ({ r }) => void r.fill(0, 0, 3) },
    9: {
      summary: "Read the system's name (R1 = 0); the other items are absent",
      run({ r }) {
        memory.writeString(nameBuffer, NAME);
        r[0] = r[1] === 0 ? nameBuffer : 0;
      },
    },
  };

  /** A SWI instruction never gets here, as the dispatcher looks through it. TypeScript's calls do. */
  const indirectCall = (number: number, register: number): SwiDefinition<undefined> => ({
    number,
    summary: `Calls the SWI whose number is in R${register}`,
    in: { swi: [register, "hex"] },
    run({ r, flags }) {
      const frame = Frame.of(...r);
      swis.call(r[register], frame);
      r.set(frame.r);
      Object.assign(flags, frame.flags);
    },
  });

  return defineModule({
    title: KERNEL_TITLE,
    version: RISC_OS_VERSION,
    help: "The kernel.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: {
      ReadSysInfo: {
        number: 0x58,
        summary: "Reads facts about the machine",
        in: { reason: "uint" },
        ...byReason(systemInformation, unknownSysInfo),
      },
      Reset: {
        number: 0x6a,
        summary: "Starts the machine afresh; under run and exec, ends the run",
        run() {
          modules.announce(0, Service.PreReset);
          throw new MachineStop("reset");
        },
      },
      PlatformFeatures: {
        number: 0x6d,
        summary: "Reads what code must allow for on this processor",
        in: { reason: "uint" },
        out: { features: "hex" },
        ...byReason(
          {
            0: {
              summary: "Read the code features",
              run: ({ r }) => r.set([codeFeatures(CPU_MODELS[parts.options.model], processor.bits), 0]),
            },
          },
          () => new OsError(0x1f0, "Unknown OS_PlatformFeatures reason code"),
        ),
      },
      CallASWI: indirectCall(Swi.OS_CallASWI, 10),
      CallASWIR12: indirectCall(Swi.OS_CallASWIR12, 12),
    },
  });
}

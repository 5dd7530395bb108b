import { basicResources, createBasic } from "../apps/basic/index.ts";
import { createDebugger } from "../apps/debugger/index.ts";
import { listDemos } from "../apps/demos/catalogue.ts";
import { createDesktop } from "../apps/desktop/index.ts";
import { createSupervisor, type Supervisor } from "../apps/supervisor/index.ts";
import { FileSystems } from "../fs/file-systems.ts";
import type { Display } from "../kernel/display.ts";
import { notEnoughMemory } from "../kernel/errors.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { Address, MAX_SCREEN_SIZE } from "../kernel/memory-map.ts";
import type { ModuleDefinition } from "../kernel/module.ts";
import { cLibraryModule } from "../swi/c-library/index.ts";
import { claimedSwisModule } from "../swi/claimed-swis.ts";
import { createColourTrans } from "../swi/colour-trans/index.ts";
import { createCommands } from "../swi/commands/index.ts";
import { createConsole } from "../swi/console/index.ts";
import { createConversions } from "../swi/conversions/index.ts";
import { environmentModule } from "../swi/environment.ts";
import { eventModule } from "../swi/events.ts";
import { createFiles } from "../swi/files/index.ts";
import { romMessages } from "../swi/files/rom-messages.ts";
import { floatingPointModule } from "../swi/floating-point.ts";
import { createFonts } from "../swi/fonts/index.ts";
import { heapModule } from "../swi/heap.ts";
import { imageModules } from "../swi/images/index.ts";
import { createInternational } from "../swi/international/index.ts";
import { AreaNumber, type DynamicArea, DynamicAreas } from "../swi/memory/dynamic-areas.ts";
import { memoryModule } from "../swi/memory/index.ts";
import { modulesModule } from "../swi/modules/index.ts";
import { createPrograms, type Programs } from "../swi/programs/index.ts";
import { createSprites } from "../swi/sprites/index.ts";
import { systemModule } from "../swi/system.ts";
import { createVdu, type VduFamily } from "../swi/vdu/index.ts";
import { vectorModule } from "../swi/vectors.ts";
import { createWimp } from "../swi/wimp/index.ts";
import { zipperModule } from "../swi/zipper/index.ts";
import type { MachineOptions } from "./machine-options.ts";
import { demosFolder, packagePath } from "./package-paths.ts";
import { sourceNames } from "./source-names.ts";

/** The parts of the operating system that the host deals with directly. */
export interface System {
  readonly files: FileSystems;
  readonly video: VduFamily;
  readonly programs: Programs;
  readonly supervisor: Supervisor;
}

/** Builds every family of SWIs on the kernel, and installs their modules. */
export function assembleSystem(kernel: Kernel, options: MachineOptions, display: Display): System {
  const files = new FileSystems({
    hostDirectory: options.directory,
    readOnly: options.readOnly,
    hostCapacity: options.hostCapacity,
    ramDiscSize: options.ramDiscSize,
    resources: () => ({ ...demoResources(), ...basicResources(), ...romMessages() }),
  });
  // The mount may hold swibox itself, parts of which are loaded only when they are first wanted.
  files.protect([packagePath("bin"), packagePath("dist")]);
  const onPage = display.kind === "terminal" && display.page;
  const names = sourceNames(files, !onPage);
  const commands = createCommands(kernel, names.displayName);
  const video = createVdu(kernel, display);
  const console = createConsole(kernel, video.vdu, names.displayName);
  const programs = createPrograms(kernel, names);
  const sprites = createSprites(video.system);
  const areas = new DynamicAreas(kernel);
  areas.add(AreaNumber.Screen, screenArea(video));
  areas.add(AreaNumber.Sprites, sprites.area);
  const debugging = createDebugger(kernel, { programs, prompts: console.prompts }, options);
  const supervisor = createSupervisor(kernel, {
    commands,
    prompts: console.prompts,
    demos: () => listDemos(demosFolder()),
  });

  // The order is that in which abbreviated commands are sought, and the reverse of that in which modules stop.
  const essential: ModuleDefinition[] = [
    systemModule(kernel),
    ...commands.modules,
    environmentModule(kernel),
    vectorModule(kernel),
    eventModule(kernel),
    ...console.modules,
    ...video.modules,
    ...createConversions(kernel).modules,
    memoryModule(kernel, areas),
    heapModule(kernel.memory),
    ...createFiles(kernel, files, programs.launch).modules,
    modulesModule(kernel),
    claimedSwisModule(kernel),
    programs.module,
    ...sprites.modules,
    ...createColourTrans(video.system).modules,
    ...createFonts(video.system).modules,
    ...createWimp(kernel, video, options).modules,
  ];
  const replaceable: ModuleDefinition[] = [
    ...commands.replaceableModules,
    ...createInternational().modules,
    ...console.soundModules,
    floatingPointModule(kernel.cpu),
    cLibraryModule(kernel),
    zipperModule(kernel),
    ...imageModules(kernel),
    ...createBasic(kernel, names.displayName, debugging.onAssembled).modules,
    ...createDesktop(kernel, commands, display).modules,
    ...supervisor.modules,
    debugging.module,
  ];
  for (const module of essential) kernel.install(module, "kernel");
  for (const module of replaceable) kernel.install(module, "built-in");
  return { files, video, programs, supervisor };
}

function demoResources(): Record<string, Uint8Array> {
  const demos = listDemos(demosFolder());
  return Object.fromEntries(
    demos.map(({ fileName, source }) => [`Demos/${fileName}`, new TextEncoder().encode(source)]),
  );
}

function screenArea({ memory }: VduFamily): DynamicArea {
  return {
    name: "Screen memory",
    maxSize: MAX_SCREEN_SIZE,
    get base() {
      return Address.ScreenEnd - memory.size;
    },
    get size() {
      return memory.size;
    },
    resize(size) {
      if (size < memory.inUse) throw notEnoughMemory();
      memory.setSize(size);
    },
  };
}

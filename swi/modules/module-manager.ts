import { ObjectType } from "../../fs/file-info.ts";
import { HostModule } from "../../kernel/host-module.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { PAGE_SIZE } from "../../kernel/memory-map.ts";
import { type LoadedModule, moduleNotFound } from "../../kernel/module-list.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import { wholePages } from "../../kernel/page-pool.ts";
import { announceApplication } from "../programs/application.ts";
import { instanceNotFound, notAModule, tooMany } from "./errors.ts";
import { BASE_INSTANCE, freeIfBlock, GuestModule, type Instance, type Placing } from "./guest-module.ts";
import { type ModuleHeader, readHeader, SIZE_WORD } from "./header.ts";
import { listedModules } from "./listing.ts";
import { RomHeaders } from "./rom-headers.ts";
import { unsqueezed } from "./squeezed.ts";

const MOST_LOADED = 256;
const NEEDS_TYPE = "A module has type &FFA: use *SetType, or add ,ffa to its name on the host.";

/** As OS_Module 19 gives it. */
export enum RomStatus {
  Unplugged = -1,
  Dormant,
  Active,
}

/** Loads, kills and finds modules, whether they are guest code or TypeScript. */
export class ModuleManager {
  /** Modules in TypeScript that have been killed. Like those in a ROM, they can be started again. */
  private readonly dormant = new Map<string, HostModule<unknown>>();
  /** The titles, in lower case, of those that *Unplug has marked. */
  private readonly unplugged = new Set<string>();
  private readonly romHeaders: RomHeaders;

  constructor(private readonly kernel: Kernel) {
    this.romHeaders = new RomHeaders(kernel.rom);
  }

  get listed(): LoadedModule[] {
    return listedModules(this.kernel.modules);
  }

  /** The modules written in TypeScript, which stand where RISC OS has those of its ROM. */
  get inRom(): { module: LoadedModule; status: RomStatus }[] {
    const running = this.listed.filter(({ origin }) => origin !== "guest");
    return [
      ...running.map((module) => ({ module, status: RomStatus.Active })),
      ...[...this.dormant].map(([title, module]) => ({
        module,
        status: this.unplugged.has(title) ? RomStatus.Unplugged : RomStatus.Dormant,
      })),
    ];
  }

  /** By title, or by an abbreviation that ends with a dot. */
  lookUp(title: string): LoadedModule | undefined {
    const wanted = title.toLowerCase();
    if (!/.\.$/.test(wanted)) return this.listed.findLast((module) => module.title.toLowerCase() === wanted);
    return this.listed.find((module) => module.title.toLowerCase().startsWith(wanted.slice(0, -1)));
  }

  find(title: string): LoadedModule {
    const module = this.lookUp(title);
    if (!module) throw moduleNotFound(title);
    return module;
  }

  /** Takes "Title" or "Title%Postfix". Without a postfix, the instance is the preferred one. */
  findInstance(name: string): { module: LoadedModule; instance?: Instance } {
    const [title, postfix] = name.split("%");
    const module = this.find(title);
    const instances = module instanceof GuestModule ? module.instances : [];
    const named = (candidate: string): boolean =>
      postfix === undefined || candidate.toLowerCase() === postfix.toLowerCase();
    const instance = instances.find((candidate) => named(candidate.postfix));
    if (!instance && (instances.length > 0 || !named(BASE_INSTANCE))) throw instanceNotFound();
    return { module, instance };
  }

  loadFile(name: string, initString: string): GuestModule {
    const { os } = this.kernel;
    const { 0: objectType, 6: fileType } = os.swi("OS_File", OsFile.ReadTypeNoPath, name);
    if (objectType === ObjectType.File && fileType !== FileType.Module) throw notAModule(NEEDS_TYPE);
    return this.loadImage(os.files.read(name), initString);
  }

  /** Copies a module into the RMA and starts it, in place of any other with its title. */
  loadImage(stored: Uint8Array, initString: string): GuestModule {
    const { memory } = this.kernel;
    const image = unsqueezed(stored);
    const header = readHeader(image);
    const placing = this.findRoom(header, image.length + header.zeroedSize);
    memory.fill(placing.base, placing.size, 0);
    memory.writeBytes(placing.base, image);
    return this.start(header, placing, initString);
  }

  /** Starts a module where it lies. */
  insert(base: number): void {
    const { memory } = this.kernel;
    const size = memory.readWord(base - SIZE_WORD) - SIZE_WORD;
    if (!(size > 0 && memory.isAccessible(base, size))) throw notAModule();
    this.start(readHeader(memory.readBytes(base, size)), { base, size, block: base }, "");
  }

  kill(name: string): void {
    const { module, instance } = this.findInstance(name);
    if (module instanceof GuestModule && instance && module.instances.length > 1) module.removeInstance(instance);
    else this.remove(module);
  }

  reinitialise(name: string, initString: string): void {
    const { kernel } = this;
    const sleeper = kernel.modules.find(name) ? undefined : this.dormant.get(name.toLowerCase());
    const { module, instance } = sleeper ? { module: sleeper, instance: undefined } : this.findInstance(name);
    if (module instanceof GuestModule && instance) {
      module.removeInstance(instance);
      this.addInstance(module, instance.postfix, initString);
    } else if (module instanceof HostModule) {
      if (!sleeper) this.remove(module);
      kernel.install(module.definition, module.origin);
      this.dormant.delete(module.title.toLowerCase());
      this.plugIn(module);
    }
  }

  addInstance(module: GuestModule, postfix: string, initString: string): void {
    try {
      module.addInstance(postfix, initString);
    } finally {
      if (module.instances.length === 0) this.discard(module);
    }
  }

  /** Runs a module as the application. For one in TypeScript, the way in is the command that has its title. */
  enter(module: LoadedModule, parameters: string): void {
    if (!(module instanceof GuestModule)) {
      module.commands.find(({ name }) => name.toLowerCase() === module.title.toLowerCase())?.run?.(parameters, 0);
    } else if (module.header.start !== 0) {
      announceApplication(this.kernel, `${module.title} ${parameters}`, module.base);
      module.enter();
    }
  }

  /** Where a module's header is. */
  baseOf(module: LoadedModule): number {
    return module instanceof GuestModule ? module.base : this.romHeaders.addressOf(module);
  }

  /** Kills one of the modules in ROM, if it is running, and marks it. */
  unplug(module: LoadedModule): void {
    if (this.listed.includes(module)) this.remove(module);
    this.unplugged.add(module.title.toLowerCase());
  }

  plugIn(module: LoadedModule): void {
    this.unplugged.delete(module.title.toLowerCase());
  }

  remove(module: LoadedModule): void {
    this.kernel.modules.kill(module);
    if (module instanceof GuestModule) this.discard(module);
    else if (module instanceof HostModule) this.dormant.set(module.title.toLowerCase(), module);
  }

  private findRoom({ bits }: ModuleHeader, size: number): Placing {
    const { rma, memory } = this.kernel;
    const block = rma.allocate(bits === 64 ? size + PAGE_SIZE : size);
    if (bits !== 64) return { base: block, size, block };
    // 64-bit code finds its data with ADRP, and is linked for an address that ends in &004.
    const base = wholePages(block - SIZE_WORD) + SIZE_WORD;
    if (base !== block) memory.writeWord(base - SIZE_WORD, size + SIZE_WORD);
    return { base, size, block };
  }

  private start(header: ModuleHeader, placing: Placing, initString: string): GuestModule {
    const { modules } = this.kernel;
    const module = new GuestModule(this.kernel, header, placing);
    try {
      const old = modules.find(module.title);
      if (old && old.origin !== "kernel") this.remove(old);
      const loaded = modules.all.filter(({ origin }) => origin === "guest");
      if (loaded.length >= MOST_LOADED) throw tooMany("modules loaded", MOST_LOADED);
      module.addInstance(BASE_INSTANCE, initString);
    } catch (error) {
      this.discard(module);
      throw error;
    }
    modules.add(module);
    return module;
  }

  private discard(module: GuestModule): void {
    const { kernel } = this;
    kernel.modules.remove(module);
    kernel.suspendRoutines(module.base, module.base + module.size);
    // A module that was started where it lay need not be in the RMA.
    freeIfBlock(kernel.rma, module.block);
  }
}

import { resolve } from "node:path";
import type { FileSystems } from "../../fs/file-systems.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { ModuleDefinition } from "../../kernel/module.ts";
import type { LoadedModule } from "../../kernel/module-list.ts";
import type { ExtensionFilesMessage, NoticeMessage, ReloadMessage } from "../messages.ts";
import { checkDefinition } from "./check-definition.ts";
import { checkClashes, hiddenCommands } from "./clashes.ts";
import { fileOf } from "./definition-source.ts";
import { hasAsyncHandler } from "./definition-tree.ts";
import { ExtensionError } from "./extension-error.ts";
import { readSource, usesEventLoop } from "./extension-source.ts";
import { type ImportedExtension, importExtension } from "./import-extension.ts";
import { RemoteExtension } from "./remote-extension.ts";

type Opened = ImportedExtension & { close?(): void };

/** The extensions that the user named: loading them, and loading them again when they change. */
export class Extensions {
  private readonly loaded = new Map<string, Opened>();

  constructor(
    private readonly kernel: Kernel,
    private readonly files: FileSystems,
    private readonly mounted: string | undefined,
  ) {
    // The message may come in the middle of anything, even of the module's own code.
    kernel.link.on<ReloadMessage>("reload", ({ path }) => kernel.os.addCallback(() => this.reload(path)));
  }

  load(given: string): void {
    const path = resolve(given);
    if (this.loaded.has(path)) return;
    const opened = this.open(path);
    try {
      this.install(path, opened.definition);
    } catch (error) {
      opened.close?.();
      throw error;
    }
    this.remember(path, opened);
  }

  /** For a test, which may hand over a definition rather than a file. */
  add(definition: ModuleDefinition): void {
    const source = String(definition?.title);
    checkDefinition(source, definition);
    if (!hasAsyncHandler(definition)) {
      this.install(source, definition);
      return;
    }
    const file = fileOf(definition);
    const remedy = "Make it the default export of a file.";
    if (!file) throw new ExtensionError(source, `It has an async handler, so it needs a thread of its own. ${remedy}`);
    this.load(file);
  }

  close(): void {
    for (const opened of this.loaded.values()) opened.close?.();
  }

  /** The source is looked at first so that, as a rule, it is run only on the thread where it will stay. */
  private open(path: string): Opened {
    if (!usesEventLoop(readSource(path))) {
      const local = importExtension(path, this.mounted);
      if (!hasAsyncHandler(local.definition)) return local;
    }
    return new RemoteExtension(this.kernel, path, this.mounted);
  }

  private install(source: string, definition: ModuleDefinition): void {
    const { modules, link } = this.kernel;
    const namesake = modules.find(definition.title);
    const replaced = namesake?.origin === "built-in" ? namesake : undefined;
    const others = modules.all.filter((module) => module !== replaced);
    checkClashes(source, definition, others);
    for (const warning of hiddenCommands(definition, others)) link.port.log(`${source}: ${warning}`);
    if (replaced) modules.kill(replaced);
    try {
      this.kernel.install(definition, "extension");
    } catch (error) {
      throw error instanceof OsError ? new ExtensionError(source, `Its init failed. ${error.message}`) : error;
    }
  }

  private remember(path: string, opened: Opened): void {
    this.loaded.set(path, opened);
    this.files.protect(opened.files);
    this.kernel.link.send<ExtensionFilesMessage>({ type: "extension-files", path, files: opened.files });
  }

  private running({ definition }: Opened): LoadedModule | undefined {
    return this.kernel.modules.all.find(({ origin, title }) => origin === "extension" && title === definition.title);
  }

  private reload(path: string): void {
    const { modules, link } = this.kernel;
    const old = this.loaded.get(path);
    if (!old) return;
    const notify = (text: string, failed: boolean): void => {
      link.port.log(text);
      link.send<NoticeMessage>({ type: "notice", text, failed });
    };
    let fresh: Opened | undefined;
    try {
      fresh = this.open(path);
      const running = this.running(old);
      const others = modules.all.filter((module) => module !== running && module.origin !== "built-in");
      checkClashes(path, fresh.definition, others);
      // The old one finishes first, so that the new one finds whatever it saves.
      if (running) modules.kill(running);
      this.install(path, fresh.definition);
    } catch (error) {
      if (!(error instanceof ExtensionError || error instanceof OsError)) throw error;
      fresh?.close?.();
      if (!this.running(old)) this.kernel.install(old.definition, "extension");
      notify(`${error.message}\nThe previous version of ${old.definition.title} is still running.`, true);
      return;
    }
    old.close?.();
    this.remember(path, fresh);
    notify(`Reloaded ${fresh.definition.title}.`, false);
  }
}

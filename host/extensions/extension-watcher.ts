import { type FSWatcher, watch } from "node:fs";
import { dirname, join } from "node:path";
import { isInAPackage } from "../host-paths.ts";

/** An editor may save a file in several steps. */
const SETTLE_MILLISECONDS = 80;

/** Watches the files of each extension. Folders are watched, since many editors save by replacing the file. */
export class ExtensionWatcher {
  private readonly watchers = new Map<string, FSWatcher[]>();
  private readonly timers = new Map<string, NodeJS.Timeout>();

  constructor(private readonly changed: (path: string) => void) {}

  watch(path: string, files: readonly string[]): void {
    const own = files.filter((file) => file === path || !isInAPackage(file));
    const onChange = (folder: string, leaf: string | null): void => {
      if (leaf !== null && !own.includes(join(folder, leaf))) return;
      clearTimeout(this.timers.get(path));
      this.timers.set(
        path,
        setTimeout(() => this.changed(path), SETTLE_MILLISECONDS),
      );
    };
    for (const watcher of this.watchers.get(path) ?? []) watcher.close();
    const watchers = [...new Set(own.map(dirname))].flatMap((folder) => {
      const giveUp = (error: Error): void => console.error(`Cannot watch ${folder} for changes: ${error.message}`);
      try {
        return [watch(folder, { persistent: false }, (_, leaf) => onChange(folder, leaf)).on("error", giveUp)];
      } catch (error) {
        giveUp(error as Error);
        return [];
      }
    });
    this.watchers.set(path, watchers);
  }

  close(): void {
    for (const watcher of [...this.watchers.values()].flat()) watcher.close();
    for (const timer of this.timers.values()) clearTimeout(timer);
    this.watchers.clear();
  }
}

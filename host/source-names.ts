import { realpathSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { toUnicode } from "../arm/text/latin1.ts";
import type { FileSystems } from "../fs/file-systems.ts";
import type { SourceNames } from "../swi/programs/assembly-source.ts";
import { isWithin } from "./host-paths.ts";

const OUTSIDE_THE_MOUNT = /^HostFile:/;

/** Names sources as the user knows them: by host path, when the user is at the host's own command line. */
export function sourceNames(systems: FileSystems, showHostPaths: boolean): SourceNames {
  return {
    displayName(name) {
      const path = showHostPaths ? systems.hostPathOf(name) : undefined;
      if (path === undefined) return toUnicode(name);
      return isWithin(process.cwd(), path) ? relative(process.cwd(), path) : path;
    },

    // A source that the user named may GET what is in its own folder and below, except hidden files.
    neighbour(source, steps) {
      const path = OUTSIDE_THE_MOUNT.test(source) ? systems.hostPathOf(source) : undefined;
      if (path === undefined) return undefined;
      try {
        const folder = realpathSync(dirname(path));
        const target = realpathSync(join(folder, ...steps));
        const inside = isWithin(folder, target) && !target.slice(folder.length).includes(`${sep}.`);
        return inside && statSync(target).isFile() ? systems.exposeHostFile(target) : undefined;
      } catch {
        return undefined;
      }
    },
  };
}

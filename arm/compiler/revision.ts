/**
 * When to compile a region again, and with what more. As in renting or buying, a region is put up with until it has
 * lost as much time as a better one would cost to make, so that compiling never takes much more time than it saves.
 */
import type { CodeCache } from "./code-cache.ts";
import type { Exit } from "./graph.ts";
import { LARGEST_REGION, type Region } from "./region.ts";

/** A module costs this many instructions' worth to make, however small it is. */
const MODULE_COST = 20;
const MOST_TARGETS = 64;
/** Each revision of a root must save this many times as much as the last, which failed to cure it. */
const RELUCTANCE = 1.5;
/** What is kept of a region's waste when it is reviewed, so that the next review is not at the very next sample. */
const WASTE_KEPT = 0.75;

/** Notes time lost at a jump out of a region. */
export function noteLeak(region: Region, exit: Exit, target: number, passes: number): void {
  const leak = region.leaks.get(exit) ?? { waste: 0, targets: new Set() };
  region.leaks.set(exit, leak);
  if (leak.targets.size < MOST_TARGETS) leak.targets.add(target);
  leak.waste += passes;
  region.waste += passes;
}

/** The links of a better region, if one is due. `price` is that of compiling one instruction. */
export function planRevision(region: Region, cache: CodeCache, price: number): Set<number> | undefined {
  // A large region costs more for each instruction: the largest, three times as much.
  const cost = (size: number): number =>
    size * price * (1 + (2 * size) / LARGEST_REGION) * RELUCTANCE ** region.revision;
  if (region.waste < cost(MODULE_COST + region.size)) return undefined;
  region.waste *= WASTE_KEPT;
  const links = new Set(region.links);
  let { size, windowWaste: saving } = region;
  // The worst leaks come first. Each is closed if the regions that it leads to fit in, and are worth copying.
  for (const [exit, { waste, targets }] of [...region.leaks].sort(([, a], [, b]) => b.waste - a.waste)) {
    const owners = [...targets].flatMap((target) => cache.find(region.variant, target) ?? []);
    const growth = [...new Set(owners)].reduce((sum, owner) => sum + (owner === region ? 0 : owner.size), 0);
    if (size + growth > LARGEST_REGION || waste < (growth * price) / 2) continue;
    links.add(exit.address);
    for (const owner of owners) for (const link of owner.links) links.add(link);
    size += growth;
    saving += waste;
  }
  return saving >= cost(MODULE_COST + size) ? links : undefined;
}

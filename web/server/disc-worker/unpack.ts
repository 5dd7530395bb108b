import { toUnicode } from "../../../arm/text/latin1.ts";
import type { Disc } from "../../../fs/disc.ts";
import type { Addresses } from "../../../fs/file-info.ts";
import { addressesOf, guestName, isLegalHostLeaf, splitHostLeaf } from "../../../fs/host-names.ts";
import { footprint } from "../../../fs/quota.ts";
import { DEEPEST_PATH, type Path } from "../../../fs/volume.ts";
import { foldCase } from "../../../fs/wildcards.ts";
import { OsError } from "../../../kernel/errors.ts";
import type { UploadResult } from "../../api.ts";
import { formatSize, LIMITS } from "../../limits.ts";
import { Refusal, Status } from "../refusal.ts";
import { checkReplaceable, find, findFolder, formatPath, isFolder } from "./contents.ts";
import { givingWay } from "./giving-way.ts";
import { sourceProblem } from "./sources.ts";
import { checkZipLimits, readZip, type ZipEntry } from "./zip.ts";

/** A folder to make, or a file to save. */
interface Step {
  path: Path;
  file?: { entry: ZipEntry; addresses: Addresses };
}

/** What macOS adds to a zip, and nobody asked for. */
const CLUTTER = ["__MACOSX", ".DS_Store"];
/** How many files a message names. */
const MOST_NAMED = 3;
const LONGEST_QUOTED_NAME = 200;
/** What an absolute path has before its first slash. */
const ROOT = /^([a-z]:)?$/i;

/** Checks the whole zip before it stores any of it, so that a refusal leaves the disc as it was. */
export async function unpack(disc: Disc, folder: Path, zip: Buffer, replace: boolean): Promise<UploadResult> {
  const steps = plan(findFolder(disc, folder).path, readZip(zip));
  await checkRoom(disc, steps, replace);
  // Reading an entry checks it. Each is read again to be stored, so that only one is in memory at a time.
  for await (const { file } of givingWay(steps)) await file?.entry.read();

  return store(disc, steps);
}

/** The disc may still turn a file down, as it does one that could pass for an extension. The others are stored. */
async function store(disc: Disc, steps: Step[]): Promise<UploadResult> {
  const stored: string[] = [];
  const failures: string[] = [];
  const problems: string[] = [];
  for await (const { path, file } of givingWay(steps)) {
    try {
      if (!file) {
        if (!disc.entry(path)) disc.createDirectory(path);
        continue;
      }
      const bytes = await file.entry.read();
      disc.save(path, { ...file.addresses, length: bytes.length, chunks: [bytes] });
      stored.push(formatPath(path));
      const problem = sourceProblem(find(disc, path), bytes);
      if (problem) problems.push(problem);
    } catch (error) {
      if (!(error instanceof OsError)) throw error;
      failures.push(`${formatPath(path)} was not stored: ${toUnicode(error.message)}`);
    }
  }
  const warnings = [
    ...firstFew(failures, (count) => `Nor were ${count} more.`),
    ...firstFew(problems, (count) => `${count} more sources have such faults.`),
  ];
  return { stored, warnings };
}

function firstFew(items: string[], sayOfRest: (count: number) => string): string[] {
  // To say "1 more" would take as much room as to name it.
  if (items.length <= MOST_NAMED + 1) return items;
  return [...items.slice(0, MOST_NAMED), sayOfRest(items.length - MOST_NAMED)];
}

/** In order, with each folder before what it holds. */
function plan(folder: Path, entries: ZipEntry[]): Step[] {
  const steps = new Map<string, Step>();
  const add = (step: Step): void => {
    if (step.path.length > DEEPEST_PATH) {
      throw new Refusal(
        Status.Unprocessable,
        `A path on the disc may have ${DEEPEST_PATH} names, and this needs more.`,
      );
    }
    const key = foldCase(step.path.join("."));
    const earlier = steps.get(key);
    if (earlier && (earlier.file || step.file)) {
      throw new Refusal(Status.Unprocessable, `Two files would both be called ${formatPath(step.path)} in RISC OS.`);
    }
    if (!earlier) steps.set(key, step);
    // The folders that the names imply count too, though the zip need not list them.
    checkZipLimits(steps.size, 0);
  };

  for (const entry of entries) {
    const names = safeNames(entry);
    if (names.length === 0 || names.some((name) => CLUTTER.includes(name))) continue;
    let path = folder;
    for (const name of entry.isFolder ? names : names.slice(0, -1)) {
      path = [...path, guestName(name)];
      add({ path });
    }
    if (entry.isFolder) continue;
    const { stem, typing } = splitHostLeaf(names[names.length - 1]);
    const addresses = entry.addresses ?? addressesOf(typing, Date.now());
    add({ path: [...path, guestName(stem)], file: { entry, addresses } });
  }
  return [...steps.values()];
}

function safeNames({ path }: ZipEntry): string[] {
  const names = path.filter((name) => name !== ".");
  const refuse = (reason: string): Refusal =>
    new Refusal(
      Status.Unprocessable,
      `The name ${JSON.stringify(path.join("/").slice(0, LONGEST_QUOTED_NAME))} ${reason}.`,
    );
  if (names.length > LIMITS.folderDepth) throw refuse(`is more than ${LIMITS.folderDepth} folders deep`);
  if (names.includes("..") || ROOT.test(path[0])) throw refuse("leads outside the disc");
  if (!names.every((name) => isLegalHostLeaf(splitHostLeaf(name).stem))) throw refuse("cannot be used on this disc");
  return names;
}

async function checkRoom(disc: Disc, steps: Step[], replace: boolean): Promise<void> {
  const replaced: string[] = [];
  let needed = 0;
  for await (const { path, file } of givingWay(steps)) {
    const old = disc.entry(path);
    if (old && !file && isFolder(old)) continue;
    if (old && !file) throw new Refusal(Status.Conflict, `${formatPath(path)} is a file, and cannot be a directory.`);
    if (old) checkReplaceable(old);
    if (old) replaced.push(formatPath(old.path));
    needed += footprint(file?.entry.size ?? 0) - (old ? footprint(old.length) : 0);
  }
  const { free } = disc.space();
  if (needed > free) {
    throw new Refusal(Status.DiscFull, `Disc full: this needs ${formatSize(needed)}, and ${formatSize(free)} is free.`);
  }
  if (replaced.length === 0 || replace) return;
  const message = `The disc already has ${firstFew(replaced, (count) => `and ${count} more`).join(", ")}.`;
  throw new Refusal(Status.Conflict, message, { replaceable: true });
}

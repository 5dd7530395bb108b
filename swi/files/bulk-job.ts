// What *Copy, *Wipe and *Count share: questions, reports and the walk through directories.
import { tooManyLevels } from "../../fs/errors.ts";
import { fileTypeOf, ObjectType, stampOf } from "../../fs/file-info.ts";
import { canonicalName, contentsOf, type Found } from "../../fs/filing-system.ts";
import { DEEPEST_PATH } from "../../fs/volume.ts";
import { OsError } from "../../kernel/errors.ts";
import { Option } from "./bulk-options.ts";
import { readKey } from "./devices.ts";
import type { FileSwitch } from "./file-switch.ts";

/** Does the job for one object. Returns false if any of it was passed over, so that its directory must stay. */
type Action = (object: Found) => boolean;

/** As they are echoed. RISC OS shows only this one in lower case. */
const enum Answer {
  Yes = "y",
  No = "N",
  Quiet = "Q",
  Abandon = "A",
}

export class BulkJob {
  /** How many files have been dealt with, and their size. */
  files = 0;
  bytes = 0;
  private abandoned = false;
  private mask: number;
  private readonly earliest: number;
  private readonly latest: number;

  /** R3 is the action mask. R4 and R5, and R6 and R7, are the ends of the range of dates. */
  constructor(
    private readonly fileSwitch: FileSwitch,
    r: Uint32Array,
  ) {
    this.mask = r[3] & Option.Print ? r[3] : r[3] & ~(Option.Confirm | Option.Verbose);
    this.earliest = stampOf({ load: r[4], exec: r[5] });
    this.latest = stampOf({ load: r[6], exec: r[7] });
  }

  has(option: Option): boolean {
    return (this.mask & option) !== 0;
  }

  /** Does the whole job. As in RISC OS, the totals are given even if it ends with an error. */
  run(work: () => void, giveTotals: () => void): void {
    try {
      work();
    } catch (error) {
      if (error instanceof OsError) giveTotals();
      throw error;
    }
    giveTotals();
  }

  /** Acts on what a name stands for. Wildcards that match nothing are no error, if their directory exists. */
  eachMatch(name: string, act: Action): void {
    const { names } = this.fileSwitch;
    const objects = names.hasWildLeaf(name) ? names.matches(name) : undefined;
    if (objects) this.each(objects, act);
    // A directory that is named outright is entered even without the Recurse option.
    else act(this.fileSwitch.existing(name));
  }

  eachInside(directory: Found, act: Action): boolean {
    return this.each(contentsOf(directory), act);
  }

  /** Whether a file's date lets it take part. */
  inRange(file: Found): boolean {
    if (!this.has(Option.DateRange)) return true;
    return fileTypeOf(file.load) !== undefined && stampOf(file) >= this.earliest && stampOf(file) <= this.latest;
  }

  /** Asks whether to go ahead, if the Confirm option is on. */
  confirm(question: string): boolean {
    if (!this.has(Option.Confirm)) return true;
    const answer = this.ask(`${question} (Y/N/Quiet/Abandon) ? `, [Answer.Yes, Answer.Quiet, Answer.Abandon]);
    if (answer === Answer.Quiet) this.mask &= ~Option.Confirm;
    this.abandoned = answer === Answer.Abandon;
    return answer === Answer.Yes || answer === Answer.Quiet;
  }

  askYesOrNo(question: string): boolean {
    return this.ask(`${question} (Y/N) ? `, [Answer.Yes]) === Answer.Yes;
  }

  /** Prints a line, if an option is on. */
  report(line: () => string, option = Option.Verbose): void {
    if (this.has(option)) this.fileSwitch.os.print(`${line()}\n`);
  }

  tally({ length }: Found): void {
    this.files++;
    this.bytes += length;
  }

  /** The objects in turn, until the user abandons the job. Returns whether `act` was true of them all. */
  private each(objects: readonly Found[], act: Action): boolean {
    const recurses = this.has(Option.Recurse) || this.has(Option.Structure);
    let all = true;
    for (const object of objects) {
      if (this.abandoned) return false;
      this.fileSwitch.allowEscape();
      if (object.path.length > DEEPEST_PATH) throw tooManyLevels();
      if (object.type === ObjectType.Directory && !recurses)
        this.report(() => `'${canonicalName(object)}' is a directory`);
      else if (!act(object)) all = false;
    }
    return all;
  }

  /** Any key but those of the answers means no. */
  private ask(question: string, answers: readonly Answer[]): Answer {
    const { os } = this.fileSwitch;
    os.print(question);
    const key = String.fromCharCode(readKey(os)).toUpperCase();
    const answer = answers.find((known) => known.toUpperCase() === key) ?? Answer.No;
    os.print(`${answer}\n`);
    return answer;
  }
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

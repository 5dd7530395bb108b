import { ObjectType } from "../../fs/file-info.ts";
import { canonicalName, type Found } from "../../fs/filing-system.ts";
import type { Call } from "../../kernel/module.ts";
import { fileSize } from "../conversions/number-formats.ts";
import { BulkJob, plural } from "./bulk-job.ts";
import { Option } from "./bulk-options.ts";
import type { FileSwitch } from "./file-switch.ts";

export function count({ r, state: files }: Call<FileSwitch>): void {
  const job = new BulkJob(files, r);

  const countObject = (object: Found): boolean => {
    const name = canonicalName(object);
    if (object.type === ObjectType.File) {
      if (!job.inRange(object) || !job.confirm(`Count file ${name}`)) return false;
      const file = files.openFiles.upToDate(object);
      job.tally(file);
      job.report(() => `File ${name} counted, ${fileSize(file.length)}`);
    } else {
      if (!job.confirm(`Count directory ${name}`)) return false;
      const before = job.bytes;
      job.eachInside(object, countObject);
      job.report(() => `Directory ${name} counted, ${fileSize(job.bytes - before)}`, Option.Print);
    }
    return true;
  };

  job.run(
    () => job.eachMatch(files.nameAt(r[1]), countObject),
    () => job.report(() => `${plural(job.files, "file")} counted, ${plural(job.bytes, "byte")}`, Option.Print),
  );
  r[2] = job.bytes;
  r[3] = job.files;
}

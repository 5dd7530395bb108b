import { canonicalName } from "../../fs/filing-system.ts";
import type { Stream } from "../../fs/streams.ts";
import { OsError } from "../../kernel/errors.ts";
import type { ReasonDefinition, ReasonTable } from "../../kernel/module.ts";
import { OsArgs } from "../../kernel/numbers/filing.ts";
import { byReason } from "../../kernel/reasons.ts";
import { copyName } from "./arguments.ts";
import type { FileSwitch } from "./file-switch.ts";

/** The bits of the stream status word, and when each is set. */
const STATUS_BITS: readonly [bit: number, isSet: (stream: Stream) => boolean][] = [
  [3, ({ location }) => location.system.device?.interactive === true],
  [5, ({ kind }) => kind === "directory"],
  [6, ({ readable }) => readable],
  [7, ({ writable }) => writable],
  [8, ({ modified }) => modified],
  [9, ({ endReported }) => endReported],
  [10, ({ kind }) => kind === "device"],
];
const STATUS_UNALLOCATED = 1 << 11;

function statusOf(stream: Stream): number {
  return STATUS_BITS.reduce((status, [bit, isSet]) => (isSet(stream) ? status | (1 << bit) : status), 0);
}

function reading(summary: string, read: (stream: Stream) => number): ReasonDefinition<FileSwitch> {
  return {
    summary,
    run({ r, state: { streams } }) {
      r[2] = read(streams.contents(r[1]));
    },
  };
}

const REASONS: ReasonTable<FileSwitch> = {
  [OsArgs.ReadPointer]: {
    summary: "Read the pointer, or with handle 0 the temporary filing system's number",
    run({ r, state: { streams, systems } }) {
      if (r[1] === 0) r[0] = systems.temporary?.number ?? 0;
      else r[2] = streams.contents(r[1]).pointer;
    },
  },
  [OsArgs.SetPointer]: {
    summary: "Write the pointer",
    run: ({ r, state: { streams } }) => streams.contents(r[1]).setPointer(r[2]),
  },
  [OsArgs.ReadExtent]: reading("Read the extent", ({ extent }) => extent),
  [OsArgs.SetExtent]: {
    summary: "Write the extent",
    run: ({ r, state: { streams } }) => streams.contents(r[1]).setExtent(r[2]),
  },
  [OsArgs.ReadAllocation]: reading("Read the allocated size", ({ allocated }) => allocated),
  [OsArgs.ReadEnd]: reading("Read whether the pointer is at the end", ({ atEnd }) => (atEnd ? -1 : 0)),
  [OsArgs.EnsureSize]: {
    summary: "Ensure space for a size",
    run({ r, state: files }) {
      files.openFiles.reserve(r[1], r[2]);
      r[2] = files.streams.get(r[1]).allocated;
    },
  },
  [OsArgs.ReadName]: {
    summary: "Read the file's canonical name",
    run({ r, state: { os, streams } }) {
      r[5] = copyName(os, r[2], r[5], canonicalName(streams.get(r[1]).location));
    },
  },
  [OsArgs.ReadStatus]: {
    summary: "Read the stream's status",
    run({ r, state: { streams } }) {
      const stream = streams.peek(r[1]);
      r[0] = stream ? statusOf(stream) : STATUS_UNALLOCATED;
      r[2] = stream?.location.system.information ?? 0;
    },
  },
  [OsArgs.Flush]: {
    summary: "Write out what is buffered, or with handle 0 all that the filing system has buffered",
    run({ r, state: { streams, systems } }) {
      if (r[1] === 0) streams.visit((_, stream) => stream.flush(), systems.selected);
      else streams.get(r[1]).flush();
    },
  },
};

export const osArgs = byReason(REASONS, () => new OsError(0x403, "Bad OSArgs call"), 0xff);

import { Psr } from "../../arm/psr.ts";
import { badAddress, OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Frame } from "../../vectors/frame.ts";
import type { GuestRoutine } from "../../vectors/routine.ts";
import { BUFFER_COUNT } from "./buffers.ts";
import { RingBuffer, returnByte } from "./ring-buffer.ts";

type Parts = Pick<Kernel, "cpu" | "memory" | "events" | "vectors" | "processor" | "workspace" | "rma" | "rom">;

const ANY = 0xffffffff;
const FIRST_HANDLE = 0x100;
const MOST_BUFFERS = 1000;
const HANDLE = { handle: "uint" } as const;

const tooManyBuffers = (): OsError => new OsError(0x20701, "Too many buffers");
const unknownBuffer = (): OsError => new OsError(0x20702, "Buffer not known");
const cannotDetach = (): OsError => new OsError(0x20704, "Unable to detach current owner of this buffer");
const handleInUse = (): OsError => new OsError(0x20705, "Buffer handle already in use");
const tooSmall = (): OsError => new OsError(0x20706, "Buffer too small");
const badParameter = (): OsError => new OsError(0x20707, "Bad parameters");

/** What the routine from Buffer_InternalInfo does, by R0. */
const enum DirectCall {
  InsertByte,
  InsertBlock,
  RemoveByte,
  RemoveBlock,
  ExamineByte,
  ExamineBlock,
  UsedSpace,
  FreeSpace,
  Purge,
  NextFilledBlock,
}

const DIRECT_CALLS: Readonly<Record<number, ((buffer: RingBuffer, frame: Frame) => void) | undefined>> = {
  [DirectCall.InsertByte](buffer, { r, flags }) {
    flags.c = !buffer.insertByte(r[2]);
  },
  [DirectCall.InsertBlock]: (buffer, frame) => buffer.insertBlock(frame),
  [DirectCall.RemoveByte]: (buffer, frame) => returnByte(frame, buffer.takeByte(false)),
  [DirectCall.RemoveBlock]: (buffer, frame) => buffer.takeBlock(frame, false),
  [DirectCall.ExamineByte]: (buffer, frame) => returnByte(frame, buffer.takeByte(true)),
  [DirectCall.ExamineBlock]: (buffer, frame) => buffer.takeBlock(frame, true),
  [DirectCall.UsedSpace]: (buffer, { r }) => r.set([buffer.used], 2),
  [DirectCall.FreeSpace]: (buffer, { r }) => r.set([buffer.free], 2),
  [DirectCall.Purge]: (buffer) => buffer.purge(),
  [DirectCall.NextFilledBlock](buffer, { r, flags }) {
    buffer.discard(Math.min(r[3], buffer.used));
    flags.c = buffer.used === 0;
    if (flags.c) return;
    r[2] = buffer.start + buffer.removeIndex;
    r[3] = Math.min(buffer.used, buffer.size - buffer.removeIndex);
  },
};

/** The SWIs that make buffers. `buffers` is where InsV, RemV and CnpV look for them. */
export function bufferManagerModule(parts: Parts, buffers: Map<number, RingBuffer>): ModuleDefinition<undefined> {
  const { cpu, memory, processor, workspace, rma, rom } = parts;
  const inOwnMemory = new WeakSet<RingBuffer>();

  function find(handle: number): RingBuffer {
    const buffer = buffers.get(handle);
    if (!buffer) throw unknownBuffer();
    return buffer;
  }

  function add(flags: number, size: number, wanted: number, place: () => number): RingBuffer {
    if (size <= 0) throw tooSmall();
    if (wanted < BUFFER_COUNT || buffers.has(wanted)) throw handleInUse();
    if (buffers.size >= MOST_BUFFERS) throw tooManyBuffers();
    let handle = wanted === ANY ? FIRST_HANDLE : wanted;
    while (buffers.has(handle)) handle++;
    const buffer = new RingBuffer(parts, handle, flags, place(), size);
    buffers.set(handle, buffer);
    return buffer;
  }

  function detach(buffer: RingBuffer): void {
    if (!buffer.device) return;
    if (!buffer.device.detach) throw cannotDetach();
    const { r, flags } = buffer.callDevice(buffer.device.detach);
    if (flags.v) throw workspace.errorAt(r[0]);
    buffer.device = undefined;
  }

  function remove(buffer: RingBuffer): void {
    detach(buffer);
    buffers.delete(buffer.handle);
  }

  const directEntry = rom.add("Buffer Manager", () => {
    const frame = Frame.of(...cpu.r.subarray(0, 4));
    const call = DIRECT_CALLS[frame.r[0]];
    if (!call) throw badParameter();
    call(find(frame.r[1]), frame);
    cpu.r.set(frame.r.subarray(2, 4), 2);
    cpu.cpsr = (cpu.cpsr & ~(Psr.C | Psr.V)) | (frame.flags.c ? Psr.C : 0);
    processor.returnToCaller();
  });

  return defineModule({
    title: "BufferManager",
    version: "0.24",
    help: "Makes buffers of any size, which are filled and emptied through InsV and RemV.",
    swiBase: 0x42940,
    swiPrefix: "Buffer",
    swis: {
      Create: {
        summary: "Makes a buffer in the RMA; a handle of -1 asks for any",
        in: { flags: "hex", size: "uint", handle: "int" },
        out: HANDLE,
        run({ r }) {
          const buffer = add(r[0], r[1], r[2], () => rma.allocate(r[1]));
          inOwnMemory.add(buffer);
          r[0] = buffer.handle;
        },
      },
      Remove: {
        summary: "Removes a buffer, and frees the memory that Buffer_Create claimed for it",
        in: HANDLE,
        run({ r }) {
          const buffer = find(r[0]);
          remove(buffer);
          if (inOwnMemory.has(buffer)) rma.free(buffer.start);
        },
      },
      Register: {
        summary: "Makes a buffer in the caller's memory; a handle of -1 asks for any",
        in: { flags: "hex", start: "address", end: "address", handle: "int" },
        out: HANDLE,
        run({ r }) {
          const [flags, start, end, handle] = r;
          if (end > start && !memory.isAccessible(start, end - start, true)) throw badAddress();
          r[0] = add(flags, end - start, handle, () => start).handle;
        },
      },
      Deregister: {
        summary: "Removes a buffer, and leaves its memory",
        in: HANDLE,
        run: ({ r }) => remove(find(r[0])),
      },
      ModifyFlags: {
        summary: "Makes a buffer's flags (old AND R2) EOR R1",
        in: { ...HANDLE, toggle: "hex", keep: "hex" },
        out: { old: [1, "hex"], new: "hex" },
        run({ r }) {
          const buffer = find(r[0]);
          const old = buffer.flags;
          buffer.flags = (old & r[2]) ^ r[1];
          r.set([old, buffer.flags], 1);
        },
      },
      LinkDevice: {
        summary: "Names routines to call when data enters a dormant buffer, and when its owner is to change",
        in: { ...HANDLE, wake: "address", detach: "address", privateWord: "hex", r12: "hex" },
        run({ r }) {
          const buffer = find(r[0]);
          const routine = (address: number): GuestRoutine | undefined =>
            address === 0 ? undefined : processor.routine(address, r[4]);
          detach(buffer);
          buffer.link({ wake: routine(r[1]), detach: routine(r[2]), privateWord: r[3] });
        },
      },
      UnlinkDevice: {
        summary: "Forgets a buffer's device, and empties it",
        in: HANDLE,
        run: ({ r }) => find(r[0]).link(undefined),
      },
      GetInfo: {
        summary: "Describes a buffer",
        in: HANDLE,
        out: {
          flags: "hex",
          start: "address",
          end: "address",
          insert: "uint",
          remove: "uint",
          free: "uint",
          used: "uint",
        },
        run({ r }) {
          const { flags, start, size, insertIndex, removeIndex, free, used } = find(r[0]);
          r.set([flags, start, start + size, insertIndex, removeIndex, free, used]);
        },
      },
      Threshold: {
        summary: "Sets the free space at which UpCalls are made; -1 only reads it",
        in: { ...HANDLE, threshold: "int" },
        out: { old: [1, "uint"] },
        run({ r }) {
          const buffer = find(r[0]);
          const old = buffer.threshold;
          if (r[1] !== ANY) buffer.threshold = r[1];
          r[1] = old;
        },
      },
      InternalInfo: {
        summary: "Gives a routine that works on a buffer without the vectors",
        in: HANDLE,
        out: { identifier: "hex", routine: "address", r12: "hex" },
        run: ({ r }) => r.set([find(r[0]).handle, directEntry, 0]),
      },
    },
  });
}

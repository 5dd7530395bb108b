import { DEVICE_COUNT } from "../arm/devices/interrupt-controller.ts";
import { badDevice, badVector, bufferOverflow, OsError, systemHeapFull } from "../kernel/errors.ts";
import { guestClaimant } from "../kernel/guest-claimant.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { Address, PageZero } from "../kernel/memory-map.ts";
import { defineModule, type ModuleDefinition } from "../kernel/module.ts";
import type { RegisterCall } from "../kernel/os.ts";
import { readWords, writeWords } from "../kernel/words.ts";
import { Frame } from "../vectors/frame.ts";
import { VECTOR_COUNT, Vector } from "../vectors/numbers.ts";
import { type GuestRoutine, isRoutine, type Owner } from "../vectors/routine.ts";
import type { Claimant } from "../vectors/vectors.ts";

type Parts = Pick<Kernel, "vectors" | "processor" | "workspace" | "memory" | "ram" | "interrupts" | "swis">;

const MAX_CLAIMANTS = 1000;
const LAST_PROCESSOR_VECTOR = 6;
const CLAIM_PROCESSOR_VECTOR = 0x100;
/** OS_DelinkApplication records a vector, a routine and an R12 for each claim, and then an end mark. */
const DELINK_RECORD_SIZE = 12;
const END_MARK_SIZE = 4;
const END_OF_RECORDS = 0xffffffff;
const CLAIM = { vector: "uint", routine: "address", r12: "hex" } as const;
const DEVICE_CLAIM = { device: "uint", routine: "address", r12: "hex" } as const;

const badRelease = (): OsError => new OsError(0x1a1, "Bad vector release");
const badDeviceRelease = (): OsError => new OsError(0x1a3, "Bad device release");

function isInApplication(owner: Owner): owner is GuestRoutine {
  return typeof owner !== "string" && owner.address >= Address.Application && owner.address < Address.Rma;
}

/** The SWIs that claim, release and call vectors. */
export function vectorModule(parts: Parts): ModuleDefinition {
  const { vectors, processor, workspace, memory, ram, interrupts, swis } = parts;

  function checked(vector: number): number {
    if (vector >= VECTOR_COUNT) throw badVector();
    return vector;
  }

  function add(vector: number, routine: GuestRoutine): void {
    if (vectors.claimants(checked(vector)).length >= MAX_CLAIMANTS) throw systemHeapFull();
    vectors.claim(vector, guestClaimant(vector, routine, processor, workspace));
  }

  function matching([vector, address, r12]: Uint32Array): Claimant[] {
    return vectors.claimants(checked(vector)).filter(({ owner }) => isRoutine(owner, address, r12));
  }

  function call(vector: number, { r, flags }: RegisterCall): void {
    const frame = new Frame();
    frame.r.set(r);
    // On these two, V is a parameter. On the rest it would be taken for an error.
    const takesOverflow = vector === Vector.RemV || vector === Vector.CnpV;
    Object.assign(frame.flags, flags, { v: takesOverflow && swis.overflowOnEntry });
    try {
      vectors.call(vector, frame);
    } finally {
      r.set(frame.r.subarray(0, 9));
    }
    Object.assign(flags, frame.flags, { v: false });
  }

  /** Returns the room that is left. None tells the caller to call again with another buffer. */
  function delink(buffer: number, size: number): number {
    if (size < END_MARK_SIZE) throw bufferOverflow();
    memory.check(buffer, size, true);
    let record = buffer;
    const left = (): number => buffer + size - END_MARK_SIZE - record;
    memory.writeWord(record, END_OF_RECORDS);
    for (let vector = 0; vector < VECTOR_COUNT; vector++) {
      for (const claimant of vectors.claimants(vector)) {
        const { owner } = claimant;
        if (!isInApplication(owner)) continue;
        if (left() < DELINK_RECORD_SIZE) return 0;
        writeWords(memory, record, [vector, owner.address, owner.r12, END_OF_RECORDS]);
        vectors.release(vector, claimant);
        record += DELINK_RECORD_SIZE;
      }
    }
    return left();
  }

  function relink(buffer: number): void {
    const records: Uint32Array[] = [];
    for (let record = buffer; memory.readWord(record) !== END_OF_RECORDS; record += DELINK_RECORD_SIZE) {
      if (records.length === VECTOR_COUNT * MAX_CLAIMANTS) throw systemHeapFull();
      checked(memory.readWord(record));
      records.push(readWords(memory, record, DELINK_RECORD_SIZE / 4));
    }
    // The newest claim was recorded first, and must be made last.
    for (const [vector, address, r12] of records.reverse()) add(vector, processor.routine(address, r12));
  }

  function claimantsOfDevice(device: number): GuestRoutine[] {
    if (device >= DEVICE_COUNT) throw badDevice();
    return interrupts.deviceClaimants[device];
  }

  function removeDeviceClaim([device, address, r12]: Uint32Array): boolean {
    const claimants = claimantsOfDevice(device);
    const index = claimants.findIndex((claimant) => isRoutine(claimant, address, r12));
    if (index >= 0) claimants.splice(index, 1);
    return index >= 0;
  }

  return defineModule({
    title: "Vectors",
    help: "Claims, releases and calls software vectors, device vectors and processor vectors.",
    swiBase: 0,
    swiPrefix: "OS",
    swis: {
      Claim: {
        number: 0x1f,
        summary: "Puts a routine at the head of a vector's chain, removing any identical claim",
        in: CLAIM,
        run({ r }) {
          for (const claimant of matching(r)) vectors.release(r[0], claimant);
          add(r[0], processor.routine(r[1], r[2]));
        },
      },
      Release: {
        number: 0x20,
        summary: "Takes a routine off a vector",
        in: CLAIM,
        run({ r }) {
          const newest = r[0] < VECTOR_COUNT ? matching(r).at(0) : undefined;
          if (!newest) throw badRelease();
          vectors.release(r[0], newest);
        },
      },
      UpCall: {
        number: 0x33,
        summary: "Warns the current program of something, through UpCallV",
        in: { reason: "uint" },
        run: (registers) => call(Vector.UpCallV, registers),
      },
      CallAVector: {
        number: 0x34,
        summary: "Calls a vector with R0-R8 and the flags",
        in: { vector: [9, "uint"] },
        run: (registers) => call(checked(registers.r[9]), registers),
      },
      AddToVector: {
        number: 0x47,
        summary: "Puts a routine at the head of a vector's chain, keeping any identical claim",
        in: CLAIM,
        run: ({ r }) => add(r[0], processor.routine(r[1], r[2])),
      },
      ClaimDeviceVector: {
        number: 0x4b,
        summary: "Has a routine called, in IRQ mode, when a device interrupts",
        in: DEVICE_CLAIM,
        run({ r }) {
          removeDeviceClaim(r);
          if (claimantsOfDevice(r[0]).length >= MAX_CLAIMANTS) throw systemHeapFull();
          claimantsOfDevice(r[0]).push(processor.routine(r[1], r[2]));
        },
      },
      ReleaseDeviceVector: {
        number: 0x4c,
        summary: "Takes a routine off a device's vector",
        in: DEVICE_CLAIM,
        run({ r }) {
          if (!removeDeviceClaim(r)) throw badDeviceRelease();
        },
      },
      DelinkApplication: {
        number: 0x4d,
        summary: "Takes the claims that point into application space off the vectors, and records them",
        in: { buffer: "address", size: "uint" },
        out: { left: [1, "uint"] },
        run: ({ r }) => ({ left: delink(r[0], r[1]) }),
      },
      RelinkApplication: {
        number: 0x4e,
        summary: "Restores the claims that OS_DelinkApplication recorded",
        in: { buffer: "address" },
        run: ({ r }) => relink(r[0]),
      },
      ClaimProcessorVector: {
        number: 0x69,
        summary: "Replaces or restores the address to which an exception goes",
        in: { vectorAndFlags: "hex", replacement: "address", expected: "address" },
        out: { previous: [1, "address"] },
        run({ r }) {
          const vector = r[0] & 0xff;
          if (vector > LAST_PROCESSOR_VECTOR) throw badVector();
          const slot = PageZero.ProcessorVectors / 4 + vector;
          const previous = ram.words[slot];
          const claiming = (r[0] & CLAIM_PROCESSOR_VECTOR) !== 0;
          if (!claiming && previous !== r[2]) throw badRelease();
          ram.words[slot] = r[1];
          ram.noteWrite(4 * slot, 4);
          if (claiming) r[1] = previous;
        },
      },
    },
  });
}

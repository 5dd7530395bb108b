import { END_OF_FILE } from "../../fs/streams.ts";
import type { SwiDefinition } from "../../kernel/module.ts";
import type { Processor } from "../../kernel/processor.ts";
import { Vector } from "../../vectors/numbers.ts";
import type { FileSwitch } from "./file-switch.ts";
import { osArgs } from "./os-args.ts";
import { osFile } from "./os-file.ts";
import { osFind } from "./os-find.ts";
import { osFsControl } from "./os-fs-control.ts";
import { osGbpb } from "./os-gbpb.ts";

/** A filing SWI. Its `run` is the default owner of its vector. */
export type VectoredSwi = SwiDefinition<FileSwitch> & { readonly number: number; readonly vector: number };

/** What RISC OS leaves in R0 when OS_BGet meets the end of a file, although the manual calls it undefined. */
const BYTE_AT_END = 0xfe;

export function filingSwis(processor: Pick<Processor, "bits">): Readonly<Record<string, VectoredSwi>> {
  return {
    File: {
      number: 0x08,
      vector: Vector.FileV,
      summary: "Acts on a whole file",
      in: { reason: "uint", name: "string" },
      ...osFile,
    },
    Args: {
      number: 0x09,
      vector: Vector.ArgsV,
      summary: "Reads or writes the state of an open file",
      in: { reason: "uint", handle: "uint", value: "uint" },
      out: { value: [2, "uint"] },
      unsupported: "Reason 8, which is for image filing systems",
      ...osArgs,
    },
    BGet: {
      number: 0x0a,
      vector: Vector.BGetV,
      summary: "Reads a byte from an open file, or sets C at its end",
      in: { handle: [1, "uint"] },
      out: { byte: "char" },
      run({ r, flags, state: { streams } }) {
        const byte = streams.contents(r[1]).getByte();
        flags.c = byte === END_OF_FILE;
        // Programs for RISC OS 64 look for -1 in R0, and ignore the flag.
        r[0] = byte === END_OF_FILE && processor.bits !== 64 ? BYTE_AT_END : byte;
      },
    },
    BPut: {
      number: 0x0b,
      vector: Vector.BPutV,
      summary: "Writes a byte to an open file",
      in: { byte: "char", handle: "uint" },
      run: ({ r, state: { streams } }) => streams.contents(r[1]).putByte(r[0]),
    },
    GBPB: {
      number: 0x0c,
      vector: Vector.GBPBV,
      summary: "Reads or writes a block of an open file, or reads a directory",
      in: { reason: "uint", handleOrName: "hex", buffer: "address", count: "uint", position: "int" },
      out: { count: [3, "uint"], position: "int" },
      ...osGbpb,
    },
    Find: {
      number: 0x0d,
      vector: Vector.FindV,
      summary: "Opens or closes a file",
      in: { reason: "hex", nameOrHandle: "hex" },
      out: { handle: "uint" },
      ...osFind,
    },
    FSControl: {
      number: 0x29,
      vector: Vector.FSCV,
      summary: "Controls the filing systems",
      in: { reason: "uint" },
      unsupported:
        "Secondary modules (reasons 17 and 30), image filing systems (35, 36) " +
        "and the layout of real discs (41, 42, 46, 51, 52, 56, 57)",
      ...osFsControl,
    },
  };
}

import { OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { type Call, defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { FileType } from "../../kernel/numbers/file-types.ts";
import { RESULT_REGISTERS } from "../../kernel/numbers/swis.ts";
import type { Os } from "../../kernel/os.ts";
import { bytesOfWords, readWords } from "../../kernel/words.ts";
import { Frame } from "../../vectors/frame.ts";
import type { GuestRoutine } from "../../vectors/routine.ts";
import { typeName } from "../files/file-types.ts";

interface Converter {
  readonly name: string;
  readonly convert: GuestRoutine;
  readonly miscOp: GuestRoutine;
  /** A copy of its definition, in the RMA. */
  readonly definition: number;
}

/** By their pair of file types: the source's in the top half, and the destination's in the bottom. */
type Converters = Map<number, Converter>;

const API_VERSION = 100;
const DEFINITION_WORDS = 7;
const NAME_OFFSET = 12;
const NO_PAIR = 0xffffffff;
const UNKNOWN_SIZE = 0xffffffff;
const ERROR_BASE = 0x81acc0;
const BUFFER_TOO_SMALL = 0x81acca;

/** A converter may return one of these small numbers in place of an error block. */
const SHORT_ERRORS: Readonly<Record<number, readonly [number, string]>> = {
  1: [BUFFER_TOO_SMALL, "Output buffer too small"],
  2: [ERROR_BASE + 2, "The converter does not know these flags"],
  3: [ERROR_BASE + 3, "The converter does not know this operation"],
  4: [ERROR_BASE + 4, "The converter has run out of memory"],
  5: [ERROR_BASE + 5, "The image is corrupt"],
};
const LAST_SHORT_ERROR = 0xff;

const pairOf = (source: number, destination: number): number => ((source << 16) | destination) >>> 0;

const typeNames = (os: Os, pair: number): string[] => [pair >>> 16, pair].map((type) => typeName(os, type & 0xfff));

/** Keeps the list of modules that turn one kind of image into another. */
export function imageFileConvertModule(kernel: Pick<Kernel, "processor" | "workspace">): ModuleDefinition<Converters> {
  const { processor, workspace } = kernel;

  function noConverter({ os }: Call<Converters>, pair: number): OsError {
    const [from, to] = typeNames(os, pair).map((name) => name.trimEnd());
    return new OsError(ERROR_BASE, `There is no converter from ${from} to ${to}`);
  }

  function converterFor(call: Call<Converters>, pair: number): Converter {
    const converter = call.state.get(pair);
    if (!converter) throw noConverter(call, pair);
    return converter;
  }

  function invoke(routine: GuestRoutine, registers: Iterable<number>): Uint32Array {
    const frame = Frame.of(...registers);
    processor.call(routine, frame);
    if (!frame.flags.v) return frame.r.subarray(0, RESULT_REGISTERS);
    if (frame.r[0] > LAST_SHORT_ERROR) throw workspace.errorAt(frame.r[0]);
    throw new OsError(...(SHORT_ERRORS[frame.r[0]] ?? [ERROR_BASE + 1, `The converter failed (reason ${frame.r[0]})`]));
  }

  /** Two converters serve in place of one, if the first makes a sprite and the second reads it. */
  function convert(call: Call<Converters>): void {
    const { r, os, state } = call;
    const [toSprite, fromSprite] = [pairOf(r[1] >>> 16, FileType.Sprite), pairOf(FileType.Sprite, r[1] & 0xffff)];
    const [first, second] = [state.get(toSprite), state.get(fromSprite)];
    if (state.has(r[1]) || !first || !second) {
      r[5] = invoke(converterFor(call, r[1]).convert, r.subarray(0, RESULT_REGISTERS))[5];
      return;
    }
    const size = invoke(first.convert, [0, toSprite, r[2], r[3], 0, 0, r[6]])[5];
    // The sprite between the two needs a buffer, so its size must be known beforehand.
    if (size === UNKNOWN_SIZE) throw noConverter(call, r[1]);
    const sprite = os.allocate(size);
    try {
      const used = invoke(first.convert, [0, toSprite, r[2], r[3], sprite, size, r[6]])[5];
      r[5] = invoke(second.convert, [r[0], fromSprite, sprite, used, ...r.subarray(4, RESULT_REGISTERS)])[5];
    } finally {
      os.free(sprite);
    }
  }

  function forget({ os, state }: Call<Converters>, pair: number): void {
    const converter = state.get(pair);
    if (converter) os.free(converter.definition);
    state.delete(pair);
  }

  return defineModule<Converters>({
    title: "ImageFileConvert",
    help: "Passes images to the modules that convert them. It has no converters of its own.",
    swiBase: 0x56840,
    init: () => new Map(),
    swis: {
      Convert: {
        summary: "Converts an image, or with no buffer gives the size of the result",
        in: { flags: "hex", types: "hex", image: "address", length: "uint", buffer: "address", size: "uint" },
        out: { size: [5, "int"] },
        run: convert,
      },
      MiscOp: {
        summary: "Asks a converter about an image",
        in: { flags: "hex", types: "hex", image: "address", length: "uint", reason: "hex" },
        run: (call) => call.r.set(invoke(converterFor(call, call.r[1]).miscOp, call.r.subarray(0, RESULT_REGISTERS))),
      },
      ConverterInfo: {
        summary: "Reads a converter's definition and name",
        in: { flags: "hex", types: "hex" },
        out: { definition: "address", name: "address" },
        run(call) {
          const { definition } = converterFor(call, call.r[1]);
          return { definition, name: call.os.memory.readWord(definition + NAME_OFFSET) };
        },
      },
      Register: {
        summary: "Adds a converter, in place of any other for its types",
        in: { flags: "hex", definition: "address" },
        out: { version: [1, "uint"] },
        run(call) {
          const { r, os, state } = call;
          // A definition holds pointers, so a 64-bit converter's has doublewords.
          const stride = processor.bits === 64 ? 2 : 1;
          const fields = readWords(os.memory, r[1], stride * DEFINITION_WORDS).filter((_, at) => at % stride === 0);
          const [, , pair, nameAddress, r12, convert, miscOp] = fields;
          const name = os.memory.readString(nameAddress, "line");
          const text = os.memory.readBytes(nameAddress, name.length + 1);
          const definition = os.allocate(4 * DEFINITION_WORDS + text.length);
          os.memory.writeBytes(definition, Buffer.concat([bytesOfWords(fields), text]));
          os.memory.writeWord(definition + NAME_OFFSET, definition + 4 * DEFINITION_WORDS);
          forget(call, pair);
          state.set(pair, {
            name,
            definition,
            convert: processor.routine(convert, r12),
            miscOp: processor.routine(miscOp, r12),
          });
          return { version: API_VERSION };
        },
      },
      Deregister: {
        summary: "Removes a converter",
        in: { flags: "hex", types: "hex", name: "address" },
        run(call) {
          const { r, os } = call;
          const { name } = converterFor(call, r[1]);
          if (r[2] === 0 || name.split("\t")[0] === os.memory.readString(r[2])) forget(call, r[1]);
        },
      },
      EnumerateConverters: {
        summary: "Gives the pair of types after this one; -1 is before the first and after the last",
        in: { flags: "hex", types: "hex" },
        out: { definition: "address", types: "hex" },
        run({ r, state }) {
          const pairs = [...state.keys()];
          const types = pairs[pairs.indexOf(r[1]) + 1] ?? NO_PAIR;
          return { definition: state.get(types)?.definition ?? 0, types };
        },
      },
    },
    commands: {
      ImageFileConverters: {
        help: "*ImageFileConverters lists the conversions that modules have offered.",
        syntax: "*ImageFileConverters",
        maxArgs: 0,
        run({ os, state }) {
          os.print("From     To       Converter\n");
          for (const [pair, { name }] of state) {
            os.print(`${typeNames(os, pair).join(" ")} ${name.replace(/\t+/g, " ")}\n`);
          }
        },
      },
    },
  });
}

import { callVector } from "../../kernel/call-vector.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Address } from "../../kernel/memory-map.ts";
import { defineModule, type ModuleDefinition, type ReasonDefinition } from "../../kernel/module.ts";
import type { ModuleList } from "../../kernel/module-list.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { OsByte } from "../../kernel/numbers/os-byte.ts";
import { Service } from "../../kernel/numbers/services.ts";
import type { RegisterCall } from "../../kernel/os.ts";
import { Frame } from "../../vectors/frame.ts";
import { Vector } from "../../vectors/numbers.ts";
import { badCommand } from "../commands/errors.ts";
import { RISC_OS_DATE, RISC_OS_VERSION } from "../version.ts";
import { numbersIn } from "./arguments.ts";
import type { StatusVariables } from "./status-variables.ts";

/** Every RISC OS machine gives this for OS_Byte 0. */
const MACHINE_TYPE = 6;

/** Programs read the version number from this error's text. */
const versionError = (): OsError => new OsError(0xf7, `RISC OS ${RISC_OS_VERSION} (${RISC_OS_DATE})`);

function offerUnknown(modules: ModuleList, service: Service, { r }: RegisterCall): Frame {
  const frame = Frame.of(r[0], service, r[0], r[1], r[2]);
  if (modules.service(frame)) return frame;
  throw badCommand(`Nothing provides ${service === Service.UnknownByte ? "OS_Byte" : "OS_Word"} ${r[0]}.`);
}

export function offerUnknownByte(modules: ModuleList, call: RegisterCall): void {
  const { r } = offerUnknown(modules, Service.UnknownByte, call);
  call.r.set([r[3], r[4]], 1);
}

/** An OS_Word whose block begins with a further reason code. */
export function byFirstByte(
  summary: string,
  actions: Readonly<Record<number, (block: number) => void>>,
): ReasonDefinition<undefined> {
  return {
    summary,
    run({ r, os }) {
      const code = os.memory.readByte(r[1]);
      if (!actions[code]) throw badCommand(`OS_Word ${r[0]} has no reason ${code}.`);
      actions[code](r[1]);
    },
  };
}

/** OS_Byte and OS_Word themselves, and the reasons that belong to no one device. Each module declares its own. */
export function byteAndWordModule(
  { vectors, modules }: Pick<Kernel, "vectors" | "modules">,
  variables: StatusVariables,
): ModuleDefinition<undefined> {
  let television = [0, 1];

  vectors.setDefault(Vector.ByteV, (frame) => {
    frame.r[0] &= 0xff;
    const reason = modules.byteReason(frame.r[0]);
    if (reason) reason.run(frame);
    else offerUnknownByte(modules, frame);
  });
  vectors.setDefault(Vector.WordV, (frame) => {
    const reason = modules.wordReason(frame.r[0]);
    if (reason) reason.run(frame);
    else offerUnknown(modules, Service.UnknownWord, frame);
  });

  return defineModule({
    title: "ByteAndWord",
    help: "Provides OS_Byte, OS_Word and the status variables.",
    swiPrefix: "OS",
    swis: {
      Byte: {
        number: 0x06,
        summary: "Does one of many small jobs, with two parameters",
        in: { reason: "uint", first: "uint", second: "uint" },
        out: { first: [1, "uint"], second: "uint" },
        run: (call) => callVector(vectors, Vector.ByteV, call, [1, 2]),
      },
      Word: {
        summary: "Does one of many small jobs, with a parameter block",
        in: { reason: "uint", block: "address" },
        run: (call) => callVector(vectors, Vector.WordV, call, [2]),
      },
    },
    bytes: {
      ...variables.reasons(),
      0: {
        summary: "Give the OS's version as an error, or read the machine type",
        run({ r }) {
          if ((r[1] & 0xff) === 0) throw versionError();
          r[1] = MACHINE_TYPE;
        },
      },
      1: variables.writer(ByteVariable.UserFlag),
      9: variables.writer(ByteVariable.FirstFlashPeriod),
      10: variables.writer(ByteVariable.SecondFlashPeriod),
      130: {
        summary: "Read the BBC Micro's high order address, which is &FFFF",
        run: ({ r }) => r.set([0xff, 0xff], 1),
      },
      131: {
        summary: "Read the address at which application space starts",
        run: ({ r }) => r.set([Address.Application & 0xff, Address.Application >> 8], 1),
      },
      143: {
        summary: "Issue a service call",
        run({ r }) {
          const frame = Frame.of(r[0], r[1], r[2]);
          modules.service(frame);
          r.set([frame.r[1], frame.r[2]], 1);
        },
      },
      [OsByte.Television]: {
        summary: "Write the vertical shift and interlace, which only a television would show",
        run({ r }) {
          const old = television;
          television = [r[1] & 0xff, r[2] & 1];
          r.set(old, 1);
        },
      },
    },
    words: {
      8: {
        summary: "Define an envelope, which means nothing unless a module claims it",
        run: ({ r }) => void modules.announce(r[0], Service.UnknownWord, r[0], r[1], r[2]),
      },
    },
    commands: {
      FX: {
        help: "*FX calls OS_Byte with up to three numbers. *Help OS_Byte lists what the first may be.",
        syntax: "*FX r0 [[,] r1 [[,] r2]]",
        minArgs: 1,
        // A comma between spaces counts as one.
        maxArgs: 5,
        run: ({ args, os }) => void os.swi("OS_Byte", ...numbersIn(args, 3)),
      },
      Shadow: {
        help: "*Shadow makes later mode changes use screen bank 2. *Shadow 1 goes back to bank 1.",
        syntax: "*Shadow [0|1]",
        maxArgs: 1,
        run: ({ args, os }) => void os.swi("OS_Byte", OsByte.Shadow, ...numbersIn(args, 1)),
      },
      TV: {
        help: "*TV sets the picture's vertical shift and interlace.",
        syntax: "*TV [<vertical position> [[,] <interlace>]]",
        maxArgs: 3,
        run: ({ args, os }) => void os.swi("OS_Byte", OsByte.Television, ...numbersIn(args, 2)),
      },
    },
  });
}

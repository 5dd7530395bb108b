import { callVector } from "../../kernel/call-vector.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Vector } from "../../vectors/numbers.ts";
import { splitFirstParameter } from "../commands/parameters.ts";
import type { DisplayName } from "../commands/script-text.ts";
import { execText } from "./exec-text.ts";
import type { InputStream } from "./input-stream.ts";
import { FLAGS_IN_R4 } from "./read-line.ts";
import type { StatusVariables } from "./status-variables.ts";
import type { StreamFiles } from "./stream-files.ts";

interface InputParts {
  readonly variables: StatusVariables;
  readonly input: InputStream;
  readonly files: StreamFiles;
  readonly displayName: DisplayName;
}

const LINE_REGISTERS = { buffer: "address", maximumLength: "uint", lowest: "char", highest: "char" } as const;

export function characterInputModule(
  { vectors, escape: condition }: Pick<Kernel, "vectors" | "escape">,
  { variables, input, files, displayName }: InputParts,
): ModuleDefinition<undefined> {
  vectors.setDefault(Vector.RdchV, ({ r, flags }) => {
    const reading = input.read();
    flags.c = typeof reading !== "number";
    r[0] = typeof reading === "number" ? reading : Ascii.Escape;
  });

  return defineModule({
    title: "CharacterInput",
    help: "Reads characters and lines from the keyboard and from files.",
    swiPrefix: "OS",
    swis: {
      ReadC: {
        number: 0x04,
        summary: "Waits for a character. Carry is set for Escape",
        out: { character: "char" },
        run: (call) => callVector(vectors, Vector.RdchV, call, [0]),
      },
      ReadLine: {
        number: 0x0e,
        summary: "Reads a line, with the echo flags in the top two bits of R0. Carry is set for Escape",
        in: { ...LINE_REGISTERS, echo: "char" },
        out: { length: [1, "uint"] },
        run: (call) => callVector(vectors, Vector.ReadLineV, call, [1]),
      },
      ReadEscapeState: {
        number: 0x2c,
        summary: "Sets carry if there is an escape condition",
        run({ flags }) {
          flags.c = condition.pending;
        },
      },
      Confirm: {
        number: 0x59,
        summary: "Waits for a key, and gives it in lower case. Z is set for Y, and carry for Escape",
        out: { character: "char" },
        unsupported: "Answering with the mouse",
        run({ r, flags, os }) {
          const reading = os.swi("OS_ReadC");
          const answer = String.fromCharCode(reading[0]).replace(/[A-Z]/, (capital) => capital.toLowerCase());
          r[0] = answer.charCodeAt(0);
          flags.c = reading.flags.c;
          flags.z = answer === "y";
        },
      },
      ReadLine32: {
        number: 0x7d,
        summary: "Reads a line, with the echo flags in the top two bits of R4. Carry is set for Escape",
        in: { ...LINE_REGISTERS, flags: "hex" },
        out: { length: [1, "uint"] },
        run(call) {
          call.r[1] |= FLAGS_IN_R4;
          callVector(vectors, Vector.ReadLineV, call, [1]);
        },
      },
    },
    bytes: {
      2: {
        summary: "Choose the keyboard or the serial port for input",
        run({ r }) {
          r[1] = variables.set(ByteVariable.InputStream, r[1] & 1);
        },
      },
    },
    words: {
      0: {
        summary: "Read a line into the bottom 64K of memory",
        run({ r, flags, os }) {
          const [low, high, ...limits] = os.memory.readBytes(r[1], 5);
          const result = os.swi("OS_ReadLine", low | (high << 8), ...limits);
          r[2] = result[1];
          flags.c = result.flags.c;
        },
      },
    },
    commands: {
      Exec: {
        help: "*Exec reads a file as if it were being typed. With no name, it stops.",
        syntax: "*Exec [<filename>]",
        maxArgs: 1,
        run({ args, os }) {
          const [name] = splitFirstParameter(args);
          files.close(ByteVariable.ExecHandle);
          if (name !== "") files.openExec(name, execText(os, name, displayName));
        },
      },
    },
  });
}

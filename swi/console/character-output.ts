import { badAddress } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Address } from "../../kernel/memory-map.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { OsFind } from "../../kernel/numbers/filing.ts";
import { wordAligned } from "../../kernel/words.ts";
import { moveToEnd } from "../commands/file-pointer.ts";
import { splitFirstParameter } from "../commands/parameters.ts";
import { numberTooBig } from "../conversions/errors.ts";
import { numbersIn } from "./arguments.ts";
import { NO_IGNORE_BIT, type OutputStreams } from "./output-streams.ts";
import type { StatusVariables } from "./status-variables.ts";
import type { StreamFiles } from "./stream-files.ts";

/** No file has a handle as high as this, so OS_ChangeRedirection takes any from here up, such as -1, for "no change". */
const LEAVE_UNCHANGED = 0x100;

export function characterOutputModule(
  { cpu, memory }: Pick<Kernel, "cpu" | "memory">,
  variables: StatusVariables,
  output: OutputStreams,
  files: StreamFiles,
): ModuleDefinition<undefined> {
  const redirect = (stream: ByteVariable, handle: number): number =>
    handle >= LEAVE_UNCHANGED ? variables.get(stream) : variables.set(stream, handle);

  function setIgnoreCharacter(character: number): number {
    variables.set(ByteVariable.NoIgnore, 0);
    return variables.set(ByteVariable.PrinterIgnore, character);
  }

  return defineModule({
    title: "CharacterOutput",
    help: "Writes characters to the screen, the printer, the serial port and files.",
    swiPrefix: "OS",
    swis: {
      WriteC: {
        number: 0x00,
        summary: "Writes a character",
        in: { character: "char" },
        run: ({ r }) => output.writeByte(r[0], r),
      },
      WriteS: {
        summary: "Writes the string that follows the instruction, and carries on at the next word",
        run({ r }) {
          const start = cpu.r[15];
          const calledByInstruction = r[15] === start && (start < Address.HostRoutines || start >= Address.RomEnd);
          if (!calledByInstruction) throw badAddress();
          const text = memory.readString(start, "zero");
          cpu.r[15] = wordAligned(start + text.length + 1);
          output.write(text, r);
        },
      },
      Write0: {
        summary: "Writes a string that ends at a zero byte",
        in: { text: "string" },
        out: { afterText: "address" },
        run({ r }) {
          const text = memory.readString(r[0], "zero");
          output.write(text, r);
          r[0] += text.length + 1;
        },
      },
      NewLine: { summary: "Writes a line feed and a carriage return", run: ({ r }) => output.write("\n\r", r) },
      WriteN: {
        number: 0x46,
        summary: "Writes a counted string",
        in: { text: "address", length: "uint" },
        run: ({ r }) => output.write(memory.readText(r[0], r[1]), r),
      },
      PrintChar: {
        number: 0x5d,
        summary: "Sends a character to the printer, whatever the output streams",
        in: { character: "char" },
        run: ({ r }) => output.print(r[0]),
      },
      ChangeRedirection: {
        summary: "Reads or sets the files that input and output are redirected to (0 for none, -1 to leave)",
        in: { input: "int", output: "int" },
        out: { oldInput: "uint", oldOutput: "uint" },
        run({ r }) {
          r[0] = redirect(ByteVariable.RedirectedInput, r[0]);
          r[1] = redirect(ByteVariable.RedirectedOutput, r[1]);
        },
      },
      WriteI: {
        number: 0x100,
        count: 0x100,
        summary: "Writes the character in the low byte of the SWI's number",
        run: ({ r, number }) => output.writeByte(number & 0xff, r),
      },
    },
    bytes: {
      3: variables.writer(ByteVariable.OutputStreams),
      5: variables.writer(ByteVariable.PrinterType),
      6: {
        summary: "Write the printer ignore character",
        run({ r }) {
          r[1] = setIgnoreCharacter(r[1]);
        },
      },
      119: {
        summary: "Close the *Spool and *Exec files",
        run() {
          files.close(ByteVariable.SpoolHandle);
          files.close(ByteVariable.ExecHandle);
        },
      },
    },
    commands: {
      Ignore: {
        help: "*Ignore names a character that is never sent to the printer. With no number, all are sent.",
        syntax: "*Ignore [<number>]",
        maxArgs: 1,
        run({ args }) {
          const [character] = numbersIn(args, 1);
          if (character === undefined) variables.set(ByteVariable.NoIgnore, NO_IGNORE_BIT);
          else if (character > 0xff) throw numberTooBig();
          else setIgnoreCharacter(character);
        },
      },
      Spool: {
        help: "*Spool copies all output to a new file, until *Spool is given with no name.",
        syntax: "*Spool [<filename>]",
        maxArgs: 1,
        run: ({ args }) => void files.open(ByteVariable.SpoolHandle, OsFind.Create, splitFirstParameter(args)[0]),
      },
      SpoolOn: {
        help: "*SpoolOn copies all output to the end of a file, until *SpoolOn is given with no name.",
        syntax: "*SpoolOn [<filename>]",
        maxArgs: 1,
        run({ args, os }) {
          const handle = files.open(ByteVariable.SpoolHandle, OsFind.Update, splitFirstParameter(args)[0]);
          if (handle !== 0) moveToEnd(os, handle);
        },
      },
    },
  });
}

import type { Kernel } from "../../kernel/kernel.ts";
import { type Call, defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Frame } from "../../vectors/frame.ts";
import { BUFFER_COUNT, BufferNumber, type Buffers, isInputBuffer } from "./buffers.ts";
import type { InputStream } from "./input-stream.ts";
import type { Keyboard } from "./keyboard.ts";
import { offerUnknownByte } from "./os-byte.ts";
import { returnByte } from "./ring-buffer.ts";
import type { StatusVariables } from "./status-variables.ts";
import type { StreamFiles } from "./stream-files.ts";

interface BufferParts {
  readonly variables: StatusVariables;
  readonly buffers: Buffers;
  readonly keyboard: Keyboard;
  readonly input: InputStream;
  readonly files: StreamFiles;
  readonly mouse: { position(): readonly [x: number, y: number] };
  readonly sound: { silence(): void };
}

/** What R1 asks of OS_Byte 128. The buffers count down from 255. */
const enum Adval {
  MouseX = 7,
  MouseY = 8,
  FirstBuffer = 255,
}

/** The OS_Bytes for buffers, and for the escape condition, whose main effect is to flush them. */
export function bufferModule(
  { escape: condition, modules }: Pick<Kernel, "escape" | "modules">,
  { variables, buffers, keyboard, input, files, mouse, sound }: BufferParts,
): ModuleDefinition<undefined> {
  function flush(buffer: number): void {
    if (buffer === input.buffer) variables.set(ByteVariable.FunctionKeyLength, 0);
    buffers.purge(buffer);
  }

  function flushAll(): void {
    for (let buffer = 0; buffer < BUFFER_COUNT; buffer++) flush(buffer);
  }

  function applyEscapeEffects(): void {
    files.close(ByteVariable.ExecHandle);
    flushAll();
    sound.silence();
    // The VDU driver provides these two in place of the plain variables.
    for (const variable of [ByteVariable.VduQueueLength, ByteVariable.PagedLineCount]) {
      modules.byteReason(variable)?.run(Frame.of(variable, 0, 0));
    }
  }

  function readStatus(request: number): number | undefined {
    if (request === Adval.MouseX || request === Adval.MouseY) return mouse.position()[request - Adval.MouseX];
    const buffer = Adval.FirstBuffer - request;
    return buffer < BUFFER_COUNT ? buffers.count(buffer, isInputBuffer(buffer) ? "entries" : "spaces") : undefined;
  }

  function adval(call: Call<undefined>): void {
    const status = readStatus(call.r[1] & 0xff);
    if (status === undefined) offerUnknownByte(modules, call);
    else call.r.set([status & 0xff, (status >> 8) & 0xff], 1);
  }

  return defineModule({
    title: "Buffers",
    swiPrefix: "OS",
    help: "Looks after the keyboard, serial, printer and mouse buffers, and the escape condition.",
    bytes: {
      15: {
        summary: "Flush every buffer, or the current input buffer",
        run: ({ r }) => ((r[1] & 0xff) === 0 ? flushAll() : flush(input.buffer)),
      },
      21: { summary: "Flush one buffer", run: ({ r }) => flush(r[1]) },
      124: { summary: "Clear the escape condition", run: () => condition.clear() },
      125: { summary: "Set the escape condition", run: () => condition.set() },
      126: {
        summary: "Acknowledge the escape condition",
        run({ r }) {
          const wasPending = condition.pending;
          if (wasPending && variables.get(ByteVariable.NoEscapeEffects) === 0) applyEscapeEffects();
          condition.clear();
          r[1] = wasPending ? 0xff : 0;
        },
      },
      128: { summary: "Read a buffer's status or the mouse's position", run: adval },
      138: {
        summary: "Insert a byte in a buffer",
        run({ r, flags }) {
          flags.c = !buffers.insert(r[1], r[2]);
        },
      },
      145: {
        summary: "Take a byte from a buffer",
        run(call) {
          returnByte(call, buffers.remove(call.r[1]));
          if (call.r[1] === BufferNumber.Keyboard) keyboard.consumed();
        },
      },
      152: { summary: "Examine a buffer's next byte", run: (call) => returnByte(call, buffers.examine(call.r[1])) },
      153: {
        summary: "Insert a byte in an input buffer, acting on the escape character",
        run({ r, flags }) {
          flags.c = !keyboard.enter(r[1], r[2] & 0xff);
        },
      },
    },
  });
}

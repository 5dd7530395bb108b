import { callVector } from "../../kernel/call-vector.ts";
import { OsError } from "../../kernel/errors.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { defineModule, type ModuleDefinition, type ReasonDefinition, type ReasonTable } from "../../kernel/module.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { Vector } from "../../vectors/numbers.ts";
import { BufferNumber, type Buffers } from "./buffers.ts";
import type { StatusVariables } from "./status-variables.ts";

const READ_ONLY = 0xffffffff;
const WRITABLE_STATUS = 0x1ff;
/** With nothing plugged in, there is no carrier and the other end is not ready. */
const IDLE_STATUS = (1 << 18) | (1 << 19);
/** Eight data bits, two stop bits, no parity. */
const DEFAULT_FORMAT = 0b100;
const FORMAT_BITS = 0x3f;
/** 1200 baud. */
const DEFAULT_RATE = 4;
const RATE_COUNT = 16;
/** How OS_Byte 242 shows each baud rate code. */
const RATE_BITS = [4, 7, 3, 5, 1, 6, 2, 4, 0, 11, 13, 9, 14, 10, 12, 8];

const unknownOperation = (): OsError => new OsError(0x602, "Unknown serial operation");

/** A serial port with nothing plugged in. It has its settings and its buffers. */
export function serialModule(
  { vectors, os }: Pick<Kernel, "vectors" | "os">,
  variables: StatusVariables,
  buffers: Buffers,
): ModuleDefinition<undefined> {
  const settings = { status: 0, format: DEFAULT_FORMAT, receiveRate: DEFAULT_RATE, transmitRate: DEFAULT_RATE };

  function showRates(): void {
    const [receive, transmit] = [settings.receiveRate, settings.transmitRate].map((rate) => RATE_BITS[rate]);
    // The receive rate has bits 3 to 6, and the transmit rate the bits on either side.
    variables.set(ByteVariable.SerialRates, (transmit & 7) | (receive << 3) | ((transmit & 8) << 4));
  }

  function setting(summary: string, name: keyof typeof settings, mask: number): ReasonDefinition<undefined> {
    return {
      summary,
      run({ r }) {
        const old = settings[name];
        if (r[1] !== READ_ONLY) settings[name] = r[1] & mask;
        r[1] = old;
        showRates();
      },
    };
  }

  const receiveRate = setting("Read or write the receive baud rate", "receiveRate", RATE_COUNT - 1);
  const transmitRate = setting("Read or write the transmit baud rate", "transmitRate", RATE_COUNT - 1);
  const reasons: ReasonTable = {
    0: {
      summary: "Read or write the status",
      run({ r }) {
        const old = settings.status;
        settings.status = ((old & r[2]) ^ r[1]) & WRITABLE_STATUS;
        r.set([old | IDLE_STATUS, settings.status | IDLE_STATUS], 1);
      },
    },
    1: setting("Read or write the data format", "format", FORMAT_BITS),
    2: { summary: "Send a break, which discards the output", run: () => buffers.purge(BufferNumber.SerialOutput) },
    3: {
      summary: "Send a byte. Carry is set if the buffer is full",
      run({ r, flags }) {
        flags.c = !buffers.insert(BufferNumber.SerialOutput, r[1]);
      },
    },
    4: {
      summary: "Get a byte. Carry is set if there is none",
      run({ r, flags }) {
        const byte = buffers.remove(BufferNumber.SerialInput);
        flags.c = byte === undefined;
        if (byte !== undefined) r[1] = byte;
      },
    },
    5: receiveRate,
    6: transmitRate,
    8: {
      summary: "Read or write the input buffer's threshold",
      run({ r }) {
        const old = variables.get(ByteVariable.SerialThreshold);
        if (r[1] !== READ_ONLY) variables.set(ByteVariable.SerialThreshold, r[1]);
        r[1] = old;
      },
    },
  };

  showRates();
  vectors.setDefault(Vector.SerialV, ({ r, flags }) => {
    if (!reasons[r[0]]) throw unknownOperation();
    reasons[r[0]].run({ r, flags, os, state: undefined });
  });

  return defineModule({
    title: "Serial",
    help: "Provides a serial port with nothing plugged in.",
    swiPrefix: "OS",
    swis: {
      SerialOp: {
        number: 0x57,
        summary: "Controls the serial port",
        in: { reason: "uint", first: "int", second: "int" },
        out: { first: [1, "uint"], second: "uint" },
        reasons,
        unsupported: "A device at the other end: bytes go no further than the buffers",
        run: (call) => callVector(vectors, Vector.SerialV, call, [1, 2]),
      },
    },
    bytes: {
      7: receiveRate,
      8: transmitRate,
      156: {
        summary: "Read or write the serial control byte",
        run({ r }) {
          r[1] = variables.set(ByteVariable.SerialControl, (variables.get(ByteVariable.SerialControl) & r[2]) ^ r[1]);
        },
      },
    },
  });
}

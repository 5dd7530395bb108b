import { badParameters, OsError } from "../../kernel/errors.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { VariableType } from "../../kernel/numbers/variable-types.ts";
import type { RegisterCall } from "../../kernel/os.ts";
import { type Cmos, SETTINGS } from "../configuration/cmos.ts";
import { readUnsigned } from "../conversions/read-unsigned.ts";
import { COUNTRY_BYTES } from "../international/country.ts";
import type { InputStream } from "./input-stream.ts";
import { InternalKey } from "./key-numbers.ts";
import { ARCHIMEDES_KEYBOARD, type KeyState } from "./key-state.ts";
import type { StatusVariables } from "./status-variables.ts";

const FUNCTION_KEY_COUNT = 16;
/** What INKEY(-256) gives on RISC OS 3.7. */
const OS_IDENTIFIER = 0xa7;
const SINGLE_KEY = 0x80;
const TRUE_BYTE = 0xff;
const NO_KEY = 0xff;
const READ_KEYBOARD_ID = 1;

const badKey = (): OsError => new OsError(0xfb, "Key number must be in the range 0-15");

export function keyboardModule(
  variables: StatusVariables,
  keys: KeyState,
  input: InputStream,
  cmos: Cmos,
): ModuleDefinition<undefined> {
  /** With bit 7 set, tests one key. Otherwise finds the lowest that is down, from that one up. */
  function scan(request: number): number {
    if (request & SINGLE_KEY) return keys.isDown(request ^ SINGLE_KEY) ? TRUE_BYTE : 0;
    return keys.scan(request) ?? NO_KEY;
  }

  function readKey({ r, flags }: RegisterCall, centiseconds: number): void {
    const reading = input.read(centiseconds);
    flags.c = typeof reading !== "number";
    if (typeof reading === "number") r.set([reading, 0], 1);
    else r.fill(reading === "escape" ? Ascii.Escape : NO_KEY, 1, 3);
  }

  /** INKEY(-1) to INKEY(-128) test keys 0 to 127, those below scan from a key up, and INKEY(-256) names the OS. */
  function negativeInkey({ r }: RegisterCall, low: number): void {
    r[1] = low === 0 ? OS_IDENTIFIER : scan(low ^ 0x7f);
    r[2] = low & SINGLE_KEY ? r[1] : 0;
  }

  return defineModule({
    title: "Keyboard",
    swiPrefix: "OS",
    help: "Scans the keyboard, and gives the function keys their meanings.",
    swis: {
      InstallKeyHandler: {
        number: 0x3e,
        summary: "With R0 = 1, reads the keyboard's id; with 0, the key handler, of which there is none",
        in: { request: "hex" },
        out: { answer: "hex" },
        unsupported: "Installing a handler: the host decides what each key types",
        run({ r }) {
          if (r[0] > READ_KEYBOARD_ID) throw badParameters();
          if (r[0] === READ_KEYBOARD_ID) r[0] = ARCHIMEDES_KEYBOARD;
        },
      },
    },
    bytes: {
      ...COUNTRY_BYTES,
      4: variables.writer(ByteVariable.CursorKeys),
      11: variables.writer(ByteVariable.RepeatDelay),
      12: {
        summary: "Write the auto-repeat rate, or with 0 restore the configured rate and delay",
        run({ r }) {
          const rate = r[1] & 0xff;
          if (rate === 0) variables.set(ByteVariable.RepeatDelay, cmos.get(SETTINGS.repeatDelay));
          r[1] = variables.set(ByteVariable.RepeatRate, rate || cmos.get(SETTINGS.repeatRate));
        },
      },
      18: {
        summary: "Clear the function keys",
        run({ os }) {
          for (let key = 0; key < FUNCTION_KEY_COUNT; key++) os.variables.delete(`Key$${key}`);
          variables.set(ByteVariable.FunctionKeyLength, 0);
        },
      },
      118: { summary: "Show the keyboard status in the lights", run: () => keys.updateLights() },
      120: {
        summary: "Stop the key that is down from repeating",
        run() {
          keys.repeatLocked = true;
        },
      },
      121: {
        summary: "Scan the keyboard",
        run({ r }) {
          r[1] = scan(r[1] & 0xff);
        },
      },
      122: {
        summary: "Scan the keyboard, but not Shift, Ctrl, Alt or the mouse",
        run({ r }) {
          r[1] = scan(InternalKey.FirstOrdinary);
        },
      },
      129: {
        summary: "Read a key within a time limit, scan the keyboard, or read the OS's identifier",
        run(call) {
          const low = call.r[1] & 0xff;
          const high = call.r[2] & 0xff;
          if (high & 0x80) negativeInkey(call, low);
          else readKey(call, low | (high << 8));
        },
      },
    },
    commands: {
      Key: {
        help: "*Key gives a function key a string to type. |M in it is Return.",
        syntax: "*Key <keynumber> [<value>]",
        minArgs: 1,
        run({ args, os }) {
          if (!/^[\d&]/.test(args)) throw badKey();
          const { value: key, end } = readUnsigned(args);
          if (key >= FUNCTION_KEY_COUNT) throw badKey();
          const text = args.slice(end).trimStart();
          if (text === "") os.variables.delete(`Key$${key}`);
          else os.swi("OS_SetVarVal", `Key$${key}`, text, text.length, 0, VariableType.String);
        },
      },
    },
  });
}

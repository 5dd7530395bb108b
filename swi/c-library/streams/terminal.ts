// The screen and keyboard, as a stream that is not redirected sees them.
import { bytesOf } from "../../../kernel/guest-memory.ts";
import type { InputPipe } from "../../../kernel/host-link.ts";
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../../kernel/numbers/byte-variables.ts";
import { OsByte } from "../../../kernel/numbers/os-byte.ts";
import { Swi } from "../../../kernel/numbers/swis.ts";
import { readLine } from "../../files/devices.ts";
import type { Client } from "../client.ts";
import { State } from "../layout.ts";

const TAB_STOP = 8;
const END_OF_INPUT = "\x04";
const WRITE_CHUNK = 0x4000;

/** In text, a line feed also returns the cursor and a tab is spaces, since VDU 9 moves by only one column. */
export function writeTerminal(client: Client, text: string, binary: boolean): boolean {
  for (let start = 0; start < text.length; start += WRITE_CHUNK) {
    const piece = text.slice(start, start + WRITE_CHUNK);
    const bytes = bytesOf(binary ? piece : laidOut(client, piece));
    if (!client.request(Swi.OS_WriteN, bytes, bytes.length)) return false;
    if (start > 0) client.keepTime(WRITE_CHUNK);
  }
  return true;
}

function laidOut(client: Client, text: string): string {
  let column = client.get(State.Column);
  const result = text.replace(/[^\t\n\r]+|./gs, (run) => {
    const shown = run === "\t" ? " ".repeat(TAB_STOP - (column % TAB_STOP)) : run;
    column = run === "\n" || run === "\r" ? 0 : column + shown.length;
    return run === "\n" ? "\n\r" : shown;
  });
  client.set(State.Column, column);
  return result;
}

/** Reads up to a line, or in binary one key. It is empty at the end of the input, and undefined after Escape. */
export function readTerminal(client: Client, limit: number, binary: boolean): string | undefined {
  const { os, kernel } = client;
  const { pipe } = kernel.link.port;
  const fromFile = os.swi("OS_ChangeRedirection", -1, -1)[0] || os.swi("OS_Byte", ByteVariable.ExecHandle, 0, 0xff)[1];
  if (pipe && !fromFile) return readPipe(client, pipe, limit);
  if (binary || limit < 2) return readKey(client);
  client.set(State.Column, 0);
  const line = readLine(os, limit - 1);
  if (line === undefined) return undefined;
  return line.includes(END_OF_INPUT) ? line.slice(0, line.indexOf(END_OF_INPUT)) : `${line}\n`;
}

function readKey({ os }: Client): string | undefined {
  const { 0: key, flags } = os.swi("OS_ReadC");
  if (!flags.c) return String.fromCharCode(key);
  os.swi("OS_Byte", OsByte.AcknowledgeEscape);
  return undefined;
}

/** A program in a host's pipeline is a filter: what it reads is not echoed or edited, and it is told of the end. */
function readPipe(client: Client, pipe: InputPipe, limit: number): string | undefined {
  const { scheduler, escape: condition } = client.kernel;
  if (!client.os.swi("OS_Byte", OsByte.ExamineBuffer, 0).flags.c) {
    return readKey(client)?.replace(String.fromCharCode(Ascii.Return), "\n");
  }
  let code = pipe.next();
  const arrived = (): boolean => {
    code ??= pipe.next();
    return code !== undefined || pipe.ended || condition.pending;
  };
  if (!arrived()) scheduler.wait(arrived);
  if (code === undefined) return condition.pending ? undefined : "";
  let text = "";
  while (code !== undefined) {
    text += String.fromCharCode(code);
    code = code === Ascii.LineFeed || text.length === limit ? undefined : pipe.next();
  }
  return text;
}

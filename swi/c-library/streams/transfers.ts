// Reading, writing and moving about in streams.
import { Ascii } from "../../../kernel/numbers/ascii.ts";
import type { Client, Routines } from "../client.ts";
import { Standard } from "../command-line.ts";
import { Errno } from "../errors.ts";
import { State } from "../layout.ts";
import { errnoText } from "../strings.ts";
import { EOF, Flag, Stream } from "./stream.ts";
import { writeTerminal } from "./terminal.ts";

const enum Origin {
  Start,
  Current,
  End,
}

/** More than there is memory for, and still a count that fits in a register. */
const LONGEST_TRANSFER = 2 ** 31 - 1;

/** Writes to stderr, or to the screen if the program has none. */
export function complain(client: Client, text: string): void {
  const stream = client.get(State.Ansi) === 0 ? undefined : Stream.standard(client, Standard.Error);
  if (stream?.isOpen) stream.write(text);
  else writeTerminal(client, text, false);
}

function placeOf(stream: Stream, origin: number): number | undefined {
  if (origin === Origin.Start) return 0;
  if (origin === Origin.Current) return stream.position;
  return origin === Origin.End ? stream.extent : undefined;
}

function fseek(client: Client, file: number, offset: number, origin: number): number {
  const stream = new Stream(client, file);
  const from = placeOf(stream, origin);
  if (from !== undefined && stream.seek(from + (offset | 0))) return 0;
  client.errno = Errno.Domain;
  return EOF;
}

function ftell(client: Client, file: number): number {
  const stream = new Stream(client, file);
  if (stream.isOpen) return stream.position;
  client.errno = Errno.Domain;
  return EOF;
}

export const TRANSFER_ROUTINES: Routines = {
  __filbuf: (client, file) => new Stream(client, file).readByte(),
  __flsbuf: (client, byte, file) =>
    new Stream(client, file).write(String.fromCharCode(byte & 0xff)) ? byte & 0xff : EOF,
  ungetc: (client, byte, file) => ((byte | 0) !== EOF && new Stream(client, file).unread(byte) ? byte & 0xff : EOF),
  gets(client, buffer) {
    const { memory } = client;
    const length = Stream.standard(client, Standard.Input).readLine(buffer);
    if (length === 0) return 0;
    const last = buffer + length - 1;
    memory.writeByte(memory.readByte(last) === Ascii.LineFeed ? last : last + 1, 0);
    return buffer;
  },
  fputs: (client, text, file) => (new Stream(client, file).write(client.string(text)) ? 0 : EOF),
  puts: (client, text) => (Stream.standard(client, Standard.Output).write(`${client.string(text)}\n`) ? 0 : EOF),
  fread(client, buffer, size, count, file) {
    const length = Math.min(size * count, LONGEST_TRANSFER);
    return length === 0 ? 0 : Math.floor(new Stream(client, file).read(buffer, length) / size);
  },
  fwrite(client, buffer, size, count, file) {
    const length = Math.min(size * count, LONGEST_TRANSFER);
    return length > 0 && new Stream(client, file).writeFrom(buffer, length) ? count : 0;
  },
  fseek,
  ftell,
  fsetpos: (client, file, position) => fseek(client, file, client.memory.readWord(position), Origin.Start),
  fgetpos(client, file, position) {
    const found = ftell(client, file);
    client.memory.writeWord(position, found);
    return found === EOF ? EOF : 0;
  },
  rewind(client, file) {
    const stream = new Stream(client, file);
    stream.seek(0);
    stream.change(0, Flag.End | Flag.Error);
  },
  clearerr: (client, file) => new Stream(client, file).change(0, Flag.End | Flag.Error),
  perror(client, text) {
    const prefix = text === 0 ? "" : client.string(text);
    complain(client, `${prefix && `${prefix}: `}${errnoText(client, client.errno)}\n`);
  },
};

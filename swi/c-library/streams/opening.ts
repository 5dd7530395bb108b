// Opening and closing streams, and the functions of stdio.h that work on whole files.

import { FileType } from "../../../kernel/numbers/file-types.ts";
import { FsControl, OsArgs, OsFile, OsFind } from "../../../kernel/numbers/filing.ts";
import type { Client, Routines } from "../client.ts";
import { type Redirection, Standard } from "../command-line.ts";
import { badCommandLine } from "../errors.ts";
import { FILE_COUNT, File, State } from "../layout.ts";
import { errnoText } from "../strings.ts";
import { BUFFER_SIZE, EOF, Flag, Stream, TERMINAL } from "./stream.ts";

/** In the status that OS_Args gives. */
const INTERACTIVE = 1 << 3;
const TERMINAL_NAME = ":tt";

const allStreams = (client: Client): Stream[] =>
  Array.from({ length: client.get(State.Ansi) === 0 ? 0 : FILE_COUNT }, (_, index) => Stream.standard(client, index));

/** The screen is unbuffered, so that what is printed keeps its place among the program's own VDU calls. */
function attach(client: Client, stream: Stream, handle: number, flags: number): void {
  const interactive =
    handle === TERMINAL || (client.attempt("OS_Args", OsArgs.ReadStatus, handle)?.[0] ?? 0) & INTERACTIVE;
  client.memory.fill(stream.address, File.Size, 0);
  stream.set(File.Handle, handle);
  stream.set(File.BufferSize, BUFFER_SIZE);
  stream.set(File.Flags, flags | (interactive ? Flag.Unbuffered : Flag.FullyBuffered));
}

export function openStandardStreams(client: Client): void {
  allStreams(client)
    .slice(0, Standard.Error + 1)
    .forEach((stream, index) => {
      attach(client, stream, TERMINAL, index === Standard.Input ? Flag.Read : Flag.Write);
    });
}

/** A new file is Text or Data. One that is replaced keeps its type. */
function openHandle(client: Client, name: string, mode: string): number | undefined {
  const find = (reason: number): number | undefined => client.request("OS_Find", reason | OsFind.FileOnly, name)?.[0];
  if (mode[0] === "r") return find(mode.includes("+") ? OsFind.Update : OsFind.Read);
  const { 0: objectType, 6: oldType, flags } = client.os.swi("XOS_File", OsFile.ReadTypeNoPath, name);
  const found = !flags.v && objectType !== 0;
  if (found && mode.includes("x")) return undefined;
  if (found && mode[0] === "a") return find(OsFind.Update);
  const type = found && oldType <= FileType.Text ? oldType : mode.includes("b") ? FileType.Data : FileType.Text;
  const handle = find(OsFind.Create);
  // A device has no type to set.
  if (handle !== undefined) client.os.swi("XOS_File", OsFile.SetType, name, type);
  return handle;
}

/** Returns the FILE's address, or zero. */
function open(client: Client, stream: Stream | undefined, name: string, mode: string): number {
  if (!stream || !/^[rwa]/.test(mode)) return 0;
  const handle = name.toLowerCase() === TERMINAL_NAME ? TERMINAL : openHandle(client, name, mode);
  if (handle === undefined) return 0;
  const access = mode.includes("+") ? Flag.Read | Flag.Write : mode[0] === "r" ? Flag.Read : Flag.Write;
  attach(client, stream, handle, access | (mode.includes("b") ? Flag.Binary : 0) | (mode[0] === "a" ? Flag.Append : 0));
  if (mode[0] === "a" && !mode.includes("+")) stream.seek(stream.extent ?? -1);
  return stream.address;
}

function close(client: Client, stream: Stream): number {
  // Programs close null pointers, and what lies there must not be taken for a handle to close or a file to delete.
  const isKnown = allStreams(client).some(({ address }) => address === stream.address);
  if (!isKnown || !stream.isOpen) return EOF;
  const flushed = stream.flush();
  const closed = stream.isTerminal || client.request("OS_Find", OsFind.Close, stream.get(File.Handle));
  const temporary = stream.get(File.Temporary);
  if (temporary !== 0) client.attempt("OS_File", OsFile.Delete, temporaryName(temporary));
  stream.useBuffer(0, 0);
  client.memory.fill(stream.address, File.Size, 0);
  return flushed && closed ? 0 : EOF;
}

export function closeAllStreams(client: Client): void {
  for (const stream of allStreams(client).reverse()) close(client, stream);
}

export function flushAllStreams(client: Client): number {
  return allStreams(client).filter((stream) => !stream.flush()).length > 0 ? EOF : 0;
}

export function redirect(client: Client, redirection: Redirection): void {
  const stream = Stream.standard(client, redirection.stream);
  if ("name" in redirection) {
    close(client, stream);
    if (open(client, stream, redirection.name, redirection.mode) !== 0) return;
    throw badCommandLine(`Can't open '${redirection.name}' for I/O redirection: ${errnoText(client, client.errno)}`);
  }
  const target = Stream.standard(client, redirection.sameAs);
  if (target.address === stream.address || target.is(Flag.Shared)) return;
  close(client, stream);
  attach(client, stream, TERMINAL, Flag.Write | Flag.Shared);
  stream.set(File.Position, target.address);
}

const unusedStream = (client: Client): Stream | undefined => allStreams(client).find(({ isOpen }) => !isOpen);

const temporaryName = (number: number): string => `<Wimp$ScrapDir>.x${number.toString(16).padStart(8, "0")}`;

/** The number of a temporary name that no file has. Programs that run together start from different numbers. */
function nextTemporary(client: Client): number {
  let number = client.get(State.TemporaryCount) || client.get(State.StartTime) << 8;
  do {
    number = (number % 0x7fffffff) + 1;
    client.keepTime(0);
  } while (client.attempt("OS_File", OsFile.ReadTypeNoPath, temporaryName(number))?.[0]);
  client.set(State.TemporaryCount, number);
  return number;
}

function tmpnam(client: Client, buffer: number): number {
  return client.putString(buffer || client.state + State.TemporaryName, temporaryName(nextTemporary(client)));
}

function setvbuf(client: Client, file: number, buffer: number, mode: number, size: number): number {
  const stream = new Stream(client, file);
  const known = mode === Flag.FullyBuffered || mode === Flag.LineBuffered || mode === Flag.Unbuffered;
  if (!known || !stream.isOpen || stream.get(File.InCount) > 0 || size >= 2 ** 31 || !stream.flush()) return 1;
  if (stream.is(Flag.Shared)) return 0;
  if (mode !== Flag.Unbuffered && size > 0) stream.useBuffer(buffer, size);
  stream.change(mode, Flag.Buffering);
  return 0;
}

export const OPENING_ROUTINES: Routines = {
  fopen: (client, name, mode) => open(client, unusedStream(client), client.string(name), client.string(mode)),
  freopen(client, name, mode, file) {
    const stream = new Stream(client, file);
    if (name === 0) {
      stream.change(client.string(mode).includes("b") ? Flag.Binary : 0, Flag.Binary);
      return file;
    }
    close(client, stream);
    return open(client, stream, client.string(name), client.string(mode));
  },
  fclose: (client, file) => close(client, new Stream(client, file)),
  fflush: (client, file) => (file === 0 ? flushAllStreams(client) : new Stream(client, file).flush() ? 0 : EOF),
  setvbuf,
  setbuf: (client, file, buffer) =>
    setvbuf(client, file, buffer, buffer === 0 ? Flag.Unbuffered : Flag.FullyBuffered, BUFFER_SIZE),
  remove: (client, name) => (client.request("OS_File", OsFile.Delete, name)?.[0] ? 0 : 1),
  rename: (client, from, to) => (client.request("OS_FSControl", FsControl.Rename, from, to) ? 0 : 1),
  tmpnam,
  __old_tmpnam: tmpnam,
  tmpfile(client) {
    const number = nextTemporary(client);
    const file = open(client, unusedStream(client), temporaryName(number), "w+b");
    if (file !== 0) new Stream(client, file).set(File.Temporary, number);
    return file;
  },
};

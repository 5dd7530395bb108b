import { ObjectType } from "../../fs/file-info.ts";
import { bufferOverflow, OsError } from "../../kernel/errors.ts";
import { readName, writeTruncated } from "../../kernel/guest-text.ts";
import { type Call, defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import { OsFile } from "../../kernel/numbers/filing.ts";
import type { Os } from "../../kernel/os.ts";
import { readWords, writeWords } from "../../kernel/words.ts";
import { ERROR_BLOCK_SIZE } from "../../kernel/workspace.ts";
import { LONGEST_TEXT, terminatorOf } from "../commands/guest-line.ts";
import { encodeDictionary, expandTokens, SYSTEM_DICTIONARY } from "../commands/pretty-print.ts";
import { GLOBAL_MESSAGES } from "./global-messages.ts";
import { GuestConstants } from "./guest-constants.ts";
import { enumerationMatches, findMessage, type Message, substitute, type Token, tokensIn } from "./message-file.ts";
import { MenuMaker } from "./message-menus.ts";

type MessageCall = Call<GuestConstants>;

interface OpenFile {
  /** Its data is in a block that MessageTrans claimed. */
  readonly owned: boolean;
  readonly data: number;
  readonly length: number;
}

interface Found {
  readonly text: string;
  readonly address: number;
  /** How much of the caller's string was the token, with its default if that was used. */
  readonly requestLength: number;
}

/** A descriptor's four words are this mark, and then the fields of an `OpenFile`. */
const OPEN_MARK = 0x4e45504f;
const DESCRIPTOR_WORDS = 4;
/** The register that holds the string for %0. */
const FIRST_PARAMETER = 4;
/** The offset of the text in an error block. */
const ERROR_TEXT = 4;
/** Room in a file's buffer for a final line feed, in whole words. */
const SPARE_BYTES = 4;
const ENUMERATION_CHUNK = 256;

const tokenNotFound = (token: string): OsError => new OsError(0xac2, `Message token ${token} not found`);

function lengthOfFile(os: Os, name: number): number {
  const [kind, , , , length] = os.swi("OS_File", OsFile.ReadInfoNoPath, name);
  if (!(kind & ObjectType.File)) os.swi("OS_File", OsFile.MakeError, name, kind);
  return length;
}

/** What a descriptor says, or undefined if it is not that of an open file. */
function openFile(os: Os, descriptor: number): OpenFile | undefined {
  if (descriptor === 0) return undefined;
  const [mark, owned, data, length] = readWords(os.memory, descriptor, DESCRIPTOR_WORDS);
  return mark === OPEN_MARK ? { owned: owned !== 0, data, length } : undefined;
}

/** Reads a few whole lines at a time, since a caller wants only the next token and calls again for each. */
function* tokensFrom(os: Os, { data, length }: OpenFile, position: number): Generator<Token> {
  for (let start = position, size = ENUMERATION_CHUNK; start < length; size *= 2) {
    const chunk = os.memory.readText(data + start, Math.min(size, length - start));
    const lines = start + size >= length ? chunk : chunk.slice(0, chunk.lastIndexOf("\n") + 1);
    for (const { name, end } of tokensIn(lines)) yield { name, end: start + end };
    start += lines.length;
  }
}

/** Looks in the program's file, then at any default after a colon, then in the global file. */
function lookUp({ os, state }: MessageCall, descriptor: number, requestAddress: number): Found {
  const request = os.memory.readString(requestAddress);
  const [token] = request.split(/[ ,):]/, 1);
  const hasDefault = request[token.length] === ":";
  const file = openFile(os, descriptor);
  const found = ({ text, offset }: Message, start: number): Found => ({
    text,
    address: start + offset,
    requestLength: token.length,
  });

  const own = file && findMessage(os.memory.readText(file.data, file.length), token);
  if (own) return found(own, file.data);
  const global = file && hasDefault ? undefined : findMessage(GLOBAL_MESSAGES, token);
  if (global) return found(global, state.addressOf(GLOBAL_MESSAGES));
  if (!hasDefault) throw tokenNotFound(token);
  const offset = token.length + 1;
  return { text: request.slice(offset), address: requestAddress + offset, requestLength: request.length };
}

function withParameters({ r, os }: MessageCall, text: string): string {
  const parameter = (index: number): string | undefined => {
    const address = r[FIRST_PARAMETER + index];
    return address === 0 ? undefined : os.memory.readString(address);
  };
  return substitute(
    expandTokens(text, SYSTEM_DICTIONARY, () => ""),
    parameter,
    LONGEST_TEXT,
  );
}

function lookUpInto(call: MessageCall, finish: (text: string) => string): void {
  const { r, os } = call;
  const { text, address, requestLength } = lookUp(call, r[0], r[1]);
  if (r[2] === 0) r.set([address, text.length], 2);
  else r[3] = writeTruncated(os.memory, r[2], r[3], finish(withParameters(call, text)));
  r[1] += requestLength;
}

function gsTrans(os: Os, text: string): string {
  return os.withBuffer(LONGEST_TEXT, (buffer) =>
    os.memory.readText(buffer, os.swi("OS_GSTrans", text, buffer, LONGEST_TEXT)[2]),
  );
}

const LOOKUP_REGISTERS = {
  in: { descriptor: "address", token: "string", buffer: "address", size: "uint" },
  out: { tokenEnd: [1, "address"], text: "string", length: "uint" },
} as const;

export function createMessageTrans(): ModuleDefinition<GuestConstants> {
  return defineModule({
    title: "MessageTrans",
    version: "0.28",
    help: "Looks up a program's messages, by token, in a text file.",
    swiBase: 0x41500,
    init: ({ os }) => new GuestConstants(os),
    swis: {
      FileInfo: {
        summary: "Gives the size of buffer that a message file needs",
        in: { name: [1, "string"] },
        out: { flags: "hex", size: [2, "uint"] },
        run({ r, os }) {
          r[2] = lengthOfFile(os, r[1]) + SPARE_BYTES;
          r[0] = 0;
        },
      },
      OpenFile: {
        summary: "Loads a message file, into the RMA if the buffer is 0",
        in: { descriptor: "address", name: "string", buffer: "address" },
        run({ r, os }) {
          const length = lengthOfFile(os, r[1]);
          const owned = r[2] === 0;
          const data = owned ? os.allocate(length + SPARE_BYTES) : r[2];
          try {
            os.swi("OS_File", OsFile.LoadNoPath, r[1], data, 0);
            os.memory.writeText(data + length, "\n");
            writeWords(os.memory, r[0], [OPEN_MARK, Number(owned), data, length]);
          } catch (error) {
            if (owned) os.free(data);
            throw error;
          }
        },
      },
      Lookup: {
        summary: "Finds a token's text, and puts R4 to R7 in place of %0 to %3",
        ...LOOKUP_REGISTERS,
        run: (call) => lookUpInto(call, (text) => text),
      },
      MakeMenus: {
        summary: "Builds Wimp menus from a definition that holds tokens",
        in: { descriptor: "address", definition: "address", buffer: "address", size: "uint" },
        out: { definitionEnd: [1, "address"], menusEnd: "address", free: "uint" },
        run(call) {
          const { r, os } = call;
          const maker = new MenuMaker(os.memory, (token) => lookUp(call, r[0], token), r[1], r[2], r[3]);
          maker.makeAll();
          r.set([maker.definition, maker.output, maker.free], 1);
        },
      },
      CloseFile: {
        summary: "Closes a message file",
        in: { descriptor: "address" },
        run({ r, os }) {
          const file = openFile(os, r[0]);
          if (!file) return;
          os.memory.writeWord(r[0], 0);
          if (file.owned) os.free(file.data);
        },
      },
      EnumerateTokens: {
        summary: "Gives the next token that matches a pattern, or R2 = 0",
        in: { descriptor: "address", pattern: "string", buffer: "address", size: "uint", position: "uint" },
        out: { token: [2, "address"], length: "uint", position: "uint" },
        run({ r, os }) {
          const file = openFile(os, r[0]);
          const pattern = readName(os.memory, r[1]).split(":", 1)[0];
          if (/\*./.test(pattern)) throw new OsError(0xac0, `Syntax error in message token (${pattern})`);
          for (const { name, end } of file ? tokensFrom(os, file, r[4]) : tokensIn(GLOBAL_MESSAGES, r[4])) {
            if (!enumerationMatches(pattern, name)) continue;
            if (name.length >= r[3]) throw bufferOverflow();
            os.memory.writeText(r[2], name + terminatorOf(os.memory, r[1], os.memory.readString(r[1])));
            r.set([name.length, end], 3);
            return;
          }
          r[2] = 0;
        },
      },
      ErrorLookup: {
        summary: "Returns the error whose block holds a token in place of its text",
        in: { error: "address", descriptor: "address", buffer: "address", size: "uint" },
        run(call) {
          const { r, os } = call;
          const number = os.memory.readWord(r[0]);
          const text = withParameters(call, lookUp(call, r[1], r[0] + ERROR_TEXT).text);
          const [, , block, size] = r;
          if (block === 0 || size <= ERROR_TEXT)
            throw new OsError(number, text.slice(0, ERROR_BLOCK_SIZE - ERROR_TEXT - 1));
          os.memory.writeWord(block, number);
          const length = writeTruncated(os.memory, block + ERROR_TEXT, size - ERROR_TEXT, text);
          throw new OsError(number, text.slice(0, length), { address: block });
        },
      },
      GSLookup: {
        summary: "Looks a token up, and puts the result through OS_GSTrans",
        ...LOOKUP_REGISTERS,
        run: (call) => lookUpInto(call, (text) => gsTrans(call.os, text)),
      },
      CopyError: {
        summary: "Returns a copy of an error, in one of the system's buffers",
        in: { error: "address" },
        run({ r, os }) {
          throw new OsError(os.memory.readWord(r[0]), os.memory.readString(r[0] + ERROR_TEXT, "zero"));
        },
      },
      Dictionary: {
        summary: "Gives the system's dictionary for OS_PrettyPrint",
        out: { dictionary: "address" },
        run({ r, state }) {
          r[0] = state.addressOf(encodeDictionary(SYSTEM_DICTIONARY));
        },
      },
    },
  });
}

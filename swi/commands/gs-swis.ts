import type { SwiDefinition } from "../../kernel/module.ts";
import type { Memory } from "../../kernel/os.ts";
import { begin, GsFlag, readItem, translateFrom } from "./gs-trans.ts";
import { readLine } from "./guest-line.ts";
import type { SystemVariables } from "./system-variables.ts";

const CALLERS_FLAGS = GsFlag.SpaceEnds | GsFlag.KeepBars | GsFlag.KeepQuotes;
/** Below its flags, the R2 of OS_GSRead counts the characters already given from the item at R0. */
const COUNT_MASK = GsFlag.Quoted - 1;

/** The piece of source at `address`, which OS_GSRead is giving out a character at a time. */
interface Expansion {
  readonly address: number;
  readonly text: string;
  /** The address of the piece after it. */
  readonly next: number;
}

/** Enough of the source to hold its next piece. Most are one character, and so need not read the rest of the line. */
function sourceOfItem(memory: Memory, address: number): string {
  const first = memory.readText(address, 1);
  return '|<"'.includes(first) ? readLine(memory, address) : first;
}

/** OS_GSInit, OS_GSRead and OS_GSTrans. */
export function gsSwis(variables: SystemVariables): Record<string, SwiDefinition<undefined>> {
  // Kept so that a variable such as Sys$Time is read once, and cannot change half way through.
  let current: Expansion | undefined;

  return {
    GSInit: {
      number: 0x25,
      summary: "Prepares to translate a string with OS_GSRead; Z is set if it is empty",
      in: { text: "string", flags: [2, "hex"] },
      out: { position: "address", firstCharacter: "char", state: "hex" },
      run({ r, flags, os: { memory } }) {
        const source = readLine(memory, r[0]);
        const start = begin(source, r[2] & CALLERS_FLAGS);
        r.set([r[0] + start.position, memory.readByte(r[0] + start.first), start.flags]);
        flags.z = start.first === source.length;
      },
    },
    GSRead: {
      summary: "Gives the next character of a translation; C is set at the end",
      in: { position: "address", state: [2, "hex"] },
      out: { position: "address", character: "char", state: "hex" },
      run({ r, flags, os: { memory } }) {
        const state = r[2] & ~COUNT_MASK;
        let count = r[2] & COUNT_MASK;
        if (count === 0 || current?.address !== r[0]) current = undefined;
        // A variable may expand to nothing, so there may be several pieces to pass over.
        while (!current || count >= current.text.length) {
          if (current) {
            r[0] = current.next;
            count = 0;
          }
          const { text, next, terminator = 0 } = readItem(sourceOfItem(memory, r[0]), 0, state, variables.text);
          if (text === undefined) {
            r.set([r[0] + next, memory.readByte(r[0] + terminator), state]);
            flags.c = true;
            return;
          }
          current = { address: r[0], text, next: r[0] + next };
        }
        const finished = count + 1 === current.text.length;
        if (finished) r[0] = current.next;
        r[1] = current.text.charCodeAt(count);
        r[2] = finished ? state : state | (count + 1);
        flags.c = false;
      },
    },
    GSTrans: {
      summary: "Expands <variables>, <numbers> and |codes in a string; C is set if the buffer is too small",
      in: { text: "string", buffer: "address", sizeAndFlags: "hex" },
      out: { end: "address", length: [2, "uint"] },
      run({ r, flags, os: { memory } }) {
        const size = r[2] & ~CALLERS_FLAGS;
        const source = readLine(memory, r[0]);
        const start = begin(source, r[2] & CALLERS_FLAGS);
        const { text, next, terminator } = translateFrom(source, start, variables.text, size);
        // The result ends as its source did, so that a BASIC string stays one.
        const ending = terminator === undefined ? "" : String.fromCharCode(memory.readByte(r[0] + terminator));
        memory.writeText(r[1], text + ending);
        r[0] += next;
        r[2] = text.length;
        flags.c = terminator === undefined;
      },
    },
  };
}

import { toUnicode } from "./latin1.ts";

// Node's TextDecoder takes "windows-1252" for ISO 8859-1 in some releases. Where Windows has no character, Acorn's stays.
const WINDOWS_EXTRAS = "€Ŵ‚ƒ„…†‡ˆ‰Š‹Œ™Ž•‘‘’“”•–—˜™š›œ‡žŸ";
/** What a decoder gives for bytes that it cannot read. */
export const INVALID = "\ufffd";
/** A transfer that converts CRLF a second time leaves CR CR LF. RISC OS's *Spool writes LF CR. */
const LINE_END = /\r\r?\n|\n\r|[\r\u2028\u2029\x85]/g;
const MOST_ARGUMENTS = 8192;
const SAMPLE_SIZE = 512;

function fromCodes(codes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < codes.length; start += MOST_ARGUMENTS) {
    pieces.push(String.fromCharCode(...codes.subarray(start, start + MOST_ARGUMENTS)));
  }
  return pieces.join("");
}

/** UTF-16 has a byte-order mark, or else shows itself by the zero bytes of its ASCII characters. */
function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index & 1]++;
  });
  // At least half of the characters are ASCII, and the other byte of a character is seldom zero.
  if (Math.max(...zeros) * 4 <= sample.length || Math.min(...zeros) * 16 > sample.length) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Undefined for a file that is in an 8-bit encoding. */
function decodeUtf(bytes: Uint8Array): string | undefined {
  const encoding = wideEncoding(bytes);
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (marked || !text.includes(INVALID)) return text;
  // 8-bit text is seldom valid UTF-8 by chance, so a file that mostly is has been damaged, and is not read as 8-bit.
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  return count(/[^\0-\x7f\ufffd]+/g) >= count(/\ufffd+/g) ? text : undefined;
}

/** A file that RISC OS saved, known by its type suffix or its lack of any, is already in Acorn's character set. */
function isAcornFile(fileName: string): boolean {
  return /,[\da-f]{3}$/i.test(fileName) || !/[./](s|asm|bas|txt|obey)$/i.test(fileName);
}

function decodeEightBit(bytes: Uint8Array, fileName: string): string {
  const codes = fromCodes(bytes);
  if (isAcornFile(fileName) && !codes.includes("\r\n")) return toUnicode(codes);
  return codes.replace(/[\x80-\x9f]/g, (extra) => WINDOWS_EXTRAS.charAt(extra.charCodeAt(0) - 0x80));
}

export function withPlainLineEnds(text: string): string {
  // DOS editors ended a file with Ctrl-Z.
  return text.replace(LINE_END, "\n").replace(/\x1a\n?$/, "");
}

/** A text file in any usual encoding, as Unicode with "\n" between its lines. It refuses nothing. */
export function decodeUnicode(bytes: Uint8Array, fileName = ""): string {
  // The bytes are copied because a browser's decoder refuses shared memory.
  return withPlainLineEnds(decodeUtf(new Uint8Array(bytes)) ?? decodeEightBit(bytes, fileName));
}

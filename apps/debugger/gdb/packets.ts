// The notation of GDB's remote serial protocol.
import { PACKET_SIZE } from "./messages.ts";

/** Gives the reply, or undefined if the program has been resumed and its next stop will be the reply. */
type Handler = (...fields: string[]) => string | undefined;

export type PacketTable = readonly (readonly [pattern: RegExp, handler: Handler])[];

export const OK = "OK";
export const FAILED = "E01";
export const UNSUPPORTED = "";
/** A byte may take two characters. */
export const MOST_BYTES = PACKET_SIZE / 2;

/** The pattern of a whole packet, in which each "%" is a field of hexadecimal digits. */
export const packet = (pattern: string): RegExp =>
  new RegExp(`^(?:${pattern.replaceAll("%", "([\\da-fA-F]+)")})$`, "s");

export const number = (hex: string): number => Number.parseInt(hex, 16);

/** Binary data may not hold the characters that frame a packet, escape a byte or repeat one. */
export const escaped = (data: string): string =>
  data.replace(/[#$}*]/g, (special) => `}${String.fromCharCode(special.charCodeAt(0) ^ 0x20)}`);

/** The reply to a qXfer, which says whether there is more. */
export function partOf(document: string, offset: string, length: string): string {
  const end = number(offset) + Math.min(number(length), MOST_BYTES);
  return (end < document.length ? "m" : "l") + escaped(document.slice(number(offset), end));
}

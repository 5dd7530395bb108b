// Files as the editor sees them: Unicode text, whatever their encoding on the disc, and tokenised BASIC as a listing.
import { createHash } from "node:crypto";
import { listProgram } from "../../../apps/basic/program/lister.ts";
import { ProgramTextError, tokeniseProgram } from "../../../apps/basic/program/text-program.ts";
import { decodeUnicode } from "../../../arm/text/encodings.ts";
import { toAcorn, toUnicode } from "../../../arm/text/latin1.ts";
import { convertSource, decodeSource, SourceTextError, sourceLanguageOf } from "../../../arm/text/source-text.ts";
import type { Disc } from "../../../fs/disc.ts";
import { addressesOf, guestName, isLegalHostLeaf, splitHostLeaf } from "../../../fs/host-names.ts";
import type { Entry, Path } from "../../../fs/volume.ts";
import { bytesOf } from "../../../kernel/guest-memory.ts";
import type { DiscPlace, Source } from "../../api.ts";
import { formatSize, LIMITS } from "../../limits.ts";
import { Refusal, Status } from "../refusal.ts";
import { bytesIn, checkReplaceable, describe, formatPath, hostName } from "./contents.ts";

const TOKENISED = /,ffb$/i;

interface SaveRequest {
  folder: Path;
  name: string;
  text: string;
  /** That of the file which the text came from. */
  version: string;
  replace: boolean;
}

export function readSource(disc: Disc, entry: Entry): Source {
  const refuse = (reason: string): Refusal => new Refusal(Status.Unprocessable, `${formatPath(entry.path)} ${reason}.`);
  if (!describe(entry).editable) throw refuse(`is not a text of up to ${formatSize(LIMITS.sourceBytes)}`);
  const name = hostName(entry);
  const bytes = bytesIn(disc, entry);
  const place = placeOf(entry.path, bytes);
  if (TOKENISED.test(name)) {
    const listing = listProgram(bytes);
    if (listing === undefined) throw refuse("is not a whole BASIC program");
    return { name, text: toUnicode(listing), place };
  }
  const text = decodeUnicode(bytes, name);
  if (text.includes("\0")) throw refuse("is not text");
  return { name, text, place };
}

export function saveSource(disc: Disc, request: SaveRequest): DiscPlace {
  const { folder, name, text, version, replace } = request;
  const { stem, typing } = splitHostLeaf(name);
  if (!isLegalHostLeaf(stem)) throw new Refusal(Status.Unprocessable, `A file cannot be called "${name}".`);
  const bytes = encode(name, text);
  const path = [...folder, guestName(stem)];
  const old = disc.entry(path);
  if (old) checkReplaceable(old);
  if (old && !replace) {
    const current = describe(old).editable ? placeOf(old.path, bytesIn(disc, old)) : undefined;
    if (current?.version !== version) {
      const message = `The disc has a different ${formatPath(old.path)}, which would be lost.`;
      throw new Refusal(Status.Conflict, message, { replaceable: true });
    }
  }
  disc.save(path, { ...addressesOf(typing, Date.now()), length: bytes.length, chunks: [bytes] });
  return placeOf(old?.path ?? path, bytes);
}

/** Why an uploaded source will not run, if its text is the reason. */
export function sourceProblem(entry: Entry, bytes: Uint8Array): string | undefined {
  const name = hostName(entry);
  if (!sourceLanguageOf(name) || TOKENISED.test(name)) return undefined;
  try {
    decodeSource(bytes, name);
    return undefined;
  } catch (error) {
    if (error instanceof SourceTextError) return `${formatPath(entry.path)}, line ${error.line}: ${error.reason}`;
    throw error;
  }
}

/** Sources, and files named as on a host, are saved in UTF-8. A RISC OS text file stays in Latin-1 if it can. */
function encode(name: string, text: string): Uint8Array {
  if (TOKENISED.test(name)) return tokenise(name, text);
  const acorn = toAcorn(text);
  const inLatin1 = !sourceLanguageOf(name) && !/\.\w+$/.test(name) && toUnicode(acorn) === text;
  return inLatin1 ? bytesOf(acorn) : Buffer.from(text);
}

function tokenise(name: string, text: string): Uint8Array {
  try {
    return tokeniseProgram(convertSource(text, name)).bytes;
  } catch (error) {
    if (!(error instanceof SourceTextError || error instanceof ProgramTextError)) throw error;
    const message = error instanceof SourceTextError ? error.reason : error.message;
    throw new Refusal(Status.Unprocessable, message, { line: error.line });
  }
}

function placeOf(path: Path, bytes: Uint8Array): DiscPlace {
  const name = formatPath(path);
  return { path: name, version: createHash("sha256").update(`${name}\0`).update(bytes).digest("base64url") };
}

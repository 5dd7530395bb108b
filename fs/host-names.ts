// How a RISC OS name, with its type or addresses, is spelt on the host. Every function here is pure.
import { acornCode, toUnicode } from "../arm/text/latin1.ts";
import { FileType } from "../kernel/numbers/file-types.ts";
import { type Addresses, fileTypeOf, stampedAddresses, stampFromTime } from "./file-info.ts";

/** What a host file's name says of it: a type, or else a pair of addresses. */
export type Typing = { readonly fileType: number } | ({ readonly fileType: undefined } & Addresses);

const TYPE_SUFFIX = /^(.+),([0-9a-f]{3})$/is;
const ADDRESS_SUFFIX = /^(.+),([0-9a-f]{1,8})-([0-9a-f]{1,8})$/is;
const BASIC_EXTENSION = /\.bas$/i;

/** Characters that are exchanged, since each side reserves the other's: these are the host's... */
const HOST_CHARACTERS = ". #$^";
/** ...and these stand for them in RISC OS. */
const GUEST_CHARACTERS = "/\xa0?<>";
/** What RISC OS keeps for its own use in a path, and has nothing to exchange for. */
const UNSPEAKABLE = /[\0-\x1f\x7f"*:\\|]/;
const DIRECTORY_SYMBOL = /^[@%&]$/;
const SUBSTITUTE = "_";

const LONGEST_HOST_LEAF = 255;
const WINDOWS_DEVICE = /^(con|conin\$|conout\$|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)/i;

/** Parts a host file's name from its `,xxx` or `,load-exec` suffix. */
export function splitHostLeaf(leaf: string): { stem: string; typing: Typing } {
  const [, typedStem, type] = TYPE_SUFFIX.exec(leaf) ?? [];
  if (type) return { stem: typedStem, typing: { fileType: Number.parseInt(type, 16) } };
  const [, stem, load, exec] = ADDRESS_SUFFIX.exec(leaf) ?? [];
  if (load) return { stem, typing: typingOf({ load: Number.parseInt(load, 16), exec: Number.parseInt(exec, 16) }) };
  return { stem: leaf, typing: { fileType: BASIC_EXTENSION.test(leaf) ? FileType.BasicText : FileType.Text } };
}

/** The host's name for a file: its stem, with a suffix unless the bare stem means the same. */
export function joinHostLeaf(stem: string, typing: Typing): string {
  if (typing.fileType === undefined) return `${stem},${typing.load.toString(16)}-${typing.exec.toString(16)}`;
  const bare = splitHostLeaf(stem);
  if (bare.stem === stem && bare.typing.fileType === typing.fileType) return stem;
  return `${stem},${typing.fileType.toString(16).padStart(3, "0")}`;
}

export function typingOf({ load, exec }: Addresses): Typing {
  const fileType = fileTypeOf(load);
  return fileType === undefined ? { fileType, load: load >>> 0, exec: exec >>> 0 } : { fileType };
}

/** The load and execution addresses of a host file that was last changed at a JavaScript time. */
export function addressesOf(typing: Typing, milliseconds: number): Addresses {
  if (typing.fileType === undefined) return { load: typing.load, exec: typing.exec };
  return stampedAddresses(typing.fileType, stampFromTime(milliseconds));
}

/** The RISC OS name, in Acorn Latin-1, for a host stem or folder name. What RISC OS cannot spell becomes `_`. */
export function guestName(stem: string): string {
  if (DIRECTORY_SYMBOL.test(stem)) return SUBSTITUTE;
  let name = "";
  for (const character of stem.normalize("NFC")) {
    const code = UNSPEAKABLE.test(character) ? undefined : acornCode(character);
    if (code === undefined) name += SUBSTITUTE;
    else name += GUEST_CHARACTERS[HOST_CHARACTERS.indexOf(character)] ?? String.fromCharCode(code);
  }
  // Every name goes through OS_GSTrans, which would take `<this>` for a system variable.
  return name.replace(/<.*/s, (rest) => rest.replaceAll(">", SUBSTITUTE));
}

/** The host stem or folder name for a RISC OS name. Check the whole leaf with `isLegalHostLeaf` before using it. */
export function hostStem(name: string): string {
  const exchange = (character: string): string => HOST_CHARACTERS[GUEST_CHARACTERS.indexOf(character)];
  return toUnicode(name.replace(/[/\xa0?<>]/g, exchange));
}

/** Whether the host would take this as the name of one ordinary new file, and as nothing else. */
export function isLegalHostLeaf(leaf: string, platform: NodeJS.Platform = process.platform): boolean {
  if (leaf === "" || leaf === "." || leaf === ".." || /[\0-\x1f/\\]/.test(leaf)) return false;
  if (Buffer.byteLength(leaf) > LONGEST_HOST_LEAF) return false;
  return platform !== "win32" || !(WINDOWS_DEVICE.test(leaf) || /[<>:"|?*]|[. ]$/.test(leaf));
}

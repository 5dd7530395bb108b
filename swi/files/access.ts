// Attributes as text, such as `LR/R`: the owner's, and after the slash the public's.
import { Attribute } from "../../fs/file-info.ts";
import { OsError } from "../../kernel/errors.ts";

type Letters = Readonly<Record<string, Attribute>>;

const OWNER_LETTERS: Letters = { L: Attribute.Locked, W: Attribute.Write, R: Attribute.Read };
const PUBLIC_LETTERS: Letters = { W: Attribute.PublicWrite, R: Attribute.PublicRead };
const ACCESS = /^([LWR]*)(?:\/([WR]*))?$/;

export function parseAccess(text: string): number {
  const [, owner, others = ""] = ACCESS.exec(text.replaceAll(" ", "").toUpperCase()) ?? [];
  if (owner === undefined) throw new OsError(0x1ea, `Access attributes '${text}' not recognised`);
  const bits = (given: string, letters: Letters): number =>
    [...given].reduce((all, letter) => all | letters[letter], 0);
  return bits(owner, OWNER_LETTERS) | bits(others, PUBLIC_LETTERS);
}

export function formatAccess(attributes: number): string {
  const spell = (letters: Letters): string =>
    Object.keys(letters)
      .filter((letter) => attributes & letters[letter])
      .join("");
  return `${spell(OWNER_LETTERS)}/${spell(PUBLIC_LETTERS)}`;
}

import * as fs from "node:fs";
import paths from "node:path";
import { Disc } from "../../fs/disc.ts";

/** The addresses of files of these types, dated in the year 1999. */
export const TEXT = { load: 0xffffff49, exec: 0 };
export const BASIC = { load: 0xfffffb49, exec: 0 };

export const contents = (text: string, addresses = TEXT) => ({
  ...addresses,
  length: text.length,
  chunks: [Buffer.from(text)],
});

/** A disc on the host, with some of the host's calls replaced. */
export function hostDisc(root: string, replaced = {}, platform = "linux") {
  const mount = { fs: { ...fs, ...replaced }, paths, platform, root, shared: true };
  return new Disc({ name: "HostFS", number: 0x99 }, mount, {});
}

export function textIn(disc: Disc, ...path: string[]) {
  const channel = disc.open(path, false);
  const bytes = Buffer.alloc(100);
  const length = channel.read(bytes, 0);
  channel.close();
  return bytes.toString("utf8", 0, length);
}

export const failing = (code: string) => () => {
  throw Object.assign(new Error(`${code}: /a/host/path`), { code });
};

export const MEGABYTE = 1024 * 1024;

/** What the server refuses to go beyond. docs/server.md lists these for users. */
export const LIMITS = {
  uploadBytes: 64 * MEGABYTE,
  /** All visitors' uploads that are arriving or being unpacked. The texts that they are saving may take as much again. */
  bytesInTransit: 256 * MEGABYTE,
  /** What a zip may hold once unpacked, coming or going. */
  unpackedBytes: 256 * MEGABYTE,
  zipEntries: 20_000,
  folderDepth: 32,
  /** The largest text that the editor opens, saves, runs or takes from a link. */
  sourceBytes: 4 * MEGABYTE,
  pasteCharacters: 1_000_000,
  /** The disc of each visitor to a shared server. */
  visitorDiscBytes: 256 * MEGABYTE,
  machinesPerVisitor: 4,
} as const;

export function formatSize(bytes: number): string {
  if (bytes < 1024) return bytes === 1 ? "1 byte" : `${bytes} bytes`;
  const [amount, unit] = bytes < MEGABYTE ? [bytes / 1024, "KB"] : [bytes / MEGABYTE, "MB"];
  return `${amount < 10 ? Number(amount.toFixed(1)) : Math.round(amount)} ${unit}`;
}

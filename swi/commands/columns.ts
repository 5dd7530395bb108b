const GAP = 2;

/** Sets words out in as many even columns as fit across a window. Returns the rows. */
export function inColumns(words: readonly string[], windowWidth: number): string[] {
  const width = words.reduce((widest, word) => Math.max(widest, word.length), 0) + GAP;
  const across = Math.max(Math.floor(windowWidth / width), 1);
  const rows: string[] = [];
  for (let first = 0; first < words.length; first += across) {
    const cells = words.slice(first, first + across).map((word) => word.padEnd(width));
    rows.push(cells.join("").trimEnd());
  }
  return rows;
}

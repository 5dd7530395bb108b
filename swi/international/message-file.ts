// A line of a message file is `token:text`, or `one/two:text`, or tokens alone that share the next text, or a `#` comment.

export interface Message {
  readonly text: string;
  /** Where the text starts in the file. */
  readonly offset: number;
}

export interface Token {
  readonly name: string;
  /** Where it ends in the file, which is where to look for the next. */
  readonly end: number;
}

/** Each token from an offset on, which must be 0 or the end of another. */
export function* tokensIn(file: string, from = 0): Generator<Token> {
  // Comments and texts are matched only so that they are passed over.
  const pattern = /^#.*|:.*|([^:/\n\r]+)/gm;
  pattern.lastIndex = from;
  for (let match = pattern.exec(file); match; match = pattern.exec(file)) {
    if (match[1] !== undefined) yield { name: match[1], end: pattern.lastIndex };
  }
}

/** The text that the token which ends here stands for. */
function messageAfter(file: string, tokenEnd: number): Message | undefined {
  const pattern = /^#.*|:(.*)/gm;
  pattern.lastIndex = tokenEnd;
  for (let match = pattern.exec(file); match; match = pattern.exec(file)) {
    if (match[1] !== undefined) return { text: match[1], offset: match.index + 1 };
  }
  return undefined;
}

/** `?` in a file's token stands for any character. */
function tokenMatches(inFile: string, wanted: string): boolean {
  if (inFile.length !== wanted.length) return false;
  for (let index = 0; index < inFile.length; index++) {
    if (inFile[index] !== "?" && inFile[index] !== wanted[index]) return false;
  }
  return true;
}

export function findMessage(file: string, token: string): Message | undefined {
  for (const { name, end } of tokensIn(file)) if (tokenMatches(name, token)) return messageAfter(file, end);
  return undefined;
}

/** Matches a token against a pattern in which `?` is any character and a final `*` is any ending. */
export function enumerationMatches(pattern: string, token: string): boolean {
  const stem = pattern.replace(/\*$/, "");
  const compared = stem === pattern ? token : token.slice(0, stem.length);
  if (compared.length !== stem.length) return false;
  return [...stem].every((each, index) => each === "?" || compared[index] === "?" || each === compared[index]);
}

/** Replaces `%0` to `%3`, leaving any that has no parameter. The result stops growing soon after `limit`. */
export function substitute(text: string, parameter: (index: number) => string | undefined, limit: number): string {
  let inserted = 0;
  return text.replace(/%([%0-3])/g, (field, name: string) => {
    if (name === "%") return "%";
    const value = inserted > limit ? "" : (parameter(Number(name)) ?? field);
    inserted += value.length;
    return value;
  });
}

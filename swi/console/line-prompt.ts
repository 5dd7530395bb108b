/** What Tab may put in place of the text from index `start` up to the cursor. */
export interface Completions {
  start: number;
  /** Whole replacements, each with the space or dot that should follow it when it is the only one. */
  candidates: readonly string[];
}

export interface LinePrompt {
  /** The prompt that the caller has printed. It is printed again below a list of completions. */
  text: string;
  /** Which history its lines belong to, if that is not told by its text. */
  history?: string;
  complete(beforeCursor: string): Completions;
}

export interface LinePrompts {
  /** Runs `read`, which calls OS_ReadLine, with the line editor using this prompt's history and completions. */
  withPrompt<Result>(prompt: LinePrompt, read: () => Result): Result;
}

import { textOf } from "../../../kernel/guest-memory.ts";
import { END_MARKER, LENGTH_OFFSET, LINE_HEADER_SIZE, lineNumberAt } from "./lines.ts";
import { CR, eachToken, isNameCharacter, SPACE, Token } from "./tokens.ts";

/** The file that a program came from. */
export interface Origin {
  readonly file: string;
  /** For a text file: the line of the text that each line of the program came from. */
  readonly textLines?: readonly number[];
  /** False if the program's line numbers appear nowhere in the file. */
  readonly numbered: boolean;
}

/** A structure that opens at the end of a line, and whose other parts start lines. */
export interface BlockSyntax {
  readonly opener: Token;
  readonly dividers: readonly Token[];
  readonly closer: Token;
}

export const IF_BLOCK: BlockSyntax = { opener: Token.THEN, dividers: [Token.BLOCK_ELSE], closer: Token.ENDIF };
export const CASE_BLOCK: BlockSyntax = {
  opener: Token.OF,
  dividers: [Token.WHEN, Token.OTHERWISE],
  closer: Token.ENDCASE,
};

/** The lines of a block's dividers, and of its closer if it has one. */
export interface Block {
  readonly dividers: number[];
  closer?: number;
}

interface BlockIndex {
  readonly openedBy: Map<number, Block>;
  /** For each line, the block that is open once it has been passed. */
  readonly after: Block[];
}

export function isProcedureNameCharacter(code: number): boolean {
  return isNameCharacter(code) || code === "@".charCodeAt(0);
}

/**
 * A tokenised program or library, indexed for running. Lines are counted from 0, and offsets are into `bytes`.
 * Each index is built by one pass, when it is first needed.
 */
export class Source {
  /** A character for each byte. */
  readonly text: string;
  private readonly starts: number[] = [];
  private readonly blocks = new Map<BlockSyntax, BlockIndex>();
  private definitionIndex?: Map<string, number>;
  private loopEnds?: Map<number, number>;

  constructor(
    readonly bytes: Uint8Array,
    /** Added to an offset to give a position, which is unique among all sources. */
    readonly base: number,
    readonly origin?: Origin,
  ) {
    this.text = textOf(bytes);
    let offset = 0;
    for (; bytes[offset + 1] !== END_MARKER; offset += bytes[offset + LENGTH_OFFSET]) this.starts.push(offset);
    this.starts.push(offset);
  }

  /** A lone expression, which may be longer than a line's length byte can say. */
  static ofExpression(body: Uint8Array): Source {
    const source = new Source(Uint8Array.of(CR, END_MARKER, 0, 0, ...body, CR, END_MARKER), 0);
    source.starts.push(LINE_HEADER_SIZE + body.length);
    return source;
  }

  get lineCount(): number {
    return this.starts.length - 1;
  }

  numberOf(line: number): number {
    return lineNumberAt(this.bytes, this.starts[line]);
  }

  /** The line of the text file that a line came from, or else its place in a listing. */
  fileLineOf(line: number): number {
    return this.origin?.textLines?.[line] ?? line + 1;
  }

  /** The CR that comes before a line, and so ends the one before. */
  headerOf(line: number): number {
    return this.starts[line];
  }

  startOf(line: number): number {
    return this.starts[line] + LINE_HEADER_SIZE;
  }

  bodyOf(line: number): Uint8Array {
    return this.bytes.subarray(this.startOf(line), this.starts[line + 1]);
  }

  /** A line includes the CR that ends it. The first CR is in line -1. */
  lineAt(offset: number): number {
    return this.search((line) => this.starts[line] >= offset) - 1;
  }

  findLine(number: number): number | undefined {
    const line = this.search((candidate) => this.numberOf(candidate) >= number);
    return line < this.lineCount && this.numberOf(line) === number ? line : undefined;
  }

  skipSpaces(offset: number): number {
    let next = offset;
    while (this.bytes[next] === SPACE) next++;
    return next;
  }

  /** The offset of the first thing on a line. */
  firstOn(line: number): number {
    return this.skipSpaces(this.startOf(line));
  }

  /** The name that the first line gives, as `REM > name`; or else all of its remark. */
  get title(): string {
    return /^ *\xf4[ >]*(.*)/s.exec(this.firstLine)?.[1] ?? "";
  }

  /** Still tokenised. */
  get firstLine(): string {
    return this.lineCount > 0 ? textOf(this.bodyOf(0)) : "";
  }

  /** For each name, with its PROC or FN token, the offset that follows it in its DEF. */
  get definitions(): ReadonlyMap<string, number> {
    if (this.definitionIndex) return this.definitionIndex;
    const { bytes } = this;
    const index = new Map<string, number>();
    for (let line = 0; line < this.lineCount; line++) {
      if (bytes[this.firstOn(line)] !== Token.DEF) continue;
      const start = this.skipSpaces(this.firstOn(line) + 1);
      let end = start + (bytes[start] === CR ? 0 : 1);
      while (isProcedureNameCharacter(bytes[end])) end++;
      const name = this.text.slice(start, end);
      if (!index.has(name)) index.set(name, end);
    }
    this.definitionIndex = index;
    return index;
  }

  /** The block that this line opens. */
  blockOpenedBy(syntax: BlockSyntax, line: number): Block | undefined {
    return this.blockIndex(syntax).openedBy.get(line);
  }

  /** The line that closes the block which this line is in, not counting one that the line itself opens. */
  closerAround(syntax: BlockSyntax, line: number): number | undefined {
    return this.blockIndex(syntax).after[line].closer;
  }

  /** The offset after the ENDWHILE that matches the WHILE at this offset. */
  endOfWhile(offset: number): number | undefined {
    this.loopEnds ??= this.indexLoops();
    return this.loopEnds.get(offset);
  }

  private search(reached: (line: number) => boolean): number {
    let low = 0;
    for (let high = this.lineCount; low < high; ) {
      const middle = (low + high) >> 1;
      if (reached(middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private blockIndex(syntax: BlockSyntax): BlockIndex {
    const known = this.blocks.get(syntax);
    if (known) return known;
    const index: BlockIndex = { openedBy: new Map(), after: [] };
    const outer: Block[] = [];
    // A divider outside any block still runs to the next spare closer.
    let open: Block = { dividers: [] };
    for (let line = 0; line < this.lineCount; line++) {
      const first = this.bytes[this.firstOn(line)];
      if (syntax.dividers.includes(first)) open.dividers.push(line);
      if (first === syntax.closer) {
        open.closer = line;
        open = outer.pop() ?? { dividers: [] };
      }
      index.after.push(open);
      if (this.bodyOf(line).at(-1) !== syntax.opener) continue;
      outer.push(open);
      open = { dividers: [] };
      index.openedBy.set(line, open);
    }
    this.blocks.set(syntax, index);
    return index;
  }

  private indexLoops(): Map<number, number> {
    const ends = new Map<number, number>();
    const open: number[] = [];
    for (let line = 0; line < this.lineCount; line++) {
      const start = this.startOf(line);
      eachToken(this.bodyOf(line), (token, offset) => {
        if (token === Token.WHILE) open.push(start + offset);
        else if (token === Token.ENDWHILE) ends.set(open.pop() ?? -1, start + offset + 1);
      });
    }
    return ends;
  }
}

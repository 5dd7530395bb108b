import { fail } from "../errors.ts";
import type { Source } from "../program/source.ts";
import { COMMA, CR, Token } from "../program/tokens.ts";
import { firstField } from "./fields.ts";
import type { Sources } from "./sources.ts";

/** READ's place in the DATA statements. */
export class DataReader {
  /** The position of the comma, DATA or line end that comes before the next item. */
  position = 0;

  constructor(private readonly sources: Sources) {}

  restore(source: Source, line: number): void {
    this.position = source.base + source.headerOf(line);
  }

  /** The next item and the rest of its line. It stays the next until `skip` is called. */
  peek(): string {
    const source = this.sources.at(this.position);
    const { bytes } = source;
    let offset = this.position - source.base;
    if (bytes[offset] !== COMMA && bytes[offset] !== Token.DATA) {
      let line = source.lineAt(offset) + 1;
      while (line < source.lineCount && bytes[source.firstOn(line)] !== Token.DATA) line++;
      if (line >= source.lineCount) fail("outOfData");
      offset = source.firstOn(line);
      this.position = source.base + offset;
    }
    return source.text.slice(offset + 1, bytes.indexOf(CR, offset));
  }

  /** Passes over so many characters of what `peek` gave, and then the rest of that item. */
  skip(length: number): void {
    const { bytes, base } = this.sources.at(this.position);
    let offset = this.position - base + 1 + length;
    while (offset < bytes.length && bytes[offset] !== COMMA && bytes[offset] !== CR) offset++;
    this.position = base + offset;
  }

  readString(): string {
    const { text, length } = firstField(this.peek());
    this.skip(length);
    return text;
  }
}

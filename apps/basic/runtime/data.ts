import { fail } from "../errors.ts";
import { parseSigned } from "../numbers/literal.ts";
import type { Source } from "../program/source.ts";
import { COMMA, CR, Token } from "../program/tokens.ts";
import { firstField } from "./fields.ts";
import type { Sources } from "./sources.ts";

/** Most numbers in DATA are like this, and are not worth compiling. */
const PLAIN_NUMBER = /^ *(?:&([\dA-F]{1,8})|[-+]?(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d\d?)?) *(?=,|$)/;

/** An item that has been read, and the position that follows it. */
interface Item<Value> {
  readonly value: Value;
  readonly next: number;
}

const MOST_REMEMBERED = 1 << 16;

function remembered<Value>(items: Map<number, Item<Value>>, position: number, item: Item<Value>): Item<Value> {
  if (items.size < MOST_REMEMBERED) items.set(position, item);
  return item;
}

/** READ's place in the DATA statements. */
export class DataReader {
  /** The position of the comma, DATA or line end that comes before the next item. */
  position = 0;
  private afterNumber = 0;
  /** Programs read the same items again and again, so each is remembered by the position before it. */
  private readonly numbers = new Map<number, Item<number>>();
  private readonly strings = new Map<number, Item<string>>();

  constructor(private readonly sources: Sources) {}

  /** For when positions have come to mean something else. */
  forgetItems(): void {
    this.numbers.clear();
    this.strings.clear();
  }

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
    return source.text.slice(offset + 1, source.text.indexOf("\r", offset));
  }

  /** Passes over so many characters of what `peek` gave, and then the rest of that item. */
  skip(length: number): void {
    this.position = this.endOfItem(length);
  }

  /** NaN if the next item is not a plain number. It stays the next until `skipNumber` is called. */
  peekNumber(): number {
    const item = this.numbers.get(this.position) ?? this.parseNumber();
    if (!item) return Number.NaN;
    this.afterNumber = item.next;
    return item.value;
  }

  skipNumber(): void {
    this.position = this.afterNumber;
  }

  readString(): string {
    const item = this.strings.get(this.position) ?? this.parseString();
    this.position = item.next;
    return item.value;
  }

  private endOfItem(length: number): number {
    const { bytes, base } = this.sources.at(this.position);
    let offset = this.position - base + 1 + length;
    while (offset < bytes.length && bytes[offset] !== COMMA && bytes[offset] !== CR) offset++;
    return base + offset;
  }

  private parseNumber(): Item<number> | undefined {
    const { position } = this;
    const [text, hex] = PLAIN_NUMBER.exec(this.peek()) ?? [];
    if (text === undefined) return undefined;
    const value = hex ? Number.parseInt(hex, 16) | 0 : parseSigned(text).value;
    return remembered(this.numbers, position, { value, next: this.endOfItem(text.length) });
  }

  private parseString(): Item<string> {
    const { position } = this;
    const { text, length } = firstField(this.peek());
    return remembered(this.strings, position, { value: text, next: this.endOfItem(length) });
  }
}

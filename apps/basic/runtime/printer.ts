import { truncate } from "../numbers/arithmetic.ts";
import { fieldWidth, formatHex, formatNumber } from "../numbers/format.ts";
import { OUTPUT_SIZE, type System } from "./system.ts";
import { Place, type Workspace } from "./workspace.ts";

export const NEW_LINE = "\n\r";

/** PRINT's output, which keeps COUNT and obeys WIDTH. It waits in a buffer until it is flushed. */
export class Printer {
  constructor(
    private readonly space: Workspace,
    private readonly system: System,
  ) {}

  get count(): number {
    return this.space.words[Place.Count >> 2];
  }

  set count(count: number) {
    this.space.words[Place.Count >> 2] = count;
  }

  get width(): number {
    return (this.space.words[Place.Width >> 2] + 1) | 0;
  }

  set width(width: number) {
    this.space.words[Place.Width >> 2] = width - 1;
  }

  /** @% */
  get format(): number {
    return this.space.words[Place.StaticIntegers >> 2];
  }

  text(text: string): void {
    const width = this.width >>> 0 || Infinity;
    if (width === Infinity && text.length <= OUTPUT_SIZE) {
      this.system.write(text);
      this.count += text.length;
      return;
    }
    for (let done = 0; done < text.length; ) {
      if (this.count >= width) this.newLine();
      const part = text.slice(done, done + Math.min(width - this.count, OUTPUT_SIZE));
      this.system.write(part);
      this.count += part.length;
      done += part.length;
    }
  }

  newLine(): void {
    this.system.write(NEW_LINE);
    this.count = 0;
  }

  /** Prints without regard to COUNT or WIDTH. */
  uncounted(text: string): void {
    this.system.write(text);
  }

  flush(): void {
    this.system.flush();
  }

  /** Prints whole lines, as BASIC's own messages and listings are. */
  lines(text: string): void {
    for (const line of text.split("\n")) {
      this.text(line);
      this.newLine();
    }
    this.flush();
  }

  number(value: number, hex: boolean, padded: boolean): void {
    const text = hex ? formatHex(truncate(value)) : formatNumber(value, this.format);
    this.text(padded ? text.padStart(fieldWidth(this.format)) : text);
  }

  nextField(): void {
    const width = fieldWidth(this.format);
    if (width > 0) this.spaces((width - (this.count % width)) % width);
  }

  spaces(count: number): void {
    if (count > 0) this.text(" ".repeat(count & 0xff));
  }

  tab(column: number): void {
    if (column >>> 0 < this.count) this.newLine();
    this.spaces(column - this.count);
  }
}

import type { Scanner } from "./scanner.ts";

export interface Label {
  /** A local label's name starts with its number. */
  readonly name: string;
  readonly local: boolean;
  readonly position: number;
}

/** A line, read as far as its operands. */
export interface Statement {
  readonly labels: readonly Label[];
  /** The mnemonic, directive or macro, as written. */
  readonly operation: string | undefined;
  readonly position: number;
  readonly scanner: Scanner;
}

type OperationKind = "mnemonic" | "directive" | "macro";

interface Vocabulary {
  kindOf(name: string): OperationKind | undefined;
  /** Whether a name has been used as a symbol, ahead of its definition. */
  isAwaited(name: string): boolean;
}

/** What may end the name of a macro, or END. */
export const CONDITIONS = "EQ NE CS HS CC LO MI PL VS VC HI LS GE LT GT LE AL NV".split(" ");

const OPERATION = /[A-Za-z_.\xc0-\xff][\w.\xc0-\xff]*|\|[^|\s;][^|]*\||[*=&%^#[\]|!]/y;
const LOCAL_LABEL = /\d\w*/y;

/** A macro may be called `|#|`, and the bars stay to tell it from the directive. */
export function readOperation(scanner: Scanner): string | undefined {
  return scanner.match(OPERATION)?.[0].replace(/^\|(\w+)\|$/, "$1");
}

function readLabel(scanner: Scanner): Label | undefined {
  const position = scanner.start();
  const local = scanner.match(LOCAL_LABEL)?.[0];
  const name = local ?? scanner.name();
  return name === undefined ? undefined : { name, local: local !== undefined, position };
}

function readColonLabel(scanner: Scanner): Label | undefined {
  return scanner.attempt(() => {
    const label = readLabel(scanner);
    // After a space, a colon may start an operator such as :NOT: or :lo12:.
    const colon = scanner.text[scanner.position] === ":" ? /:/y : /:(?!\w+:)/y;
    return label && scanner.match(colon) ? label : undefined;
  });
}

/**
 * Tells labels from operations. ObjAsm's rule is that a label starts in the first column. Students also put colons
 * after labels, indent them, and start instructions in the first column, so the words themselves are consulted too.
 */
export class StatementReader {
  /** The source has put an instruction in the first column before. */
  flushLeft = false;

  constructor(private readonly vocabulary: Vocabulary) {}

  read(scanner: Scanner): Statement {
    const labels: Label[] = [];
    const isComment = scanner.dialect === "gnu" ? scanner.peek() === "#" : /^(#|\*(\s|\*|$))/.test(scanner.text);
    if (isComment) scanner.position = scanner.text.length;
    if (scanner.text.includes(":")) {
      for (let label = readColonLabel(scanner); label; label = readColonLabel(scanner)) labels.push(label);
    }
    const bare = labels.length === 0 ? scanner.attempt(() => this.bareLabel(scanner)) : undefined;
    if (bare) labels.push(bare);
    const position = scanner.start();
    return { labels, operation: readOperation(scanner), position, scanner };
  }

  /** A label with no colon, if the line's first word is one. */
  private bareLabel(scanner: Scanner): Label | undefined {
    const label = readLabel(scanner);
    if (!label) return undefined;
    const { name, position } = label;
    const kind = this.vocabulary.kindOf(name);
    if (position > 0 || scanner.dialect === "gnu") return !kind && this.isStatementNext(scanner) ? label : undefined;
    // BASIC's assembler marks a label with a full stop, which is no part of its name.
    if (!kind) return name.startsWith(".") ? { ...label, name: name.slice(1) } : label;
    return this.isOperation(name, kind, scanner) ? undefined : label;
  }

  private nextWord(scanner: Scanner): { word: string; kind: OperationKind | undefined; hasOperands: boolean } {
    return scanner.lookAhead(() => {
      const word = readOperation(scanner) ?? "";
      return { word, kind: this.vocabulary.kindOf(word), hasOperands: !scanner.atEnd() };
    });
  }

  /** The directives whose names are signs are left out, as they may as well start the operand of an unknown word. */
  private isStatementNext(scanner: Scanner): boolean {
    if (scanner.atEnd()) return false;
    const { word, kind, hasOperands } = this.nextWord(scanner);
    return kind !== undefined && hasOperands && !/^[#[&%!]/.test(word);
  }

  /** For a word in the first column that is an operation's name, and so may be a label such as "add" or "end". */
  private isOperation(name: string, kind: OperationKind, scanner: Scanner): boolean {
    if (scanner.atEnd()) {
      return this.flushLeft && !this.vocabulary.isAwaited(name) && (kind === "macro" || /^([A-Z]+|nop)$/.test(name));
    }
    const next = this.nextWord(scanner);
    if (!next.kind) return true;
    if (next.hasOperands || kind !== "mnemonic") return false;
    // In "B add" and "B end" the second word is an operand, but in "b NOP" and "b END" it is the operation.
    const standsAlone = { mnemonic: /^nop/i.test(next.word), directive: /^[^a-z]+$/.test(next.word), macro: true };
    return this.flushLeft || !standsAlone[next.kind];
  }
}

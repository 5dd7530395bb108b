import type { Assembly } from "./assembly.ts";
import { Fault } from "./diagnostics.ts";
import type { Operands, Reach } from "./instruction-set.ts";
import { Quantity } from "./quantity.ts";
import type { Scanner } from "./scanner.ts";
import type { Alias } from "./symbols.ts";
import { constant } from "./values.ts";

/** What an instruction set may ask of the assembly, as it reads one statement. */
export class StatementOperands implements Operands {
  readonly likeObjAsm: boolean;

  constructor(
    private readonly assembly: Assembly,
    readonly scanner: Scanner,
  ) {
    this.likeObjAsm = assembly.linked && !assembly.areas.isAbsolute;
  }

  quantity(): Quantity {
    return this.assembly.quantity(this.scanner);
  }

  swiNumber(): Quantity {
    const { scanner } = this;
    const { options, parser, symbols } = this.assembly;
    const position = scanner.start();
    // A string of one character is that character's code.
    const name = scanner.lookAhead(() => scanner.string()) ?? "";
    if (name.length < 2) return this.quantity();
    const number = options.swiNumber?.(name);
    if (number === undefined) {
      const remedy = this.assembly.swiRemedy(name) ?? "Capitals matter, as in OS_WriteC";
      throw new Fault(`SWI name "${name}" is not known`, position, remedy);
    }
    scanner.string();
    const expression = parser.continueFrom({ kind: "value", value: constant(number), position }, scanner);
    return new Quantity(symbols, expression, position);
  }

  literal(content: Quantity | bigint, size: number, reach: Reach): Quantity {
    const { areas, symbols, budget } = this.assembly;
    budget.keep();
    const { position } = this.scanner;
    const find = this.assembly.poolOf(areas.current).add(content, size, reach);
    return new Quantity(symbols, { kind: "search", name: "=", find, position }, position);
  }

  meaning(name: string): Alias | "value" | undefined {
    const { symbols, dialect } = this.assembly;
    const symbol = symbols.get(name);
    if (symbol) return symbol.kind === "alias" ? symbol : "value";
    // GNU's .req also defines its name in capitals and in small letters.
    const other = dialect === "gnu" ? (symbols.get(name.toLowerCase()) ?? symbols.get(name.toUpperCase())) : undefined;
    return other?.kind === "alias" ? other : undefined;
  }
}

import {
  EXTENSIONS,
  Indexing,
  Kind,
  type Operand,
  operand,
  SHIFTS,
  SIZE_LETTERS,
  ZR,
} from "../../a64/encoding/operand.ts";
import { Fault } from "../diagnostics.ts";
import { readFloat } from "../floats.ts";
import type { Operands } from "../instruction-set.ts";
import type { Quantity } from "../quantity.ts";
import type { Scanner } from "../scanner.ts";
import { predefinedRegister } from "./registers.ts";

/** An operand as it is written. Its numbers may have to wait for the rest of the source. */
export interface Written {
  readonly position: number;
  /** The expression, if the operand is one. */
  readonly quantity?: Quantity;
  resolve(): Operand;
}

const REGISTER = /([A-Za-z_]\w*)(?:\.(\d*)([bhsdq]))?(?![\w.$])/iy;
const MODIFIER = new RegExp(`,\\s*(${[...SHIFTS, ...EXTENSIONS, "msl"].join("|")})\\b`, "iy");
const RELOCATION = /:(\w+):/y;
const LIST_LIMIT = 4;

const quarter = (place: number) => (value: bigint) => (value >> BigInt(16 * place)) & 0xffffn;

/** What `:name:` takes of an address, and the shift that goes with it. */
function relocation(name: string, position: number): { take(value: bigint): bigint; amount?: number } {
  if (name === "lo12") return { take: (value) => value & 0xfffn };
  if (name === "pg_hi21" || name === "pg_hi21_nc") return { take: (value) => value };
  const place = /^abs_g([0-3])(?:_nc)?$/.exec(name)?.[1];
  if (place) return { take: quarter(Number(place)), amount: 16 * Number(place) };
  const remedy = name.startsWith("got")
    ? "There is no linker to make a table: use adrp and :lo12: (gcc -fno-pie)"
    : undefined;
  throw new Fault(`:${name}: is not an operator that this assembler has`, position, remedy);
}

/** Reads operands of any kind. Whether they suit the instruction is for the table of forms to say. */
export class OperandReader {
  /** Whether every number so far is already known. */
  settled = true;
  private readonly scanner: Scanner;

  constructor(private readonly operands: Operands) {
    this.scanner = operands.scanner;
  }

  /** `kinds` are those that the instruction can have here, which tells a label called `eq` or `b1` from the others. */
  read(kinds: ReadonlySet<Kind>): Written {
    const { scanner } = this;
    const position = scanner.start();
    const known = (found: Operand): Written => ({ position, resolve: () => found });
    if (scanner.accept("[")) return this.memory(position);
    if (scanner.accept("{")) return known(this.list());
    const name = kinds.has(Kind.Name) ? scanner.word() : undefined;
    if (name) return known(operand(Kind.Name, { name: name.toLowerCase() }));
    const register = kinds.has(Kind.Target) && !kinds.has(Kind.Memory) ? undefined : this.register();
    if (register) return this.modified(known(register));
    if (!kinds.has(Kind.Float)) return this.modified(this.immediate());
    scanner.accept("#");
    return known(operand(Kind.Float, { number: readFloat(scanner) }));
  }

  private quantity(): Quantity {
    this.scanner.accept("#");
    const quantity = this.operands.quantity();
    this.settled &&= quantity.constant() !== undefined;
    return quantity;
  }

  private immediate(): Written {
    const { scanner } = this;
    const position = scanner.start();
    scanner.accept("#");
    const name = scanner.match(RELOCATION)?.[1].toLowerCase();
    const { take, amount } = name ? relocation(name, position) : { take: (value: bigint) => value, amount: undefined };
    const quantity = this.quantity();
    const modifier = amount ? "lsl" : undefined;
    return {
      position,
      quantity,
      resolve: () => operand(Kind.Immediate, { value: take(quantity.value()), modifier, amount }),
    };
  }

  /** Takes any shift or extension that follows. */
  private modified(written: Written): Written {
    const { scanner } = this;
    const modifier = scanner.match(MODIFIER)?.[1].toLowerCase();
    if (!modifier) return written;
    const isExtension = EXTENSIONS.includes(modifier);
    const amount = isExtension && (scanner.atEnd() || scanner.peek() === "]") ? undefined : this.quantity();
    return {
      ...written,
      resolve: () => ({ ...written.resolve(), modifier, amount: amount && Number(amount.value()) }),
    };
  }

  private register(inList = false): Operand | undefined {
    const { scanner } = this;
    return scanner.attempt(() => {
      const position = scanner.start();
      const [, name = "", lanes, letter] = scanner.match(REGISTER) ?? [];
      const meaning = this.operands.meaning(name);
      const { bank, number } = (typeof meaning === "object" ? meaning : predefinedRegister(name)) ?? {};
      if (!bank || (letter && bank !== "v")) return undefined;
      if (bank === "x" || bank === "w") return operand(Kind.General, { number, bits: bank === "x" ? 64 : 32 });
      if (bank !== "v") return operand(Kind.Scalar, { number, bits: 8 << SIZE_LETTERS.indexOf(bank) });
      if (!letter)
        throw new Fault(
          "A vector register needs the size of its elements",
          position,
          `Write ${name}.16b, ${name}.4s or ${name}.d[0], say`,
        );
      const found = operand(Kind.Vector, {
        number,
        bits: 8 << SIZE_LETTERS.indexOf(letter.toLowerCase()),
        lanes: Number(lanes),
      });
      return inList ? found : this.indexed(found);
    });
  }

  private indexed(vector: Operand): Operand {
    const { scanner } = this;
    if (!scanner.accept("[")) return vector;
    const index = this.quantity().word();
    scanner.expect("]");
    return { ...vector, lanes: 1, index };
  }

  private list(): Operand {
    const { scanner } = this;
    const position = scanner.start();
    const member = (): Operand => {
      const found = this.register(true);
      if (found?.kind !== Kind.Vector) throw scanner.expected("a vector register");
      return found;
    };
    const first = member();
    let count = 1;
    for (let range = scanner.accept("-"); range || scanner.accept(","); range = scanner.accept("-")) {
      const { number, bits, lanes } = member();
      // V0 comes after V31.
      const place = (number - first.number) & 31;
      if (
        bits !== first.bits ||
        lanes !== first.lanes ||
        (range ? place < count : place !== count) ||
        place >= LIST_LIMIT
      ) {
        throw new Fault("A list has up to four registers in a row, all with the same elements", position);
      }
      count = place + 1;
    }
    scanner.expect("}");
    return this.indexed({ ...first, count });
  }

  private offset(): Written {
    const position = this.scanner.start();
    const register = this.register();
    return this.modified(register ? { position, resolve: () => register } : this.immediate());
  }

  private memory(position: number): Written {
    const { scanner } = this;
    const base = scanner.attempt(() => {
      const found = this.register();
      return found?.kind === Kind.General && found.bits === 64 && found.number !== ZR ? found : undefined;
    });
    if (!base) throw scanner.expected("an X register or sp");
    const readOffset = (): Written | undefined => (scanner.accept(",") ? this.offset() : undefined);
    const inside = readOffset();
    scanner.expect("]");
    const before = inside !== undefined && scanner.accept("!");
    const offset = inside ?? readOffset();
    const unlessBefore = offset === inside ? Indexing.Offset : Indexing.After;
    const indexing = before ? Indexing.Before : unlessBefore;
    return {
      position,
      resolve() {
        const found = offset?.resolve() ?? operand(Kind.Immediate, {});
        const parts =
          found.kind === Kind.Immediate && !found.modifier ? { value: found.value } : { offsetRegister: found };
        return operand(Kind.Memory, { number: base.number, indexing, ...parts });
      },
    };
  }
}

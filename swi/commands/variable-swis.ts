import { isWild } from "../../fs/wildcards.ts";
import { bufferOverflow } from "../../kernel/errors.ts";
import { textOf } from "../../kernel/guest-memory.ts";
import { readName } from "../../kernel/guest-text.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { SwiDefinition } from "../../kernel/module.ts";
import { VariableType } from "../../kernel/numbers/variable-types.ts";
import { littleEndian } from "../../kernel/words.ts";
import { Frame } from "../../vectors/frame.ts";
import { badVariableType, variableNotFound, variableTooLong } from "./errors.ts";
import { LONGEST_TEXT, readLine } from "./guest-line.ts";
import { type CodeContent, type Content, contentFor, type SystemVariables, type Variable } from "./system-variables.ts";

type Parts = Pick<Kernel, "memory" | "processor" | "rma" | "workspace">;

/** The offsets of a code variable's entry points. */
const enum Entry {
  Write = 0,
  Read = 4,
}

const NAME_SPACE_SIZE = 0x8000;

/** Copies of names, for R3 to point at. The oldest are written over, so a deleted variable's lasts a while yet. */
class NameCopies {
  private readonly addresses = new Map<string, number>();
  private start?: number;
  private used = 0;

  constructor(private readonly parts: Parts) {}

  addressOf(name: string): number {
    const known = this.addresses.get(name);
    if (known !== undefined) return known;
    if (this.used + name.length >= NAME_SPACE_SIZE) {
      this.used = 0;
      this.addresses.clear();
    }
    this.start ??= this.parts.workspace.reserve(NAME_SPACE_SIZE);
    const address = this.start + this.used;
    this.parts.memory.writeText(address, `${name}\0`);
    this.used += name.length + 1;
    this.addresses.set(name, address);
    return address;
  }
}

function checkedLength(length: number): number {
  if (length > LONGEST_TEXT) throw variableTooLong();
  return length;
}

/** Takes a copy of the caller's code, as RISC OS does. R5 is what it will find in R12. */
function codeContent({ memory, processor, rma, workspace }: Parts, r: Uint32Array): CodeContent {
  const code = memory.readBytes(r[1], checkedLength(r[2]));
  const copy = rma.allocate(code.length);
  memory.writeBytes(copy, code);
  const routine = processor.routine(copy, r[5]);
  const enter = (entry: Entry, frame: Frame): Uint32Array => {
    processor.call({ ...routine, address: copy + entry }, frame);
    if (frame.flags.v) throw workspace.errorAt(frame.r[0]);
    return frame.r;
  };
  return {
    kind: "code",
    size: code.length,
    read() {
      const [text, , length] = enter(Entry.Read, new Frame());
      return memory.readText(text, checkedLength(length));
    },
    write(value) {
      const frame = new Frame();
      workspace.withArguments([0, String(value), String(value).length], frame.r, () => enter(Entry.Write, frame));
    },
    release: () => rma.free(copy),
  };
}

export function variableSwis(parts: Parts, variables: SystemVariables): Record<string, SwiDefinition<undefined>> {
  const { memory } = parts;
  const names = new NameCopies(parts);
  /** The name that an earlier call found, after which this one is to look. */
  const context = (r: Uint32Array): string | undefined => (r[3] === 0 ? undefined : readName(memory, r[3]));

  const newContent: Record<number, ((r: Uint32Array) => Content) | undefined> = {
    [VariableType.String]: (r) => contentFor(variables.translate(readLine(memory, r[1]))),
    [VariableType.Number]: (r) => contentFor(memory.readWord(r[1]) | 0),
    [VariableType.Macro]: (r) => ({ kind: "macro", value: readLine(memory, r[1]) }),
    [VariableType.Expanded]: (r) => contentFor(variables.evaluate(readLine(memory, r[1]))),
    [VariableType.Literal]: (r) => contentFor(memory.readText(r[1], checkedLength(r[2]))),
    [VariableType.Code]: (r) => codeContent(parts, r),
  };

  function stored(variable: Variable, expand: boolean): [type: VariableType, bytes: string] {
    const { content } = variable;
    if (!expand && content.kind === "number") return [VariableType.Number, textOf(littleEndian(content.value))];
    if (content.kind === "macro")
      return [VariableType.Macro, expand ? String(variables.valueOf(variable)) : content.value];
    return [VariableType.String, String(variables.valueOf(variable))];
  }

  function remove(name: string, r: Uint32Array): Variable {
    const variable = variables.find(name, isWild(name) ? context(r) : undefined);
    if (!variable) throw variableNotFound(name);
    if (variable.content.kind !== "code" || r[4] === VariableType.Code) variables.remove(variable);
    return variable;
  }

  function assign(name: string, r: Uint32Array): Variable {
    const content = newContent[r[4]]?.(r);
    if (!content) throw badVariableType();
    if (r[4] === VariableType.Expanded) r[4] = content.kind === "number" ? VariableType.Number : VariableType.String;
    try {
      return variables.assign(name, content, isWild(name) ? context(r) : undefined);
    } catch (error) {
      if (content.kind === "code") content.release?.();
      throw error;
    }
  }

  return {
    ReadVarVal: {
      number: 0x23,
      summary: "Reads a system variable; with a negative size, R2 comes back as NOT its length, or 0 if there is none",
      in: { name: "string", buffer: "address", size: "int", context: "address", expandIf3: "uint" },
      out: { length: [2, "int"], context: "string", type: "uint" },
      run({ r }) {
        const name = readName(memory, r[0]);
        const variable = variables.find(name, context(r));
        const size = r[2] | 0;
        if (!variable) {
          r[2] = 0;
          throw variableNotFound(name);
        }
        const [type, bytes] = stored(variable, r[4] === VariableType.Expanded);
        if (size > 0) memory.writeText(r[1], bytes.slice(0, size));
        r.set([size < 0 ? ~bytes.length : Math.min(bytes.length, size), names.addressOf(variable.name), type], 2);
        if (bytes.length > size) throw bufferOverflow();
      },
    },
    SetVarVal: {
      summary:
        "Sets a string (0), number (1), macro (2), result (3), literal (4) or code (16); a negative length deletes",
      in: { name: "string", value: "address", length: "int", context: "address", type: "uint" },
      out: { context: [3, "string"], type: "uint" },
      run({ r }) {
        const name = readName(memory, r[0]);
        const variable = (r[2] | 0) < 0 ? remove(name, r) : assign(name, r);
        r[3] = names.addressOf(variable.name);
      },
    },
  };
}

import { ExitStatus, MachineStop } from "../../kernel/control-transfer.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { BufferNumber, type Buffers } from "./buffers.ts";
import type { Keyboard } from "./keyboard.ts";
import { KeyCode } from "./keystrokes.ts";
import { EditKey } from "./line-editor.ts";
import type { StatusVariables } from "./status-variables.ts";
import type { StreamFiles } from "./stream-files.ts";

export type Reading = number | "escape" | "timeout";

/** The values of *FX 4. */
const enum CursorKeys {
  Edit = 0,
  Characters = 1,
}

/** The values of *FX 221 to 228. Any other is added to the key's number. */
const enum KeyMeaning {
  Discard = 0,
  Expand = 1,
  AfterZero = 2,
}

const FIRST_HIGH_KEY = 0xc0;
/** Codes from &80 up fall into two halves of four groups, and each group has a variable that gives its meaning. */
const KEYS_IN_GROUP = 16;
const GROUPS_IN_HALF = 4;
/** Copy and the four cursor keys are the last in each group of the low half. */
const COPY_KEY = KeyCode.Copy % KEYS_IN_GROUP;
/** What Copy types after *FX 4,1. The cursor keys follow it. */
const COPY_CHARACTER = 0x87;
const MAX_EXPANSION = 255;

const EDIT_KEYS: Readonly<Record<number, EditKey>> = {
  [KeyCode.Copy]: EditKey.End,
  [KeyCode.Left]: EditKey.Left,
  [KeyCode.Right]: EditKey.Right,
  [KeyCode.Down]: EditKey.Newer,
  [KeyCode.Up]: EditKey.Older,
  [KeyCode.Left ^ KeyCode.ShiftBit]: EditKey.WordLeft,
  [KeyCode.Right ^ KeyCode.ShiftBit]: EditKey.WordRight,
  [KeyCode.Left ^ KeyCode.ControlBit]: EditKey.WordLeft,
  [KeyCode.Right ^ KeyCode.ControlBit]: EditKey.WordRight,
};

/** Where OS_ReadC and INKEY get characters: a redirected file, else the *Exec file, else an input buffer. */
export class InputStream {
  /** While set, cursor keys that are not function keys are read as the line editor's control codes. */
  editing = false;
  /** The function key being read. OS_Byte 216 says how much of it is left. */
  private expansion = "";

  constructor(
    private readonly kernel: Pick<Kernel, "scheduler" | "escape" | "os">,
    private readonly variables: StatusVariables,
    private readonly buffers: Buffers,
    private readonly keyboard: Keyboard,
    private readonly files: StreamFiles,
  ) {}

  get buffer(): BufferNumber {
    return this.variables.get(ByteVariable.InputStream) & 1;
  }

  /** Whether the next character will come from a person's keyboard. */
  get interactive(): boolean {
    const fromFile = this.variables.get(ByteVariable.RedirectedInput) | this.variables.get(ByteVariable.ExecHandle);
    return this.keyboard.interactive && fromFile === 0 && this.buffer === BufferNumber.Keyboard;
  }

  /** Waits for a character, for ever or for so many centiseconds. */
  read(centiseconds?: number): Reading {
    const { scheduler, escape: condition } = this.kernel;
    let character = condition.pending ? undefined : this.next();
    if (character !== undefined) return character;
    const arrived = (): boolean => {
      if (!condition.pending) character = this.next();
      if (character !== undefined || condition.pending) return true;
      if (centiseconds === undefined && this.exhausted) throw new MachineStop(ExitStatus.InputEnded);
      return false;
    };
    if (!scheduler.wait(arrived, centiseconds)) return "timeout";
    return character ?? "escape";
  }

  private get exhausted(): boolean {
    return this.buffer === BufferNumber.Keyboard ? this.keyboard.ended : !this.keyboard.interactive;
  }

  private next(): number | undefined {
    return (
      this.files.read(ByteVariable.RedirectedInput) ?? this.files.read(ByteVariable.ExecHandle) ?? this.nextTyped()
    );
  }

  private nextTyped(): number | undefined {
    for (;;) {
      const left = Math.min(this.variables.get(ByteVariable.FunctionKeyLength), this.expansion.length);
      if (left > 0) {
        this.variables.set(ByteVariable.FunctionKeyLength, left - 1);
        return this.expansion.charCodeAt(this.expansion.length - left);
      }
      const code = this.nextCode();
      if (code === undefined) return undefined;
      const character = this.interpret(code);
      if (character !== undefined) return character;
      // A claimant of RemV could supply keys that mean nothing, for ever.
      this.kernel.scheduler.poll();
      if (this.kernel.escape.pending) return undefined;
    }
  }

  private nextCode(): number | undefined {
    const { buffer, buffers, keyboard } = this;
    if (buffer !== BufferNumber.Keyboard) return buffers.remove(buffer);
    keyboard.demand();
    const code = this.kernel.escape.pending ? undefined : buffers.remove(buffer);
    keyboard.consumed();
    return code;
  }

  /** Undefined if the code gives no character, or none yet. */
  private interpret(code: number): number | undefined {
    const { variables, buffer } = this;
    if (buffer === BufferNumber.SerialInput && variables.get(ByteVariable.SerialInputIsRaw) !== 0) return code;
    // A zero says that the code after it is a plain character.
    if (code === Ascii.Null) return this.buffers.remove(buffer) ?? code;
    if (code < Ascii.FirstTopBitSet) return code;

    const key = code % KEYS_IN_GROUP;
    if (code < FIRST_HIGH_KEY && key >= COPY_KEY) {
      const cursorKeys = variables.get(ByteVariable.CursorKeys);
      // Games leave *FX 4,1 behind them, and its characters are of no use in a line.
      if (cursorKeys <= CursorKeys.Characters && this.editing && this.keyboard.interactive) return EDIT_KEYS[code];
      if (cursorKeys === CursorKeys.Edit) return undefined;
      if (cursorKeys === CursorKeys.Characters) return COPY_CHARACTER + key - COPY_KEY;
    }

    const firstMeaning = code < FIRST_HIGH_KEY ? ByteVariable.LowKeyMeanings : ByteVariable.HighKeyMeanings;
    const meaning = variables.get(firstMeaning + (Math.floor(code / KEYS_IN_GROUP) % GROUPS_IN_HALF));
    if (meaning > KeyMeaning.AfterZero) return (meaning + key) & 0xff;
    if (meaning === KeyMeaning.AfterZero) this.expand(String.fromCharCode(Ascii.Null, code));
    if (meaning === KeyMeaning.Expand) this.expand(this.kernel.os.variables.get(`Key$${key}`) ?? "");
    return undefined;
  }

  private expand(text: string): void {
    this.expansion = text.slice(0, MAX_EXPANSION);
    this.variables.set(ByteVariable.FunctionKeyLength, this.expansion.length);
  }
}

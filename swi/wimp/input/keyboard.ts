import { ByteVariable } from "../../../kernel/numbers/byte-variables.ts";
import { OsByte } from "../../../kernel/numbers/os-byte.ts";
import type { Os } from "../../../kernel/os.ts";

/** The Wimp's key codes. Those from &180 are changed by Shift and Ctrl. */
export const enum Key {
  Backspace = 8,
  Return = 13,
  ControlU = 21,
  Escape = 27,
  Delete = 127,
  Special = 0x100,
  Tab = 0x18a,
  Copy,
  Left,
  Right,
  Down,
  Up,
  F12 = 0x1cc,
  Shift = 0x10,
  Control = 0x20,
}

/** So many presses of Escape in a row stop a task that would otherwise just be given them. */
export const INSISTENT_ESCAPES = 4;

const KEY_WAS_READ = 0;
/** These say what each range of sixteen codes from &80 upwards stands for. */
const KEY_MEANINGS = [221, 222, 223, 224, 225, 226, 227, 228];
/** As a meaning: the code itself, after a zero byte. */
const AFTER_ZERO = 2;
const CURSOR_KEYS_AS_FUNCTION_KEYS = 2;

/** OS_Byte settings under which every key can be told from every other. */
const SETTINGS: readonly (readonly [byte: number, value: number])[] = [
  [OsByte.CursorKeys, CURSOR_KEYS_AS_FUNCTION_KEYS],
  [ByteVariable.TabCode, Key.Tab & 0xff],
  [ByteVariable.EscapeIsCharacter, 1],
  ...KEY_MEANINGS.map((byte) => [byte, AFTER_ZERO] as const),
];

/** Reads keys as the Wimp numbers them. */
export class Keyboard {
  /** Counts the times that the Wimp has looked for a key. */
  looks = 0;
  private replaced?: number[];

  constructor(private readonly os: Os) {}

  get isClaimed(): boolean {
    return this.replaced !== undefined;
  }

  claim(): void {
    this.replaced ??= SETTINGS.map(([byte, value]) => this.os.swi("OS_Byte", byte, value, 0)[1]);
  }

  release(): void {
    for (const [index, value] of (this.replaced ?? []).entries()) this.os.swi("OS_Byte", SETTINGS[index][0], value, 0);
    this.replaced = undefined;
  }

  read(): number | undefined {
    this.looks++;
    const code = this.readByte();
    if (code !== 0) return code;
    const next = this.readByte();
    return next ? Key.Special | next : 0;
  }

  private readByte(): number | undefined {
    const [, character, status] = this.os.swi("OS_Byte", OsByte.Inkey, 0, 0);
    if (status === KEY_WAS_READ) return character;
    if (status !== Key.Escape) return undefined;
    this.os.swi("OS_Byte", OsByte.AcknowledgeEscape);
    return Key.Escape;
  }
}

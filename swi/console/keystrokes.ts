import { Ascii } from "../../kernel/numbers/ascii.ts";
import { ByteVariable } from "../../kernel/numbers/byte-variables.ts";
import { keyName, lowLevelKey, lowLevelKeyTyping } from "./key-numbers.ts";
import type { SpecialKey } from "./messages.ts";
import type { StatusVariables } from "./status-variables.ts";

/** A character's Acorn code, or a key that types no character. */
export type Keystroke = number | { readonly key: SpecialKey; readonly shift?: boolean; readonly ctrl?: boolean };

/** Codes from &80 up stand for function and cursor keys in the keyboard buffer. */
export const enum KeyCode {
  Copy = 0x8b,
  Left = 0x8c,
  Right = 0x8d,
  Down = 0x8e,
  Up = 0x8f,
  ShiftBit = 0x10,
  ControlBit = 0x20,
}

const BUFFER_CODES: Readonly<Record<Exclude<SpecialKey, "Tab">, number>> = {
  Escape: Ascii.Escape,
  Enter: Ascii.Return,
  Backspace: Ascii.Backspace,
  Delete: Ascii.Delete,
  Home: Ascii.Home,
  PrintScreen: 0x80,
  F1: 0x81,
  F2: 0x82,
  F3: 0x83,
  F4: 0x84,
  F5: 0x85,
  F6: 0x86,
  F7: 0x87,
  F8: 0x88,
  F9: 0x89,
  End: KeyCode.Copy,
  ArrowLeft: KeyCode.Left,
  ArrowRight: KeyCode.Right,
  ArrowDown: KeyCode.Down,
  ArrowUp: KeyCode.Up,
  PageDown: KeyCode.Down ^ KeyCode.ShiftBit,
  PageUp: KeyCode.Up ^ KeyCode.ShiftBit,
  F10: 0xca,
  F11: 0xcb,
  F12: 0xcc,
  Insert: 0xcd,
};

const DIGIT_ZERO = 48;

function withModifiers(code: number, shift?: boolean, ctrl?: boolean): number {
  if (code < Ascii.FirstTopBitSet) return code;
  return code ^ (shift ? KeyCode.ShiftBit : 0) ^ (ctrl ? KeyCode.ControlBit : 0);
}

/** What a keystroke puts in the buffer. A zero goes before any character that could be taken for a key's code. */
export function bufferCodes(keystroke: Keystroke, variables: StatusVariables): number[] {
  if (keystroke === Ascii.Tab) return bufferCodes({ key: "Tab" }, variables);
  if (typeof keystroke === "number") {
    return keystroke === Ascii.Null || keystroke >= Ascii.FirstTopBitSet ? [Ascii.Null, keystroke] : [keystroke];
  }
  const { key, shift, ctrl } = keystroke;
  const code = withModifiers(key === "Tab" ? variables.get(ByteVariable.TabCode) : BUFFER_CODES[key], shift, ctrl);
  return code === Ascii.Null ? [Ascii.Null, code] : [code];
}

export function isKeypad(lowLevel: number): boolean {
  return keyName(lowLevel).startsWith("Numpad");
}

/** The keypad's codes are its characters, moved by as much as OS_Byte 238 has moved the code for 0. */
export function keypadCode(character: number, variables: StatusVariables, shift: boolean, ctrl: boolean): number {
  const code = (character - DIGIT_ZERO + variables.get(ByteVariable.KeypadBase)) & 0xff;
  return variables.get(ByteVariable.KeypadIgnoresShift) === 0 ? withModifiers(code, shift, ctrl) : code;
}

/** The low-level number of the key that a keystroke most likely came from. */
export function likelyKey(keystroke: Keystroke): number | undefined {
  return typeof keystroke === "number" ? lowLevelKeyTyping(String.fromCharCode(keystroke)) : lowLevelKey(keystroke.key);
}

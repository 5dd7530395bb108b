import { Address } from "../../kernel/memory-map.ts";
import type { Image } from "./application.ts";
import { badEntryPoint } from "./errors.ts";

const enum AifField {
  ExitInstruction = 0x10,
  AddressMode = 0x30,
  Size = 0x40,
}

const SWI_OS_EXIT = 0xef000011;
const ENTRY_64 = 0x100;

export function isAif(bytes: Uint8Array): boolean {
  if (bytes.length < AifField.Size) return false;
  return new DataView(bytes.buffer, bytes.byteOffset).getUint32(AifField.ExitInstruction, true) === SWI_OS_EXIT;
}

/** The width that an AIF header asks for, if there is one and it does. */
export function aifWidth(bytes: Uint8Array): 32 | 64 | undefined {
  const mode = isAif(bytes) ? bytes[AifField.AddressMode] : undefined;
  return mode === 32 || mode === 64 ? mode : undefined;
}

/** An Absolute file is entered at its first word. An AIF header there is code, which unpacks and clears what it must. */
export function absoluteImage(bytes: Uint8Array): Image {
  const bits = aifWidth(bytes);
  return untypedImage(bytes, Address.Application, Address.Application + (bits === 64 ? ENTRY_64 : 0), bits);
}

export function untypedImage(bytes: Uint8Array, load: number, exec: number, bits?: Image["bits"]): Image {
  if (exec < load || exec >= load + bytes.length) throw badEntryPoint();
  return { segments: [{ address: load, bytes, size: bytes.length }], entry: exec, bits };
}

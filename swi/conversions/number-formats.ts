import { hexDigits } from "../../arm/text/hex.ts";
import { signExtend } from "../sign-extend.ts";
import { badNetwork, badStation } from "./errors.ts";

const SIZE_UNITS = [" ", "K", "M"];
const LARGEST_SIZE_SHOWN = 4095;
const LARGEST_NET_NUMBER = 255;

export function hexadecimal(value: number, digits: number): string {
  return hexDigits(value, 8).slice(-digits);
}

export function binary(value: number, bytes: number): string {
  return value
    .toString(2)
    .padStart(32, "0")
    .slice(-8 * bytes);
}

export function cardinal(value: number, bytes: number): string {
  const unusedBits = 32 - 8 * bytes;
  return String((value << unusedBits) >>> unusedBits);
}

export function integer(value: number, bytes: number): string {
  return String(signExtend(value, 8 * bytes));
}

/** Puts a space between each group of three digits. */
export function spaced(decimal: string): string {
  return decimal.replace(/(?<=\d)(?=(\d{3})+$)/g, " ");
}

/** Always eleven characters: `  53 Kbytes`. */
export function fixedFileSize(bytes: number): string {
  let size = bytes;
  let unit = 0;
  for (; size > LARGEST_SIZE_SHOWN && unit < SIZE_UNITS.length - 1; unit++) size = Math.round(size / 1024);
  return `${String(size).padStart(4)} ${SIZE_UNITS[unit]}byte${size === 1 ? " " : "s"}`;
}

export function fileSize(bytes: number): string {
  return fixedFileSize(bytes).trim().replace("  ", " ");
}

function checkNetStation(network: number, station: number): void {
  if (network > LARGEST_NET_NUMBER) throw badNetwork();
  if (station === 0 || station > LARGEST_NET_NUMBER) throw badStation();
}

export function netStation(network: number, station: number): string {
  checkNetStation(network, station);
  return network === 0 ? `${station}` : `${network}.${station}`;
}

/** Always seven characters: `  1.020`. */
export function fixedNetStation(network: number, station: number): string {
  checkNetStation(network, station);
  return (network === 0 ? `${station}` : `${network}.${String(station).padStart(3, "0")}`).padStart(7);
}

import { DEFAULT_SCREEN_SIZE, PAGE_SIZE } from "../../kernel/memory-map.ts";
import { DEFAULT_REPEAT_DELAY, DEFAULT_REPEAT_RATE } from "../console/status-variables.ts";

/** Some of the bits of one byte. */
export interface CmosField {
  readonly location: number;
  readonly shift: number;
  readonly bits: number;
  /** The value that agrees with how the machine starts. */
  readonly initial: number;
}

const field = (location: number, initial = 0, shift = 0, bits = 8): CmosField => ({ location, initial, shift, bits });

/** Where RISC OS keeps each setting. */
export const SETTINGS = {
  fileServer: field(1, 254),
  printerServer: field(3, 235),
  interlace: field(10, 1, 4, 1),
  verticalShift: field(10, 0, 5, 3),
  caps: field(11, 2, 3, 3),
  noDirectory: field(11, 1, 6, 1),
  repeatDelay: field(12, DEFAULT_REPEAT_DELAY),
  repeatRate: field(13, DEFAULT_REPEAT_RATE),
  ignore: field(14, 10),
  noIgnore: field(15, 0, 1, 1),
  baud: field(15, 3, 2, 3),
  printerType: field(15, 1, 5, 3),
  loud: field(16, 1, 1, 1),
  noScroll: field(16, 0, 3, 1),
  boot: field(16, 0, 4, 1),
  dataFormat: field(16, 4, 5, 3),
  printerBufferSize: field(25),
  mouseType: field(29),
  dumpFormat: field(132, 4, 0, 4),
  sync: field(133, 0, 0, 1),
  monitorType: field(133, 1, 2, 5),
  autoSync: field(133, 0, 7, 1),
  fontSize: field(134),
  screenSize: field(143, DEFAULT_SCREEN_SIZE / PAGE_SIZE, 0, 7),
  ramDiscSize: field(144, 0, 0, 7),
  systemSize: field(145, 0, 0, 7),
  rmaSize: field(146, 0, 0, 7),
  spriteSize: field(147, 0, 0, 7),
  volume: field(148, 7, 4, 3),
  speaker: field(148, 1, 7, 1),
  language: field(185),
  country: field(186, 1),
  mouseStep: field(194, 2),
  autoMode: field(195, 0, 4, 1),
  mode: field(196, 12),
} as const;

const STATION_NUMBER = 0;
const CHECKSUM = 239;
const SIZE = 240;
const CHECKSUM_SEED = 1;

const maskOf = ({ shift, bits }: CmosField): number => ((1 << bits) - 1) << shift;

export function fieldIn(byte: number, setting: CmosField): number {
  return (byte & maskOf(setting)) >> setting.shift;
}

/** A setting that may be Auto has a flag, every bit of which is then set. It may be the setting's own field. */
export const autoValue = (flag: CmosField): number => 2 ** flag.bits - 1;

/** The battery-backed RAM. It lasts as long as the machine does. */
export class Cmos {
  private readonly bytes = new Uint8Array(SIZE);

  constructor() {
    this.bytes[CHECKSUM] = CHECKSUM_SEED;
    for (const setting of Object.values(SETTINGS)) this.set(setting, setting.initial);
  }

  read(location: number): number {
    return this.bytes[location] ?? 0;
  }

  /** The station number is protected, as it is in RISC OS. */
  write(location: number, value: number): void {
    if (location === STATION_NUMBER || location >= SIZE) return;
    this.bytes[CHECKSUM] += value - this.bytes[location];
    this.bytes[location] = value;
  }

  get(setting: CmosField): number {
    return fieldIn(this.read(setting.location), setting);
  }

  set(setting: CmosField, value: number): void {
    this.write(setting.location, (this.read(setting.location) & ~maskOf(setting)) | (value << setting.shift));
  }
}

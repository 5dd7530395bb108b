// The codec in jpeg/ is our own because this call works on a JPEG's coefficients, to lose nothing. The libraries for
// Node either decode to pixels, or run a jpegtran program that is fetched or compiled when they are installed.
import { badParameters, OsError } from "../../kernel/errors.ts";
import { defineModule, type ModuleDefinition } from "../../kernel/module.ts";
import type { WorkMeter } from "../work-meter.ts";
import { Marker, type Picture } from "./jpeg/picture.ts";
import { readJpeg } from "./jpeg/reader.ts";
import { greyscale, type Motion, transform } from "./jpeg/transform.ts";
import { writeJpeg } from "./jpeg/writer.ts";

const enum Flag {
  Progressive = 1,
  KeepComments = 2,
  KeepOthers = 4,
  MotionShift = 3,
  MotionMask = 0xf,
  Trim = 0x80,
  Greyscale = 0x100,
}

/** By their number in the flags. */
const MOTIONS: readonly Motion[] = [
  {},
  { flipsAcross: true },
  { flipsDown: true },
  { transposes: true, flipsAcross: true },
  { flipsAcross: true, flipsDown: true },
  { transposes: true, flipsDown: true },
  { transposes: true },
  { transposes: true, flipsAcross: true, flipsDown: true },
];

const noScanLists = (): OsError => new OsError(0x81a8a3, "A list of scans is not supported");
const bufferTooSmall = (): OsError => new OsError(0x8183c2, "The buffer is too small for the JPEG");

function transcode(bytes: Uint8Array, flags: number, meter: WorkMeter): Uint8Array {
  const motion = MOTIONS[(flags >> Flag.MotionShift) & Flag.MotionMask];
  if (!motion) throw badParameters();
  const source = readJpeg(bytes, meter);
  const picture = transform(
    flags & Flag.Greyscale ? greyscale(source) : source,
    motion,
    (flags & Flag.Trim) !== 0,
    meter,
  );
  // The JFIF and Adobe segments say what the components mean.
  const isKept = ({ marker }: Picture["notes"][number]): boolean =>
    marker === Marker.Jfif ||
    (marker === Marker.Adobe && !(flags & Flag.Greyscale)) ||
    (flags & (marker === Marker.Comment ? Flag.KeepComments : Flag.KeepOthers)) !== 0;
  return writeJpeg({ ...picture, notes: picture.notes.filter(isKept) }, (flags & Flag.Progressive) !== 0, meter);
}

export function compressJpegModule(meter: WorkMeter): ModuleDefinition {
  return defineModule({
    title: "CompressJPEG",
    help: "Turns, flips and recodes JPEGs without loss. It does not make them from pixels.",
    swiBase: 0x4a500,
    swis: {
      Transcode: {
        number: 0x10,
        summary: "Turns, flips or recodes a JPEG, without loss",
        in: { flags: "hex", jpeg: "address", length: "uint", buffer: "address", size: "uint", scans: [7, "address"] },
        out: { length: [4, "uint"] },
        unsupported: "A list of scans in R7 gives an error.",
        run({ r, os }) {
          if (r[7] !== 0) throw noScanLists();
          const result = transcode(os.memory.readBytes(r[1], r[2]), r[0], meter);
          if (result.length > r[4]) throw bufferTooSmall();
          os.memory.writeBytes(r[3], result);
          r[4] = result.length;
        },
      },
    },
  });
}

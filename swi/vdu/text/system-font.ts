import { CHARACTER_SIZE } from "../modes.ts";

// The 8 by 8 font, drawn for this project. Each glyph is its rows from the top, with the leftmost pixel in bit 7.

export const CHARACTER_COUNT = 256;

/** Runs of consecutive codes. */
const DRAWN: readonly [firstCode: number, glyphs: string][] = [
  [32, "0000000000000000 3030303030003000 6c6c240000000000 28287c287c282800"],
  [36, "107cd07c167c1000 c2c60c183066c600 70d87076dccc7600 3030100000000000"],
  [40, "1c30606060301c00 70180c0c0c187000 105438fe38541000 003030fcfc303000"],
  [44, "0000000000303060 0000007c7c000000 0000000000303000 02060c183060c000"],
  [48, "7cc6ced6e6c67c00 1838781818181800 7cc6063c60c0fe00 fc06063c0606fc00"],
  [52, "1c3c6cccfe0c0c00 fec0c0fc0606fc00 3c60c0fcc6c67c00 fe06060c18181800"],
  [56, "7cc6c67cc6c67c00 7cc6c67e060c7800 0000303000303000 0000303000303060"],
  [60, "000c38e0380c0000 0000fc0000fc0000 0060380e38600000 7cc6061c30003000"],
  [64, "7c82baaabe807c00 386cc6c6fec6c600 f8ccccfcc6c6fc00 3e60c0c0c0603e00"],
  [68, "f8ccc6c6c6ccf800 fec0c0f8c0c0fe00 fec0c0f8c0c0c000 3e60c0cec6663e00"],
  [72, "c6c6c6fec6c6c600 7830303030307800 1e060606c6c67c00 c6ccd8f0d8ccc600"],
  [76, "c0c0c0c0c0c0fe00 82c6eefed6c6c600 86c6e6f6decec600 7cc6c6c6c6c67c00"],
  [80, "fcc6c6c6fcc0c000 7cc6c6c6d6cc7606 fcc6c6c6fcccc600 7ec0c07c0606fc00"],
  [84, "fc30303030303000 c6c6c6c6c6c67c00 c6c6c66c6c381000 c6c6d6feeec68200"],
  [88, "c66c3810386cc600 cccccc7830303000 fe0c183060c0fe00 7860606060607800"],
  [92, "80c06030180c0600 3c0c0c0c0c0c3c00 10386c4400000000 00000000000000ff"],
  [96, "6030100000000000 00007c067ec67e00 c0c0fcc6c6c6fc00 00007ec0c0c07e00"],
  [100, "06067ec6c6c67e00 00007cc6fec07c00 1e30fc3030303000 00007ec6c67e067c"],
  [104, "c0c0fcc6c6c6c600 3000703030301c00 0c001c0c0c0c0c78 c0c0c6ccf8ccc600"],
  [108, "7030303030301c00 0000fcd6d6d6d600 0000fcc6c6c6c600 00007cc6c6c67c00"],
  [112, "0000fcc6c6fcc0c0 00007ec6c67e0606 0000def0c0c0c000 00007ec07c06fc00"],
  [116, "3030fc3030301e00 0000c6c6c6c67e00 0000c6c66c381000 0000d6d6d6d67e00"],
  [120, "0000c66c386cc600 0000c6c6c67e067c 0000fe0c3860fe00 1c3030e030301c00"],
  [124, "3030303030303030 e030301c3030e000 000072d69c000000 ffffffffffffffff"],
  [128, "3c62f860f8623c00"],
  [131, "fe9292f28282fe00 c6ee7c387ceec600"],
  [135, "0e0244a440a04000 10305e825e301000 1018f482f4181000 382828ee44281000"],
  [139, "102844ee28283800 0000000000dbdb00 f15b555100000000 c4c8102040b63600"],
  [143, "00387c7c7c380000 1830300000000000 1818300000000000 0000183060301800"],
  [147, "0000603018306000 36666c0000000000 6c6cd80000000000 00000000006c6cd8"],
  [151, "0000007c00000000 000000ff00000000 000000fe00000000 7ed8d8dcd8d87e00"],
  [155, "00006cdaded86e00 30fc303030303000 30fc3030fc303000 3660f66666666600"],
  [159, "3e66f66666666600 0000000000000000 3000303030303000 00107cd0d0d07c10"],
  [163, "3c6660f86060fe00 00827c447c820000 cccc78fc30fc3000 3030300030303000"],
  [167, "3c60386c380c7800 6c00000000000000 7c829aa29a827c00 700878887800f800"],
  [171, "0000366cd86c3600 000000fe06060000 0000003c00000000 7c82bab2aa827c00"],
  [175, "fe00000000000000 386c380000000000 3030fc303000fc00 7018306078000000"],
  [179, "7018301870000000 0c18100000000000 0000ccccccccf6c0 7ef6f67616161600"],
  [183, "0000003030000000 0000000000100c38 3070303030000000 708888887000f800"],
  [187, "0000d86c366cd800 44c84850244c9e04 44c848502642840e c46848d0244c9e04"],
  [191, "18001870c0c67c00"],
  [198, "3e78d8dcf8d8de00"],
  [208, "786c66f6666c7800"],
  [215, "00cc783078cc0000 3a6cced6e66cb800"],
  [222, "c0fcc6c6c6fcc000 78ccccdcc6c6dcc0"],
  [230, "0000ec167ed06e00"],
  [240, "34182c7ec6c67c00"],
  [247, "303000fc00303000 00027cced6e67c80"],
  [254, "c0c0fcc6c6fcc0c0"],
];

/** Each accent's top two rows, and the letters that take it: a code in hexadecimal, then the plain letter. */
const ACCENTED: readonly [accent: string, letters: string][] = [
  ["6010", "c0A c8E ccI d2O d9U e0a e8e eci f2o f9u"],
  ["0c10", "c1A c9E cdI d3O daU ddY e1a e9e edi f3o fau fdy"],
  ["1028", "81W 82w 85Y 86y c2A caE ceI d4O dbU e2a eae eei f4o fbu"],
  ["6498", "c3A d1N d5O e3a f1n f5o"],
  ["6c00", "c4A cbE cfI d6O dcU e4a ebe efi f6o fcu ffy"],
  ["3828", "c5A e5a"],
];

/** Capitals five rows high, to leave room for an accent. */
const SHORT_CAPITALS: Readonly<Record<string, string>> = {
  A: "7cc6fec6c600",
  E: "fec0f8c0fe00",
  I: "783030307800",
  N: "c6e6d6cec600",
  O: "fec6c6c6fe00",
  U: "c6c6c6c67c00",
  W: "c6d6feeec600",
  Y: "cccc78303000",
};

const CEDILLA = 0x18;
const CEDILLA_LETTERS = "c7C e7c";

/** The rows of one character, which can be written through. */
export function glyphIn(font: Uint8Array, code: number): Uint8Array {
  return font.subarray(code * CHARACTER_SIZE, (code + 1) * CHARACTER_SIZE);
}

/** Eight bytes for each code from 0 to 255. */
export function systemFont(): Uint8Array {
  const font = Buffer.alloc(CHARACTER_COUNT * CHARACTER_SIZE);
  const letters = (list: string): [start: number, plain: string][] =>
    list.split(" ").map((entry) => [Number.parseInt(entry.slice(0, 2), 16) * CHARACTER_SIZE, entry[2]]);
  const copy = (plain: string, start: number): void => font.set(glyphIn(font, plain.charCodeAt(0)), start);

  for (const [code, glyphs] of DRAWN) font.write(glyphs.replaceAll(" ", ""), code * CHARACTER_SIZE, "hex");
  for (const [accent, list] of ACCENTED) {
    for (const [start, plain] of letters(list)) {
      copy(plain, start);
      font.write(accent + (SHORT_CAPITALS[plain] ?? ""), start, "hex");
    }
  }
  for (const [start, plain] of letters(CEDILLA_LETTERS)) {
    copy(plain, start);
    font[start + CHARACTER_SIZE - 1] = CEDILLA;
  }
  return new Uint8Array(font);
}

import type { CommandDefinition } from "../../kernel/module.ts";
import type { Os } from "../../kernel/os.ts";
import { wholePages } from "../../kernel/page-pool.ts";
import { readArguments } from "../commands/read-args.ts";
import { badNumber } from "../conversions/errors.ts";
import { wholeUnsigned } from "../conversions/read-unsigned.ts";
import { AreaNumber } from "./dynamic-areas.ts";

const KEYWORDS = "FontSize/K,SpriteSize/K";
const AREAS_OF_KEYWORDS = [AreaNumber.FontCache, AreaNumber.Sprites];

function bytesIn(size: string): number {
  const amount = wholeUnsigned(size.replace(/k$/i, ""));
  if (amount === undefined) throw badNumber();
  return /k$/i.test(size) ? amount * 1024 : amount;
}

function setSize(os: Os, area: AreaNumber, size: number): void {
  const [, present] = os.swi("OS_ReadDynamicArea", area);
  os.swi("OS_ChangeDynamicArea", area, Math.min(wholePages(size) - present, 2 ** 31 - 1));
}

export const changeDynamicArea: CommandDefinition<undefined> = {
  help: "*ChangeDynamicArea sets the size of the font cache or of the system sprite area, in bytes or kilobytes.",
  syntax: "*ChangeDynamicArea [-FontSize <n>[K]] [-SpriteSize <n>[K]]",
  minArgs: 2,
  run({ args, os }) {
    readArguments(KEYWORDS, args).forEach(({ value }, index) => {
      if (value !== undefined) setSize(os, AREAS_OF_KEYWORDS[index], bytesIn(value));
    });
  },
};

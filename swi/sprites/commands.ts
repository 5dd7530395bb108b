import type { CommandDefinition } from "../../kernel/module.ts";
import { SpriteOp } from "../../kernel/numbers/sprite-op.ts";
import type { Argument, Os } from "../../kernel/os.ts";
import { NAME_LENGTH } from "./sprite.ts";

type Command = CommandDefinition<undefined>;

/** In R3 of the reasons that grab. */
const WITH_PALETTE = 1;
const WITHOUT_PALETTE = 0;

const words = (args: string): string[] => args.split(" ").filter((word) => word !== "");

/** A command that is one reason of OS_SpriteOp, with its arguments from R2 and then any others. */
function command(reason: SpriteOp, help: string, syntax: string, ...more: Argument[]): Command {
  const count = syntax.split("<").length - 1;
  return {
    help,
    syntax,
    minArgs: count,
    maxArgs: count,
    run: ({ args, os }) => void os.swi("OS_SpriteOp", reason, 0, ...words(args), ...more),
  };
}

function systemArea(os: Os): { size: number; count: number; free: number } {
  const [, , size, count, , used] = os.swi("OS_SpriteOp", SpriteOp.ReadArea);
  return { size, count, free: size - used };
}

export const SPRITE_COMMANDS: Readonly<Record<string, Command>> = {
  SChoose: command(SpriteOp.Select, "Chooses the system sprite that PLOT 237 draws.", "*SChoose <name>"),
  SCopy: command(SpriteOp.Copy, "Copies a system sprite.", "*SCopy <name> <new name>"),
  ScreenLoad: command(SpriteOp.ScreenLoad, "Shows a sprite file in the graphics window.", "*ScreenLoad <filename>"),
  ScreenSave: command(
    SpriteOp.ScreenSave,
    "Writes the graphics window and the palette to a sprite file.",
    "*ScreenSave <filename>",
    WITH_PALETTE,
  ),
  SDelete: {
    help: "Deletes system sprites.",
    syntax: "*SDelete <name> [<name>]",
    minArgs: 1,
    run({ args, os }) {
      for (const name of words(args)) os.swi("OS_SpriteOp", SpriteOp.Delete, 0, name);
    },
  },
  SFlipX: command(SpriteOp.FlipX, "Turns a system sprite upside down.", "*SFlipX <name>"),
  SFlipY: command(SpriteOp.FlipY, "Turns a system sprite from left to right.", "*SFlipY <name>"),
  SGet: command(
    SpriteOp.Get,
    "Makes a system sprite of the rectangle between the last two points visited.",
    "*SGet <name>",
    WITHOUT_PALETTE,
  ),
  SInfo: {
    help: "Shows how full the system sprite area is.",
    syntax: "*SInfo",
    maxArgs: 0,
    run({ os }) {
      const { size, count, free } = systemArea(os);
      const lines = [
        `${size / 1024} Kbytes system sprites workspace`,
        `${free} byte(s) free`,
        `${count} system sprite(s) defined`,
      ];
      os.print(`System sprites status:\n${lines.map((line) => `  ${line}\n`).join("")}`);
    },
  },
  SList: {
    help: "Lists the system sprites.",
    syntax: "*SList",
    maxArgs: 0,
    run({ os }) {
      const { count } = systemArea(os);
      if (count === 0) os.print("No system sprites defined\n");
      for (let number = 1; number <= count; number++) {
        os.withBuffer(NAME_LENGTH + 1, (buffer) => {
          os.swi("OS_SpriteOp", SpriteOp.ReadName, 0, buffer, NAME_LENGTH + 1, number);
          os.print(`${os.memory.readString(buffer)}\n`);
        });
      }
    },
  },
  SLoad: command(SpriteOp.Load, "Replaces the system sprites with those in a file.", "*SLoad <filename>"),
  SMerge: command(SpriteOp.Merge, "Adds the sprites in a file to the system sprites.", "*SMerge <filename>"),
  SNew: command(SpriteOp.New, "Deletes all the system sprites.", "*SNew"),
  SRename: command(SpriteOp.Rename, "Renames a system sprite.", "*SRename <old name> <new name>"),
  SSave: command(SpriteOp.Save, "Writes the system sprites to a file.", "*SSave <filename>"),
};

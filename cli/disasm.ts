import type { Command } from "commander";
import { LIMITS } from "../arm/assembler/limits.ts";
import { Address } from "../kernel/memory-map.ts";
import { type ModuleList, X_BIT } from "../kernel/module-list.ts";
import { addCodeOptions, type CodeOptions, readInput, withSwiNames } from "./code-tools.ts";
import { usageError } from "./machine-options.ts";
import { print } from "./standard-output.ts";

const CHARACTERS_PER_WRITE = 1 << 16;

export function addDisasmCommand(program: Command): void {
  const command = program
    .command("disasm")
    .description("print a flat binary as a source that assembles back to it")
    .argument("<file>");
  addCodeOptions(command).action((file: string, options: CodeOptions) => disassembleFile(command, file, options));
}

/** A later module may have taken a SWI's name over, and then the name would assemble to another number. */
function faithfulName(modules: ModuleList, number: number): string | undefined {
  const name = modules.swiName(number);
  const named = name === undefined ? undefined : modules.swiNumber(name);
  return named !== undefined && modules.swi(named & ~X_BIT) === modules.swi(number & ~X_BIT) ? name : undefined;
}

async function disassembleFile(
  command: Command,
  file: string,
  { origin = Address.Application, cpu }: CodeOptions,
): Promise<void> {
  const { disassembleImage, disassembleImageA64 } = await import("../arm/disassembler/image.ts");
  const { aifWidth } = await import("../swi/programs/absolute.ts");
  const bytes = readInput(command, file, LIMITS.imageSize);
  if (origin + bytes.length > 2 ** 32) {
    usageError(command, "at that origin, the file would not fit in the address space");
  }
  const is64 = cpu ? cpu === "a64" : aifWidth(bytes) === 64;
  const disassemble = is64 ? disassembleImageA64 : disassembleImage;
  await withSwiNames(command, (modules) => {
    let text = "";
    for (const line of disassemble(bytes, origin, { swiName: (number) => faithfulName(modules, number) })) {
      text += `${line}\n`;
      if (text.length < CHARACTERS_PER_WRITE) continue;
      print(text);
      text = "";
    }
    print(text);
  });
}

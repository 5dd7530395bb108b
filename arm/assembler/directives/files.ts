// Directives that read other files.
import { decodeSource } from "../../text/source-text.ts";
import type { IncludedFile } from "../assembly.ts";
import { FatalFault } from "../diagnostics.ts";
import type { DirectiveContext, Directives } from "./directive.ts";

const WHERE_SOUGHT = "It is sought beside this file, in the current directory, and in each -I folder of swibox asm";

function findFile({ assembly, scanner }: DirectiveContext): IncludedFile {
  const position = scanner.start();
  // A backslash in a name is a Windows path's, not an escape.
  const name = scanner.match(/"([^"]*)"/y)?.[1] ?? scanner.rest();
  if (name === "") throw scanner.expected("a file's name");
  const file = assembly.options.include?.(name, assembly.line.file);
  // Without the file's definitions, most later errors would be false ones.
  if (!file) throw new FatalFault(`File "${name}" was not found`, position, WHERE_SOUGHT);
  assembly.budget.readText(file.bytes.length);
  return file;
}

function includeSource(context: DirectiveContext, leavesThisFile: boolean): void {
  const { assembly } = context;
  const { fileName, bytes } = findFile(context);
  const lines = assembly.linesOf(decodeSource(bytes, fileName, "assembly"), fileName);
  if (leavesThisFile) assembly.input.abandon("file");
  assembly.input.push({ kind: "file", lines });
}

export const FILE_DIRECTIVES: Directives = {
  "GET INCLUDE .INCLUDE": { run: (context) => includeSource(context, false) },
  LNK: { run: (context) => includeSource(context, true) },
  "BIN INCBIN .INCBIN": {
    dataAlignment: 1,
    run: (context) => context.assembly.areas.current.append(findFile(context).bytes),
  },
};

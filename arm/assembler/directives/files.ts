// Directives that read other files.
import { decodeSource } from "../../text/source-text.ts";
import type { IncludedFile } from "../assembly.ts";
import type { DirectiveContext, Directives } from "./directive.ts";

function findFile({ assembly, scanner }: DirectiveContext): IncludedFile {
  const position = scanner.start();
  // A backslash in a name is a Windows path's, not an escape.
  const name = scanner.match(/"([^"]*)"/y)?.[1] ?? scanner.rest();
  if (name === "") throw scanner.expected("a file's name");
  return assembly.file(name, position);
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

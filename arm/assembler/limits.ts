/** Set well above real use, so that a runaway source is refused quickly. docs/assembler.md lists them. */
export const LIMITS = {
  /** Lines and characters read, counting each time round a loop and each use of a macro. */
  lines: 1_000_000,
  characters: 32 << 20,
  lineLength: 1 << 16,
  loopRounds: 100_000,
  macroDepth: 255,
  macroParameters: 255,
  includeDepth: 64,
  brackets: 100,
  /** Operators and EQUs waiting on one another for a value. */
  evaluationDepth: 1000,
  /** Symbols, areas, literals, and the instructions, data and operators whose values must wait for the end of the source. */
  kept: 400_000,
  imageSize: 64 << 20,
  errors: 500,
} as const;

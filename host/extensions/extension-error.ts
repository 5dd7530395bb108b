/** An extension cannot be loaded. The message names the file, the cause and the remedy. */
export class ExtensionError extends Error {
  override readonly name = "ExtensionError";

  constructor(
    readonly source: string,
    readonly problem: string,
  ) {
    super(`${source}: ${problem}`);
  }
}

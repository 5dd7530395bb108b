import { getSystemErrorMap } from "node:util";

/** What went wrong in a call of Node's, in the words of a Unix tool: "no space left on device". */
export function causeOf(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}

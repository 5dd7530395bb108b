import { isAbsolute, relative, sep } from "node:path";

/** Whether a path is this folder or lies below it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  // On Windows, the way to another drive is an absolute path.
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

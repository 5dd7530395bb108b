import { isAbsolute, relative, sep } from "node:path";

/** Whether a path is this folder or lies below it. Links are not followed. */
export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  // On Windows, the way to another drive is an absolute path.
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

/** Whether a path, or a line that holds one, leads into an installed package. */
export const isInAPackage = (path: string): boolean => /[\\/]node_modules[\\/]/.test(path);

import { boot } from "swibox/testing";

/** Runs a program on a new machine, and gives what it printed. */
export const run = (source, options = {}) => boot(options).basic(source);

export function machineWith(files) {
  const machine = boot();
  for (const [name, content] of Object.entries(files)) machine.with((os) => os.files.write(name, content));
  return machine;
}

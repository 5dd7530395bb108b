import { assemble } from "../../../arm/assembler/assemble.ts";

/** A module's image, whose offsets count from its start. */
export function assembleModule(machine, source) {
  const swiNumber = (name) => machine.kernel.modules.swiNumber(name);
  return assemble(source, { fileName: "module.s", origin: 0, swiNumber }).bytes;
}

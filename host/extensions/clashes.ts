import { swisOf } from "../../kernel/host-module.ts";
import type { ModuleDefinition } from "../../kernel/module.ts";
import { type LoadedModule, SWI_CHUNK_SIZE } from "../../kernel/module-list.ts";
import { FIRST_USER_SWI, sourceHex } from "./check-definition.ts";
import { ExtensionError } from "./extension-error.ts";

const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Refuses a definition whose title or SWIs belong to a module that is running. */
export function checkClashes(source: string, definition: ModuleDefinition, others: readonly LoadedModule[]): void {
  const problem =
    clashOfTitle(definition, others) ?? clashOfNumbers(definition, others) ?? clashOfNames(definition, others);
  if (problem) throw new ExtensionError(source, problem);
}

/** A warning for each command that could never be reached. */
export function hiddenCommands({ commands = {} }: ModuleDefinition, others: readonly LoadedModule[]): string[] {
  return Object.keys(commands).flatMap((name) => {
    const owner = others.find((module) => module.commands.some((command) => isSameName(command.name, name)));
    return owner ? `*${name} is hidden by the command of that name in ${owner.title}. Rename it.` : [];
  });
}

function clashOfTitle({ title }: ModuleDefinition, others: readonly LoadedModule[]): string | undefined {
  const namesake = others.find((other) => other.origin !== "kernel" && isSameName(other.title, title));
  return namesake && `There is already a module called ${namesake.title}. Choose another title.`;
}

function clashOfNumbers(definition: ModuleDefinition, others: readonly LoadedModule[]): string | undefined {
  const { title, swiBase } = definition;
  const ownerOf = (base: number): LoadedModule | undefined => others.find((other) => other.swiBase === base);
  if (swiBase === undefined || swisOf(definition).length === 0) return undefined;
  const owner = ownerOf(swiBase);
  if (!owner) return undefined;
  let free = FIRST_USER_SWI;
  while (ownerOf(free)) free += SWI_CHUNK_SIZE;
  const remedy = `Give ${title} another swiBase, such as ${sourceHex(free)}.`;
  return `The SWI numbers from ${sourceHex(swiBase)} belong to ${owner.title}. ${remedy}`;
}

function clashOfNames(definition: ModuleDefinition, others: readonly LoadedModule[]): string | undefined {
  const { title, swiPrefix = title } = definition;
  const names = swisOf(definition).map(({ name }) => `${swiPrefix}_${name}`);
  for (const other of others) {
    const taken = other.swis.find(({ name = "" }) => names.includes(name));
    if (taken) return `${other.title} already has a SWI called ${taken.name}. Rename yours, or change its swiPrefix.`;
  }
  return undefined;
}

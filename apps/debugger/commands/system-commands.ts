import { chains, describeOwner, patchedVectors } from "../reports/claims.ts";
import { translationLines } from "../reports/translation.ts";
import type { CommandTable } from "./command.ts";

const NAME_WIDTH = 12;

export const SYSTEM_COMMANDS: CommandTable = {
  Translate: {
    help: "*Translate follows an address through the MMU's page tables, and says who may read and write it.",
    syntax: "*Translate <addr|reg>",
    run({ kernel, print }, args) {
      const address = args.sumAsAddress();
      args.end();
      print(...translationLines(kernel, address));
    },
  },
  Vectors: {
    help: "*Vectors shows who has claimed each vector, device and the ticker, in the order in which they are called.",
    syntax: "*Vectors",
    run(tools, args) {
      args.end();
      const claims = chains(tools).flatMap(({ name, owners }) =>
        owners.map((owner, index) => `${(index === 0 ? name : "").padEnd(NAME_WIDTH)} ${describeOwner(tools, owner)}`),
      );
      const patches = patchedVectors(tools).map((name) => `The processor's ${name} vector has been patched`);
      tools.print(...(claims.length + patches.length > 0 ? [...claims, ...patches] : ["No vectors are claimed"]));
    },
  },
};

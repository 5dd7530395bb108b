// Directives that check something, say something, or govern the listing.
import { Fault } from "../diagnostics.ts";
import { changedListingOptions } from "../listing.ts";
import { logical, spelled, text } from "../values.ts";
import type { DirectiveContext, Directives } from "./directive.ts";

function assert({ assembly, scanner }: DirectiveContext): void {
  const position = scanner.start();
  const expression = assembly.expression(scanner);
  const written = scanner.text.slice(position, scanner.position).trim();
  assembly.later(() => {
    if (!logical(assembly.symbols.require(expression))) throw new Fault(`Assertion failed: ${written}`, position);
  });
}

/** `severity, message`: an error unless the severity is zero. */
function inform({ assembly, scanner, statement }: DirectiveContext): void {
  const severity = assembly.expression(scanner);
  scanner.expect(",");
  const message = assembly.expression(scanner);
  assembly.later(() => {
    const said = spelled(assembly.symbols.require(message));
    if (logical(assembly.symbols.require(severity))) throw new Fault(said, statement.position);
    assembly.say(said);
  });
}

function optionalMessage({ assembly, scanner, statement }: DirectiveContext): string {
  return scanner.atEnd() ? `The source has reached ${statement.operation}` : assembly.valueNow(scanner, text);
}

export const MESSAGE_DIRECTIVES: Directives = {
  ASSERT: { run: assert },
  "! INFO": { run: inform },
  ".ERROR .ERR": {
    run(context) {
      throw new Fault(optionalMessage(context), context.statement.position);
    },
  },
  ".PRINT .WARNING": { run: (context) => context.assembly.say(optionalMessage(context)) },
  OPT: {
    run({ assembly, scanner }) {
      assembly.listingOptions = changedListingOptions(assembly.listingOptions, assembly.count(scanner));
    },
  },
};

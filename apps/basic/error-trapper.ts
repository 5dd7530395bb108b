import { OsError, type SourceLocation } from "../../kernel/errors.ts";
import { adviceOn } from "./advice.ts";
import type { BasicHost } from "./host.ts";
import type { Source } from "./program/source.ts";
import { Label } from "./runtime/execution.ts";
import type { Runtime } from "./runtime/runtime.ts";
import { MAX_STRING_LENGTH } from "./runtime/string-functions.ts";

/** An error costs as much as this many jumps. */
const ERROR_FUEL = 200;
/** No handler sees an error with this number. */
const FATAL = 0;
export const BADLY_NESTED = "Attempt to use badly nested error handler (or corrupt R13)";

/** A line of the program or of a library, counted from 0. */
interface Site {
  readonly source: Source;
  readonly line: number;
}

function locationOf({ source, line }: Site): SourceLocation | undefined {
  return source.origin && { file: source.origin.file, line: source.fileLineOf(line) };
}

/** Gives each error to ON ERROR's handler, or else reports it. */
export class ErrorTrapper {
  constructor(
    private readonly runtime: Runtime,
    private readonly host: BasicHost,
    /** Ends BASIC, and raises the error in whatever started it. */
    private readonly passOn: (error: OsError) => never,
  ) {}

  /** Returns the label to go on from. */
  trap(error: OsError): number {
    const { traps, sources, execution, stack, assembly, tracer, printer } = this.runtime;
    const site = this.site();
    const library = site && site.source !== sources.main ? ` in "${site.source.title}"` : "";
    const wasAssembling = assembly.active;
    printer.flush();
    traps.record(error.number, (error.message + library).slice(0, MAX_STRING_LENGTH));
    traps.line = site?.source.numberOf(site.line) ?? 0;
    execution.fuel -= ERROR_FUEL;
    assembly.end();
    if (error.number !== FATAL && traps.hasHandler) {
      if (traps.handlerDepth <= stack.depth) {
        stack.depth = traps.handlerDepth;
        return traps.handler;
      }
      // The call that set a local handler has ended, so there is no stack to go back to.
      printer.lines(BADLY_NESTED);
    }
    tracer.stop();
    const advice = site && adviceOn(error.message, site.source.bodyOf(site.line), wasAssembling);
    this.report(error, site, error.detail ?? advice);
    return Label.Finish;
  }

  /** Undefined for a line that was typed at the prompt. */
  private site(): Site | undefined {
    const { sources, execution } = this.runtime;
    const source = sources.at(execution.position);
    const line = source.lineAt(execution.position - source.base);
    return source !== sources.immediate && line >= 0 && line < source.lineCount ? { source, line } : undefined;
  }

  private report(error: OsError, site: Site | undefined, detail: string | undefined): void {
    const { printer, quits, traps } = this.runtime;
    // Line numbers that were made up as a file was loaded would only mislead someone who cannot LIST them.
    const showsLine = traps.line !== 0 && !(quits && site?.source.origin?.numbered === false);
    const message = showsLine ? `${traps.report} at line ${traps.line}` : traps.report;
    const found = error.location ?? (site && locationOf(site));
    const location = found && { ...found, file: this.host.displayName(found.file) };
    if (quits) this.passOn(new OsError(error.number, message, { location, detail }));
    if (traps.line === 0 || printer.count > 0) printer.newLine();
    printer.lines(error.location && location ? `${location.file}:${location.line}: ${message}` : message);
    if (detail) printer.lines(detail);
  }
}

// The Debugger module's errors, which are numbered from &800.
import { OsError } from "../../kernel/errors.ts";

export const pointNotFound = (kind: "Breakpoint" | "Watchpoint"): OsError => new OsError(0x800, `${kind} not found`);

export const invalidValue = (): OsError => new OsError(0x801, "Invalid value");

export const tableFull = (): OsError => new OsError(0x803, "No room in breakpoint table");

export const nothingStopped = (): OsError =>
  new OsError(0x804, "No program is stopped", {
    detail: "Start one with *Debug <program>, or set a breakpoint and run it.",
  });

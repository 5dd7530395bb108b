import { ControlTransfer } from "../../kernel/control-transfer.ts";
import { OsError } from "../../kernel/errors.ts";
import { ExtensionError } from "./extension-error.ts";

/** A thrown value, in a form that can cross to another thread. */
export type Thrown =
  | { readonly kind: "os"; readonly number: number; readonly message: string; readonly detail?: string }
  | { readonly kind: "extension"; readonly source: string; readonly problem: string }
  | { readonly kind: "javascript"; readonly message: string; readonly stack?: string }
  | { readonly kind: "transfer" };

/** On the extension's thread: the machine has left this handler behind, as when a command starts a program. */
export class LeftBehind extends ControlTransfer {}

export function flatten(thrown: unknown): Thrown {
  if (thrown instanceof ControlTransfer) return { kind: "transfer" };
  if (thrown instanceof ExtensionError) return { kind: "extension", source: thrown.source, problem: thrown.problem };
  if (thrown instanceof OsError) {
    return { kind: "os", number: thrown.number, message: thrown.message, detail: thrown.detail };
  }
  const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
  return { kind: "javascript", message, stack };
}

export function rebuild(thrown: Thrown): Error | LeftBehind {
  if (thrown.kind === "transfer") return new LeftBehind();
  if (thrown.kind === "extension") return new ExtensionError(thrown.source, thrown.problem);
  if (thrown.kind === "os") return new OsError(thrown.number, thrown.message, { detail: thrown.detail });
  return Object.assign(new Error(thrown.message), { stack: thrown.stack });
}

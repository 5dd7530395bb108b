import { toAcorn, toUnicode } from "../arm/text/latin1.ts";
import { guestName, splitHostLeaf } from "../fs/host-names.ts";
import type { OsError } from "../kernel/errors.ts";
import { Address } from "../kernel/memory-map.ts";
import { OsByte } from "../kernel/numbers/os-byte.ts";
import { Service } from "../kernel/numbers/services.ts";
import type { Machine, Outcome } from "./machine.ts";
import type { ErrorMessage, FinishedMessage, RunMessage, RunSourceMessage } from "./messages.ts";

/**
 * Starts listening for what the host asks to have run, which it may do before the modules have loaded. What it returns
 * runs the `*` prompt, and those requests in the middle of it.
 */
export function preparePrompt(machine: Machine, quitStops: boolean): () => Outcome {
  const { link, os, modules, environment } = machine.kernel;
  let requested: (() => void) | undefined;
  let started = false;
  let runningRequest = false;

  function interruptWith(action: () => void): void {
    requested = action;
    if (!started) return;
    machine.kernel.takeBackControl(Address.Application, Address.Rma);
    modules.announce(0, Service.Reset);
    environment.abandon();
  }

  function runAsIfTyped(command: string): void {
    machine.system.video.restoreStartingScreen();
    os.print(`${os.swi("OS_Byte", OsByte.ReadCursorPosition)[1] > 1 ? "\n" : "\r"}*${command}\n`);
    os.command(command);
  }

  link.on<RunMessage>("run", ({ command }) => interruptWith(() => runAsIfTyped(toAcorn(command))));
  link.on<RunSourceMessage>("run-source", ({ name, bytes }) =>
    interruptWith(() => {
      const { stem, typing } = splitHostLeaf(name);
      const file = `RAM:$.${guestName(stem)}`;
      os.files.write(file, bytes, typing.fileType);
      runAsIfTyped(`Run ${file}`);
    }),
  );

  return () => {
    const prompt = machine.system.supervisor.shell({ quitStops });
    started = true;
    return machine.run((entryError) => {
      const action = requested;
      requested = undefined;
      if (action) {
        runningRequest = true;
        action();
      }
      if (entryError) link.send(errorMessage(entryError));
      if (runningRequest) link.send<FinishedMessage>({ type: "finished" });
      runningRequest = false;
      return prompt(entryError);
    });
  };
}

function errorMessage({ message, location, diagnostics }: OsError): ErrorMessage {
  const text = toUnicode(message);
  return {
    type: "error",
    message: text,
    diagnostics: diagnostics ?? (location ? [{ ...location, message: text }] : []),
  };
}

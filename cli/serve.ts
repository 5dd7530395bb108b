import { existsSync, mkdirSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { MachineOptions } from "../host/machine-options.ts";
import { type MachineExit, MachineThread } from "../host/machine-thread.ts";
import { mappingLimit, modulesForEach, mostMachines } from "../host/memory-mappings.ts";
import { exampleExtension } from "../host/package-paths.ts";
import { causeOf } from "../host/system-errors.ts";
import { ExitStatus } from "../kernel/control-transfer.ts";
import { Refusal } from "../web/server/refusal.ts";
import type { Server, ServerOptions } from "../web/server/server.ts";
import { addMachineOptions, machineOptionsOf, timeoutOf, usageError } from "./machine-options.ts";

interface ServeOptions {
  readonly port?: number;
  readonly host: string;
  readonly token?: string;
  readonly publicUrl?: URL;
  readonly maxMachines: number;
  readonly maxDiscs: number;
  readonly keep: number;
  readonly dir?: string;
}

/** Without --port, the first of these that is free. */
const USUAL_PORTS = Array.from({ length: 10 }, (_, index) => 8610 + index);
const TOKEN = /^[\w.~-]{8,200}$/;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const LISTEN_FAULTS: Readonly<Record<string, (options: ServerOptions) => string>> = {
  EADDRINUSE: ({ port }) => `port ${port} is in use: choose another with --port, or any free one with --port 0`,
  EACCES: ({ port }) => `you may not listen on port ${port}: choose one above 1023 with --port`,
  EADDRNOTAVAIL: ({ host }) => `${host} is not an address of this computer`,
  EAFNOSUPPORT: ({ host }) => `${host} is not an address of this computer`,
  ENOTFOUND: ({ host }) => `there is no host called ${host}`,
  EAI_AGAIN: ({ host }) => `the name ${host} could not be looked up`,
};

export function addServeCommand(program: Command): void {
  const command = program
    .command("serve", { isDefault: true })
    .description("serve the browser terminal, and print its URL")
    .option("--port <number>", `the port; 0 picks a free one (default: ${USUAL_PORTS[0]})`, wholeNumber(0, 65535))
    .option("--host <address>", "the address to listen on; any but loopback has a token", parseHost, "127.0.0.1")
    .addOption(
      new Option("--token <text>", "let in only those who have this, each to a private disc").env("SWIBOX_TOKEN"),
    )
    .option("--public-url <url>", "where browsers find the server, as behind a reverse proxy", parsePublicUrl)
    .option("--max-machines <number>", "how many machines may run at once", wholeNumber(1, 10_000), 40)
    .option("--max-discs <number>", "how many visitors may have a private disc", wholeNumber(1, 10_000), 100)
    .option("--keep <seconds>", "how long a machine outlives its page", wholeNumber(1, 2_000_000), 1800)
    .allowExcessArguments();
  addMachineOptions(command).action(() => serve(command));
}

async function serve(command: Command): Promise<void> {
  const options = serverOptionsOf(command);
  const { port } = command.opts<ServeOptions>();
  const { modules = [] } = options.machine;
  if (modules.length > 0) await checkModules(options.machine);
  const server = await listen(port === undefined ? USUAL_PORTS : [port], {
    ...options,
    // The example's SWI numbers are the ones that a first extension uses, so it gives way to the user's.
    machine: { ...options.machine, modules: modules.length > 0 ? modules : [exampleExtension()] },
  });

  const stop = (status: number): Promise<void> => server.close().then(() => process.exit(status));
  for (const signal of SIGNALS) process.once(signal, () => stop(signal === "SIGINT" ? ExitStatus.Interrupted : 0));
  const timeout = timeoutOf(command);
  if (timeout) setTimeout(() => stop(ExitStatus.TimedOut), timeout * 1000);

  console.log(server.url);
  const discs = server.visitorsFolder
    ? `Each visitor has a disc in ${server.visitorsFolder}`
    : `HostFS:$ is ${options.directory}`;
  console.error(`Open that in a browser. ${discs}. Ctrl-C stops the server.`);
}

function serverOptionsOf(command: Command): Omit<ServerOptions, "port"> {
  const { host, token, publicUrl, maxMachines, maxDiscs, keep, dir } = command.opts<ServeOptions>();
  // As the default command, this one is handed every misspelt other.
  if (command.args.length > 0) usageError(command, `unknown command '${command.args[0]}': see swibox --help`);
  if (token !== undefined && !TOKEN.test(token)) {
    usageError(command, "a token is 8 to 200 letters, digits and the marks - _ . ~");
  }
  const mappings = mappingLimit();
  if (maxMachines > mostMachines(mappings)) {
    const remedy = `lower --max-machines, or raise vm.max_map_count from ${mappings}`;
    usageError(command, `this computer allows at most ${mostMachines(mappings)} machines: ${remedy}`);
  }
  if (dir && !existsSync(dir)) createFolder(command, dir);
  const machine = machineOptionsOf(command);
  if (machine.gdb !== undefined) {
    usageError(command, "--gdb needs a single machine: use it with run, exec, shell or demo");
  }
  return {
    host,
    token,
    publicUrl,
    maxMachines,
    maxDiscs,
    keepSeconds: keep,
    directory: machine.directory,
    machine: { ...machine, wasmModules: modulesForEach(maxMachines, mappings) },
    log: (text) => console.error(text),
  };
}

async function listen([port, ...others]: number[], options: Omit<ServerOptions, "port">): Promise<Server> {
  const { startServer } = await import("../web/server/server.ts");
  try {
    return await startServer({ ...options, port });
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE" && others.length > 0) return listen(others, options);
    if (syscall === undefined && !(error instanceof Refusal)) throw error;
    return fail(`error: ${LISTEN_FAULTS[code]?.({ ...options, port }) ?? message}`);
  }
}

/** Boots one machine now, so that a broken extension is reported here and not to each visitor. */
async function checkModules(options: MachineOptions): Promise<void> {
  const { problem } = await new Promise<MachineExit>((exit) => {
    const terminal = { columns: 80, rows: 25, page: false };
    new MachineThread(
      {
        options: { ...options, screenshot: undefined, registers: false },
        job: { kind: "commands", commands: [] },
        terminal,
      },
      { message: (_message, done) => done(), exit },
    );
  });
  if (problem) fail(problem);
}

function fail(message: string): never {
  console.error(message);
  return process.exit(ExitStatus.Error);
}

function createFolder(command: Command, path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    usageError(command, `the folder '${path}' cannot be created: ${causeOf(error)}`);
  }
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function parseHost(text: string): string {
  const host = text.replace(/^\[(.*)\]$/, "$1");
  if (/^[\w.:-]+$/.test(host)) return host;
  throw new InvalidArgumentError("Give an address or a name, such as 0.0.0.0.");
}

function parsePublicUrl(text: string): URL {
  if (!/^https?:\/\/[^?#]+$/.test(text) || !URL.canParse(text)) {
    throw new InvalidArgumentError("Give a whole address, such as https://example.org/swibox/.");
  }
  return new URL(text.endsWith("/") ? text : `${text}/`);
}

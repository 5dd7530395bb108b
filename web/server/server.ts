import { type AddressInfo, isIPv6 } from "node:net";
import { networkInterfaces } from "node:os";
import fastifyStatic from "@fastify/static";
import fastifyWebsocket from "@fastify/websocket";
import Fastify, { type FastifyInstance } from "fastify";
import { listDemos } from "../../apps/demos/catalogue.ts";
import { demosFolder, packagePath } from "../../host/package-paths.ts";
import type { DemoSummary, Source } from "../api.ts";
import { Closed, isPageMessage, LARGEST_MESSAGE_BYTES } from "../protocol.ts";
import { Access, type AccessOptions } from "./access.ts";
import { addDiscRoutes } from "./disc-routes.ts";
import { Discs } from "./discs.ts";
import { addGuard } from "./guard.ts";
import { closeSocket } from "./page-link.ts";
import { parameter } from "./parameter.ts";
import { explain, Refusal, Status } from "./refusal.ts";
import { type SessionOptions, Sessions } from "./sessions.ts";

export interface ServerOptions extends AccessOptions, SessionOptions {
  port: number;
  directory: string;
  maxDiscs: number;
}

export interface Server {
  /** What to open in a browser, with the token if there is one. */
  readonly url: string;
  readonly port: number;
  /** Where each visitor has a private disc, if they do. */
  readonly visitorsFolder: string | undefined;
  /** Resolves when every machine has closed its files, and every upload that had arrived is stored. */
  close(): Promise<void>;
}

/** How long a request has to arrive. Fastify sets no limit of its own. */
const REQUEST_MILLISECONDS = 5 * 60_000;
/** Pictures shrink a hundredfold, which a network needs and loopback does not. Keys are too small to gain. */
const COMPRESSION = { threshold: 4096, serverNoContextTakeover: true, zlibDeflateOptions: { level: 1 } };
const TAB = /^\w{1,64}$/;

export async function startServer(options: ServerOptions): Promise<Server> {
  const { directory, maxDiscs, machine, log } = options;
  const access = new Access(options);
  const shared = access.token !== undefined;
  const discs = new Discs({ directory, shared, maxDiscs, readOnly: machine.readOnly ?? false });
  discs.trust(machine.modules ?? []);
  const sessions = new Sessions(options, discs, shared);

  const app = Fastify({ requestTimeout: REQUEST_MILLISECONDS, forceCloseConnections: true });
  // Before the guard: this plugin's own hook must run first, or the socket of a refused upgrade is left open.
  await app.register(fastifyWebsocket, {
    options: { maxPayload: LARGEST_MESSAGE_BYTES, perMessageDeflate: shared && COMPRESSION },
    // This gets what a socket's route throws, and also bad frames, after which the library is already closing it.
    errorHandler(error, socket) {
      if (socket.readyState === socket.OPEN) closeSocket(socket, Closed.Refused, explain(error, log).failure.message);
    },
  });
  addGuard(app, access);
  app.setErrorHandler((error, _request, reply) => {
    const { status, failure } = explain(error, log);
    // A download may have set these before it failed.
    return reply.code(status).type("application/json").removeHeader("content-disposition").send(failure);
  });

  await app.register(fastifyStatic, { root: packagePath("dist/client"), cacheControl: false });
  app.get("/health", () => ({ status: "ok", ...sessions.counts }));
  addDemoRoutes(app);
  addDiscRoutes(app, access, discs, log);
  addMachineRoutes(app, access, sessions);

  await app.listen({ host: options.host, port: options.port });
  const { port } = app.server.address() as AddressInfo;
  const url = new URL(options.publicUrl ?? localUrl(options.host, port));
  if (access.token) url.searchParams.set("token", access.token);
  return {
    url: url.href,
    port,
    visitorsFolder: discs.visitorsFolder,
    async close() {
      await sessions.close();
      // A page that never answers the closing handshake must not keep the server up.
      for (const socket of app.websocketServer.clients) socket.terminate();
      await app.close();
    },
  };
}

function addMachineRoutes(app: FastifyInstance, access: Access, sessions: Sessions): void {
  // A browser hides why a WebSocket was refused, so a page that has lost its link asks here first.
  app.get("/admission", () => ({}));
  app.get("/machine", { websocket: true }, (socket, request) => {
    const tab = parameter(request, "tab");
    const [columns, rows] = ["columns", "rows"].map((name) => Number(parameter(request, name)));
    const size = { type: "resize", columns, rows } as const;
    if (!TAB.test(tab) || !isPageMessage(size)) {
      throw new Refusal(Status.BadRequest, "The address needs a tab, columns and rows.");
    }
    sessions.connect(socket, access.visitor(request), tab, size);
  });
}

function addDemoRoutes(app: FastifyInstance): void {
  app.get("/demos", (): DemoSummary[] =>
    listDemos(demosFolder()).map(({ name, summary, language }) => ({ name, summary, language })),
  );
  app.get("/demos/source", (request): Source => {
    const demo = listDemos(demosFolder()).find(({ name }) => name === parameter(request, "name"));
    if (!demo) throw new Refusal(Status.NotFound, "There is no such demo.");
    return { name: demo.fileName, text: demo.source };
  });
}

/** For a server on every interface, an address by which others can reach it. */
function localUrl(host: string, port: number): string {
  const addresses = Object.values(networkInterfaces()).flat();
  const outward = addresses.find((each) => each?.family === "IPv4" && !each.internal)?.address;
  const name = host === "0.0.0.0" || host === "::" ? (outward ?? "127.0.0.1") : host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${port}/`;
}

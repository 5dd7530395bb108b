import type { FastifyInstance, FastifyReply, FastifyRequest, HTTPMethods } from "fastify";
import { LIMITS } from "../limits.ts";
import type { Access } from "./access.ts";
import { type DiscAnswer, DiscThread } from "./disc-thread.ts";
import type { DiscAction } from "./disc-worker/messages.ts";
import type { Discs } from "./discs.ts";
import { parameter } from "./parameter.ts";
import { Refusal, Status } from "./refusal.ts";
import { Uploads } from "./uploads.ts";

interface DiscRoute {
  method: HTTPMethods;
  url: string;
  action: DiscAction;
  /** The most that its body may hold, if it takes one. */
  largestBody?: number;
}

const ROUTES: readonly DiscRoute[] = [
  { method: "GET", url: "/disc/list", action: "list" },
  { method: "GET", url: "/disc/download", action: "download" },
  { method: "GET", url: "/disc/download/check", action: "checkDownload" },
  { method: "GET", url: "/disc/source", action: "readSource" },
  { method: "PUT", url: "/disc/source", action: "saveSource", largestBody: LIMITS.sourceBytes },
  { method: "PUT", url: "/disc/zip", action: "unpack", largestBody: LIMITS.uploadBytes },
  { method: "DELETE", url: "/disc/entry", action: "remove" },
];

/** The routes by which a page reaches its visitor's disc. The work itself is done in the disc worker. */
export function addDiscRoutes(app: FastifyInstance, access: Access, discs: Discs, log: (text: string) => void): void {
  const thread = new DiscThread(log);
  app.addHook("onClose", () => thread.close());
  // Fastify's parsers would join a body's chunks in one long step. This one leaves the body for Uploads to read.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, _body, done) => done(null));

  for (const { method, url, action, largestBody } of ROUTES) {
    // Each route has an allowance of its own, so that a crowd of zips cannot keep anybody from saving a text.
    const uploads = largestBody === undefined ? undefined : new Uploads(largestBody);
    const handler = async (request: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> => {
      if (method !== "GET" && discs.readOnly) throw new Refusal(Status.Forbidden, "The disc is read-only.");
      const query = queryOf(request);
      const { mount, release } = discs.claim(access.visitor(request));
      const ask = (body = new Uint8Array()): Promise<DiscAnswer> =>
        thread.ask({ action, mount, trustedFiles: [...discs.trustedFiles], ...query, body });
      return send(reply, await (uploads?.receive(request.raw, ask) ?? ask()).finally(release));
    };
    app.route({ method, url, handler, exposeHeadRoute: false });
  }
}

function queryOf(request: FastifyRequest): { path: string; name: string; version: string; replace: boolean } {
  return {
    path: parameter(request, "path"),
    name: parameter(request, "name"),
    version: parameter(request, "version"),
    replace: parameter(request, "replace") !== "",
  };
}

/** A guest's file is only ever an attachment of bytes, so that no browser takes it for a page of this site. */
function send(reply: FastifyReply, answer: DiscAnswer): FastifyReply {
  if (answer.type === "json") return reply.type("application/json; charset=utf-8").send(answer.bytes);
  // RFC 8187 wants these four marks escaped as well.
  const name = encodeURIComponent(answer.name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return reply
    .type("application/octet-stream")
    .header("content-disposition", `attachment; filename*=UTF-8''${name}`)
    .send(answer.contents);
}

import type { FastifyInstance } from "fastify";
import type { Access } from "./access.ts";
import { parameter } from "./parameter.ts";
import { Refusal, Status } from "./refusal.ts";
import tokenPage from "./token-page.html?raw";

const HEADERS = {
  // xterm.js and CodeMirror write style elements. The pointer is an image in a data URL.
  "content-security-policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; " +
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
  "cache-control": "private, no-cache",
};
const THE_PAGE = /^\/(index\.html)?(\?|$)/;

/** Every request passes through this first, whether or not it has a route, and so does every WebSocket. */
export function addGuard(app: FastifyInstance, access: Access): void {
  app.addHook("onRequest", async (request, reply) => {
    reply.headers(HEADERS);
    access.checkSite(request);
    if (request.routeOptions.url === "/health") return;
    const isPage = THE_PAGE.test(request.url);
    if (access.hasToken(request)) {
      if (isPage) access.welcome(request, reply);
    } else if (isPage) {
      const wasWrong = parameter(request, "token") !== "";
      const page = wasWrong ? tokenPage.replace('role="alert" hidden', 'role="alert"') : tokenPage;
      return reply.code(Status.Unauthorised).type("text/html").send(page);
    } else {
      throw new Refusal(Status.Unauthorised, "This server needs its token. Reload the page to enter it.");
    }
  });
}

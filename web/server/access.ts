import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
import type { FastifyReply, FastifyRequest } from "fastify";
import { parameter } from "./parameter.ts";
import { Refusal, Status } from "./refusal.ts";

export interface AccessOptions {
  /** The address that the server listens on. */
  host: string;
  /** Where browsers find the server, when that is through a proxy or by a name of its own. */
  publicUrl?: URL;
  token?: string;
}

/** The visitor that everybody is when the server is not shared. */
const OWNER = "owner";
const VISITOR_COOKIE = "swibox-visitor";
const TOKEN_BYTES = 12;
const SECRET_BYTES = 16;
const VISITOR_NAME_LENGTH = 20;
const COOKIE_SECONDS = 365 * 24 * 60 * 60;

function isLoopback(host: string): boolean {
  const name = withoutBrackets(host).toLowerCase();
  return name === "localhost" || name === "::1" || (isIP(name) === 4 && name.startsWith("127."));
}

/** Decides who may use the server, and tells visitors apart. */
export class Access {
  /** A server that others can reach always has a token, and is then shared: each visitor has a disc of their own. */
  readonly token: string | undefined;
  private readonly ownNames: ReadonlySet<string>;

  constructor(private readonly options: AccessOptions) {
    const reachable = !isLoopback(options.host) || options.publicUrl !== undefined;
    this.token = options.token ?? (reachable ? randomBytes(TOKEN_BYTES).toString("hex") : undefined);
    const names = isLoopback(options.host) ? [] : [options.host, hostname(), `${hostname()}.local`];
    if (options.publicUrl) names.push(options.publicUrl.hostname);
    this.ownNames = new Set(names.map((name) => name.toLowerCase()));
  }

  /** Refuses a request that another site made, or that reached us under another site's name (DNS rebinding). */
  checkSite({ headers }: FastifyRequest): void {
    const host = parseHost(headers.host);
    if (!host || !this.isOwnName(host.hostname)) {
      throw new Refusal(Status.Forbidden, "This server does not answer to that Host. Name it with --public-url.");
    }
    const origins = [host.origin, this.options.publicUrl?.origin];
    const foreignOrigin = headers.origin !== undefined && !origins.includes(headers.origin);
    // Images and scripts are fetched with no Origin. Only following a link may start on another site.
    const foreignFetch = /-site$/.test(String(headers["sec-fetch-site"])) && headers["sec-fetch-mode"] !== "navigate";
    if (foreignOrigin || foreignFetch) throw new Refusal(Status.Forbidden, "Requests from another Origin are refused.");
  }

  hasToken(request: FastifyRequest): boolean {
    const { token } = this;
    if (token === undefined) return true;
    const offers = [parameter(request, "token"), readCookie(request, tokenCookie(request)) ?? ""];
    return offers.some((offer) => timingSafeEqual(digest(offer), digest(token)));
  }

  /** Gives a browser that has shown the token the cookies that its later requests need. */
  welcome(request: FastifyRequest, reply: FastifyReply): void {
    if (this.token === undefined) return;
    const secure = request.headers["x-forwarded-proto"] === "https" ? "; Secure" : "";
    // With no Path, a cookie covers the page's own folder, wherever a proxy has put that.
    const attributes = `; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax${secure}`;
    reply.header("set-cookie", [
      `${tokenCookie(request)}=${this.token}${attributes}`,
      `${VISITOR_COOKIE}=${visitorSecret(request) ?? randomBytes(SECRET_BYTES).toString("hex")}${attributes}`,
    ]);
  }

  /** A name for whoever made the request. It is a hash, so that seeing a disc's folder does not give access to it. */
  visitor(request: FastifyRequest): string {
    if (this.token === undefined) return OWNER;
    const secret = visitorSecret(request);
    if (!secret) throw new Refusal(Status.Unauthorised, "This server needs cookies. Allow them and reload the page.");
    return digest(secret).toString("hex").slice(0, VISITOR_NAME_LENGTH);
  }

  private isOwnName(name: string): boolean {
    // Nobody can rebind a numeric address, and a server on every interface cannot list all of its own.
    const numeric = !isLoopback(this.options.host) && isIP(withoutBrackets(name)) !== 0;
    return numeric || isLoopback(name) || this.ownNames.has(name);
  }
}

function withoutBrackets(host: string): string {
  return host.replace(/^\[(.*)\]$/, "$1");
}

function parseHost(header = ""): URL | undefined {
  const url = `http://${header}`;
  return /^[\w.:[\]-]+$/.test(header) && URL.canParse(url) ? new URL(url) : undefined;
}

function digest(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}

/** Browsers share cookies between the ports of a host, so two servers there need two names. */
function tokenCookie(request: FastifyRequest): string {
  return `swibox-token-${request.socket.localPort}`;
}

function visitorSecret(request: FastifyRequest): string | undefined {
  const secret = readCookie(request, VISITOR_COOKIE) ?? "";
  return /^[0-9a-f]+$/.test(secret) && secret.length === 2 * SECRET_BYTES ? secret : undefined;
}

function readCookie(request: FastifyRequest, name: string): string | undefined {
  const cookies = request.headers.cookie?.split(/;\s*/);
  return cookies?.find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
}

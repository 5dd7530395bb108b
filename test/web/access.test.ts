import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { serve, TOKEN, tree } from "./support.ts";

describe("a server on loopback", () => {
  it("serves the page to each name of loopback, with no token", async () => {
    const { get, port, url } = await serve();
    expect(url).toBe(`http://127.0.0.1:${port}/`);
    for (const host of [`127.0.0.1:${port}`, `localhost:${port}`, `[::1]:${port}`, "LOCALHOST:9000"]) {
      const { status, bytes } = await get("/", { host });
      expect([host, status]).toEqual([host, 200]);
      expect(String(bytes)).toContain("<title>swibox</title>");
    }
  });

  it("refuses a foreign Host, on every route", async () => {
    const { get, visit, port } = await serve();
    const hosts = ["evil.example", "localhost.evil.example", "127.0.0.1.evil.example", "192.0.2.1", "x@localhost"];
    for (const host of hosts) {
      for (const path of ["/", "/main.js", "/health", "/disc/list", "/nowhere"]) {
        expect([host, path, (await get(path, { host: `${host}:${port}` })).status]).toEqual([host, path, 403]);
      }
      expect(await visit({ headers: { host } }).ended).toEqual({ error: "Unexpected server response: 403" });
    }
  });

  it("refuses a foreign Origin, even that of another port of this computer", async () => {
    const { get, put, visit, port } = await serve();
    for (const origin of ["http://evil.example", "null", `http://127.0.0.1:${port + 1}`, `https://127.0.0.1:${port}`]) {
      expect((await get("/disc/list", { origin })).status).toBe(403);
      expect((await put("/disc/source?name=a", "text", { origin })).status).toBe(403);
      expect(await visit({ headers: { origin } }).ended).toEqual({ error: "Unexpected server response: 403" });
    }
    expect((await get("/disc/list", { origin: `http://127.0.0.1:${port}` })).json.entries).toEqual([]);
    expect((await get("/health")).json).toEqual({ status: "ok", machines: 0, connected: 0 });
  });

  it("closes the socket of a refused upgrade", async () => {
    const { port } = await serve();
    const socket = connect(port, "127.0.0.1");
    socket.write("GET /machine HTTP/1.1\r\nHost: evil.example\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n");
    expect(await text(socket)).toMatch(/^HTTP\/1.1 403/);
  });

  it("lets another site link to the page, but not fetch from it or frame it", async () => {
    const { get } = await serve();
    const followed = await get("/", { "sec-fetch-site": "cross-site", "sec-fetch-mode": "navigate" });
    expect(followed.status).toBe(200);
    expect(followed.headers["content-security-policy"]).toMatch(/^default-src 'self';.*frame-ancestors 'none'/);
    expect((await get("/disc/list", { "sec-fetch-site": "same-site", "sec-fetch-mode": "no-cors" })).status).toBe(403);
  });

  it("serves no file from beside the page's own", async () => {
    const { get } = await serve();
    for (const path of ["/../cli.js", "/%2e%2e/cli.js", "/..%2fcli.js", "/..%5ccli.js", "/%00", "/%"]) {
      expect([400, 403, 404]).toContain((await get(path)).status);
    }
  });
});

describe("a server that others can reach", () => {
  it("makes up a token, and puts it in its URL", async () => {
    const { get, url } = await serve({ host: "0.0.0.0" });
    const { search } = new URL(url);
    expect(search).toMatch(/^\?token=[0-9a-f]{24}$/);
    expect((await get("/")).status).toBe(401);
    expect((await get(`/${search}`)).status).toBe(200);
  });

  it("gives nothing but its health without the token", async () => {
    const { get, visit } = await serve({ host: "0.0.0.0", token: TOKEN });
    for (const path of [
      "/",
      "/?token=",
      "/?token=open-sesam",
      "/main.js",
      "/demos",
      "/disc/list",
      "/health/../demos",
    ]) {
      const { status, headers } = await get(path);
      expect([path, status, headers["set-cookie"]]).toEqual([path, 401, undefined]);
    }
    expect(String((await get("/")).bytes)).toContain("needs a token");
    expect(await visit().ended).toEqual({ error: "Unexpected server response: 401" });
    expect((await get("/health")).json.status).toBe("ok");
  });

  it("remembers the token and the visitor in cookies that scripts cannot read", async () => {
    const { get, signIn } = await serve({ token: TOKEN });
    const cookies = (await get(`/?token=${TOKEN}`, { "x-forwarded-proto": "https" })).headers["set-cookie"];
    expect(cookies).toEqual([0, 1].map(() => expect.stringMatching(/; HttpOnly; SameSite=Lax; Secure$/)));
    const headers = await signIn(TOKEN);
    expect((await get("/disc/list", headers)).status).toBe(200);
    const again = (await get("/", headers)).headers["set-cookie"];
    expect(again.map((cookie) => cookie.split(";")[0]).join("; ")).toBe(headers.cookie);
  });

  it("answers to numeric addresses, and still to no foreign name", async () => {
    const { get } = await serve({ host: "0.0.0.0", token: TOKEN });
    expect((await get(`/?token=${TOKEN}`, { host: "192.0.2.1:8610" })).status).toBe(200);
    expect((await get(`/?token=${TOKEN}`, { host: "evil.example" })).status).toBe(403);
  });

  it("answers to its public URL, and then needs a token even on loopback", async () => {
    const { get, url } = await serve({ publicUrl: new URL("https://school.example/arm/") });
    expect(url).toMatch(/^https:\/\/school\.example\/arm\/\?token=\w+$/);
    const proxied = { host: "school.example", origin: "https://school.example" };
    expect((await get("/", proxied)).status).toBe(401);
    expect((await get(`/${new URL(url).search}`, proxied)).status).toBe(200);
    expect((await get(`/${new URL(url).search}`, { ...proxied, origin: "https://evil.example" })).status).toBe(403);
  });

  it("says so when a token is wrong, and does not repeat it", async () => {
    const { get } = await serve({ token: TOKEN });
    expect(String((await get("/")).bytes)).toContain('<p role="alert" hidden>');
    const page = String((await get("/?token=%3Cguess%3E")).bytes);
    expect(page).toContain('<p role="alert">That token is not');
    expect(page).not.toContain("guess");
  });

  it("refuses to change a disc without the token, or without a visitor's cookie", async () => {
    const { send, signIn, visit, directory } = await serve({ token: TOKEN });
    const [tokenCookie, visitorCookie] = (await signIn(TOKEN)).cookie.split("; ");
    for (const cookie of [visitorCookie, tokenCookie, `${tokenCookie}; swibox-visitor=../..`]) {
      for (const [method, path] of [
        ["PUT", "/disc/source?name=a"],
        ["PUT", "/disc/zip"],
        ["DELETE", "/disc/entry?path=a"],
      ]) {
        expect([cookie, path, (await send(method, path, { headers: { cookie } })).status]).toEqual([cookie, path, 401]);
      }
    }
    expect((await visit({ headers: { cookie: tokenCookie } }).ended).reason).toMatch(/needs cookies/);
    expect(tree(directory)).toEqual([]);
  });
});

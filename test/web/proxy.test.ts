import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { folderWith } from "../support/folders.ts";
import { describeWith } from "../support/outside-programs.ts";
import { useBrowser } from "./browser.ts";
import { client, PATIENCE, serve, TOKEN, tree } from "./support.ts";

async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address();
  await once(listener.close(), "close");
  return port;
}

/** Runs nginx with the manual's own configuration, in which only the server's port is changed. */
async function startProxy(port, serverPort) {
  const [, location] = /^```nginx\n(.*?)^```$/ms.exec(readFileSync("docs/server.md", "utf8"));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${use};`);
  const folder = folderWith({
    "nginx.conf": `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
      http { access_log off; ${temporary.join(" ")}
        server { listen 127.0.0.1:${port}; ${location.replace(":8610", `:${serverPort}`)} } }`,
  });
  const nginx = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "ignore" });
  const exited = once(nginx, "exit");
  onTestFinished(async () => {
    nginx.kill();
    await exited;
  });
  await expect.poll(async () => (await client(port).get("/swibox/health")).json.status, PATIENCE).toBe("ok");
}

describeWith(["nginx", "chromium"], "the server behind nginx, as the manual sets it up", () => {
  const open = useBrowser();

  it("gives a page under the prefix, with its machine, its disc and its checks", async () => {
    const port = await freePort();
    const server = await serve({ token: TOKEN, publicUrl: new URL(`http://127.0.0.1:${port}/swibox/`) });
    await startProxy(port, server.port);
    const { page, drop, click, shows } = await open(server.url);
    expect(page.url()).toBe(`http://127.0.0.1:${port}/swibox/`);

    // Left to itself, nginx would refuse an upload of more than 1 MB.
    const home = folderWith({ "sum.bas": "PRINT 6*7", padding: Buffer.alloc(1_100_000) });
    await drop(...tree(home).map((name) => join(home, name)));
    await click("Run sum/bas");
    await shows(/42\n\*$/);

    const { get } = client(port);
    expect((await get("/swibox/disc/list")).status).toBe(401);
    expect((await get(`/swibox/?token=${TOKEN}`, { host: "evil.example" })).status).toBe(403);
    expect((await get(`/swibox/?token=${TOKEN}`, { origin: "http://evil.example" })).status).toBe(403);
  });
});

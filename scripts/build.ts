import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { ASSEMBLED_SUFFIX, assembledModule } from "./assembled-imports.ts";
import { writeCodeCache } from "./code-cache.ts";
import { writeMachineScript } from "./machine-script.ts";

const suffixedImports: Plugin = {
  name: "suffixed-imports",
  setup(plugin) {
    plugin.onResolve({ filter: /\?(raw|assembled)$/ }, ({ path, resolveDir }) => {
      const [file, kind] = path.split("?");
      return { path: resolve(resolveDir, file), suffix: `?${kind}` };
    });
    plugin.onLoad({ filter: /./, namespace: "file" }, ({ path, suffix }) => {
      if (suffix === ASSEMBLED_SUFFIX) return { contents: assembledModule(path), loader: "js" };
      return suffix === "?raw" ? { contents: readFileSync(path, "utf8"), loader: "text" } : undefined;
    });
  },
};

const common: BuildOptions = { bundle: true, plugins: [suffixedImports], logLevel: "warning" };
const forNode: BuildOptions = { ...common, platform: "node", target: "node20" };
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as { dependencies: Record<string, string> };

rmSync("dist", { recursive: true, force: true });

await Promise.all([
  build({
    ...forNode,
    entryPoints: { cli: "cli/main.ts", index: "host/index.ts", testing: "host/testing.ts" },
    format: "esm",
    splitting: true,
    outdir: "dist",
    // Every command needs commander, which loads sooner as part of the bundle.
    external: Object.keys(dependencies).filter((name) => name !== "commander"),
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
  }),
  // A thread starts sooner on CommonJS, which spares it the ES module loader.
  build({
    ...forNode,
    entryPoints: {
      worker: "host/worker.ts",
      "machine-worker": "host/machine-worker.ts",
      machine: "host/machine-main.ts",
      "extension-thread": "host/extensions/extension-thread.ts",
      "disc-worker": "web/server/disc-worker/main.ts",
    },
    format: "cjs",
    minifyWhitespace: true,
    lineLimit: 200,
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  }),

  build({
    ...common,
    entryPoints: ["web/client/main.ts"],
    format: "esm",
    splitting: true,
    minify: true,
    outdir: "dist/client",
  }),
]);

writeMachineScript("dist/machine.cjs");
await writeCodeCache();

cpSync("web/client/index.html", "dist/client/index.html");
cpSync("web/client/public", "dist/client", { recursive: true });

if (!process.argv.includes("--no-types")) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "scripts/tsconfig.types.json"], {
    stdio: "inherit",
  });
}

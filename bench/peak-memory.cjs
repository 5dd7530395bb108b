// Loaded with --require: as the process ends, saves its peak resident memory in kilobytes.
const { writeFileSync } = require("node:fs");

if (require("node:worker_threads").isMainThread) {
  process.on("exit", () => writeFileSync(process.env.PEAK_MEMORY_FILE, `${process.resourceUsage().maxRSS}`));
}

import paths from "node:path";
import { describe, expect, it } from "vitest";
import { FileSystems } from "../../fs/file-systems.ts";
import { folderWith } from "../support/folders.ts";

describe("a file named on the host", () => {
  it("has its HostFS name if it lies in the mount", () => {
    const root = folderWith({ "my dir/prog.bas": "", "p,ff8": "", "p,ffb": "" });
    const systems = new FileSystems({ hostDirectory: root });
    expect(systems.exposeHostFile(paths.join(root, "my dir/prog.bas"))).toBe("HostFS:$.my\xa0dir.prog/bas");
    expect(systems.exposeHostFile(paths.join(root, "p,ffb"))).toBe("HostFS:$.p~2");
    expect(systems.hostPathOf("HostFS:$.p~2")).toBe(paths.join(root, "p,ffb"));
  });

  it("is otherwise shown alone on a read-only filing system", () => {
    const outside = folderWith({ "a/prog.bas": "one", "a/secret": "", "b/prog.bas": "two" });
    const systems = new FileSystems({ hostDirectory: folderWith() });
    const expose = (name: string) => systems.exposeHostFile(paths.join(outside, name));
    expect(["a/prog.bas", "b/prog.bas", "a/prog.bas"].map(expose)).toEqual([
      "HostFile:$.prog/bas",
      "HostFile:$.prog/bas~2",
      "HostFile:$.prog/bas",
    ]);
    expect(systems.named("HostFile")?.volume.names([])).toEqual(["prog/bas", "prog/bas~2"]);
    expect(() => systems.named("HostFile")?.writable()).toThrow("is read only");
    expect(systems.hostPathOf("HostFile:$.prog/bas~2")).toBe(paths.join(outside, "b/prog.bas"));
    expect(() => expose("missing")).toThrow("ENOENT");
  });

  it("is not found behind other names", () => {
    const systems = new FileSystems();
    expect(["RAM:$", "Nowhere:x", "a..b"].map((name) => systems.hostPathOf(name))).toEqual(Array(3).fill(undefined));
  });
});

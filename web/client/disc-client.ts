import type { DiscEntry, DiscListing, DiscPlace, Source, UploadResult } from "../api.ts";
import { formatSize, LIMITS } from "../limits.ts";
import { confirmAction } from "./dialogs.ts";
import { element } from "./elements.ts";
import { RequestError, request, routeUrl } from "./requests.ts";

export interface ChosenFile {
  /** With "/" after each folder's name. */
  path: string;
  /** Empty for a folder. */
  file: Blob;
}

/** A zip that was chosen itself is unpacked. One inside a chosen folder is a file like any other. */
const ZIP = /^[^/]*\.zip(,[0-9a-f]{3})?$/i;
const BYTES = { "content-type": "application/octet-stream" };

/** The machine's HostFS disc, through the server. It fires "change" when the page has altered it. */
export class DiscClient extends EventTarget {
  /** The folder that the Files panel is looking at, where uploads go. */
  folder = "";

  list(path: string): Promise<DiscListing> {
    return request(routeUrl("disc/list", { path }));
  }

  read(path: string): Promise<Source> {
    return request(routeUrl("disc/source", { path }));
  }

  /** A file as it is, or a folder as a zip. */
  async download(path: string): Promise<void> {
    // A browser shows a refused download as a bare failure, so the server is asked first.
    await request(routeUrl("disc/download/check", { path }));
    element("a", { href: routeUrl("disc/download", { path }).href, download: "" }).click();
  }

  /** Saves beside the file that the text came from. Undefined if the user would rather not replace a file. */
  save({ name, text, place }: Source): Promise<DiscPlace | undefined> {
    const folder = place?.path.split(".").slice(0, -1).join(".") ?? "";
    return this.write("disc/source", { path: folder, name, version: place?.version ?? "" }, text);
  }

  async remove({ path }: DiscEntry): Promise<void> {
    await request(routeUrl("disc/entry", { path }), { method: "DELETE" });
    this.dispatchEvent(new Event("change"));
  }

  /** Unpacks each zip, and stores the other files as they are. */
  async upload(chosen: ChosenFile[]): Promise<UploadResult> {
    if (chosen.reduce((total, { file }) => total + file.size, 0) > LIMITS.uploadBytes) {
      throw new Error(`An upload may be ${formatSize(LIMITS.uploadBytes)}, and this is larger.`);
    }
    if (chosen.length > LIMITS.zipEntries) {
      throw new Error(`An upload may hold ${LIMITS.zipEntries} files and folders, and this has more.`);
    }
    const { folder } = this;
    const zips = chosen.filter(({ path }) => ZIP.test(path));
    const others = chosen.filter(({ path }) => !ZIP.test(path));
    const bodies = zips.map(({ file }) => file);
    if (others.length > 0) bodies.push(await (await import("./bundle.ts")).bundle(others));

    const results: (UploadResult | undefined)[] = [];
    for (const body of bodies) results.push(await this.write("disc/zip", { path: folder }, body));
    return {
      stored: results.flatMap((result) => result?.stored ?? []),
      warnings: results.flatMap((result) => result?.warnings ?? []),
    };
  }

  private async write<Reply>(route: string, query: Record<string, string>, body: BodyInit): Promise<Reply | undefined> {
    try {
      return await request<Reply>(routeUrl(route, query), { method: "PUT", headers: BYTES, body });
    } catch (error) {
      if (!(error instanceof RequestError && error.failure.replaceable)) throw error;
      const agreed = await confirmAction("Replace what is on the disc?", error.message, "Replace");
      return agreed ? await this.write(route, { ...query, replace: "yes" }, body) : undefined;
    } finally {
      this.dispatchEvent(new Event("change"));
    }
  }
}

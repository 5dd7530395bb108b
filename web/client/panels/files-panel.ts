import type { DiscEntry, DiscListing } from "../../api.ts";
import { formatSize } from "../../limits.ts";
import { confirmAction } from "../dialogs.ts";
import { button, element, rowList } from "../elements.ts";
import { icon } from "../icons.ts";
import { upload } from "../uploads.ts";
import type { Page, Panel } from "./panel.ts";

const ROWS_AT_A_TIME = 300;
/** A program may have saved something once it has been quiet for this long. */
const QUIET_MILLISECONDS = 400;

/** The HostFS disc, a folder at a time. */
export class FilesPanel implements Panel {
  private readonly breadcrumbs = element("nav", { className: "breadcrumbs", ariaLabel: "Folder" });
  private readonly body = element("div", { className: "panel-body" });
  private readonly chooser = element("input", { type: "file", multiple: true, hidden: true });
  private readonly uploadButton = button(
    { label: "Upload", icon: "upload", hint: "Put files or a zip in this folder", className: "solid optional-label" },
    () => this.chooser.click(),
  );
  readonly parts: HTMLElement[];
  private shown = false;
  /** The folder and listing on show, to spare the focus from a refresh that changes nothing. */
  private showing = "";
  private quietTimer: number | undefined;

  constructor(private readonly page: Page) {
    const zip = button(
      { label: "Download zip", icon: "download", hint: "Download this folder", className: "solid optional-label" },
      () => page.disc.download(page.disc.folder),
    );
    const bar = element("div", { className: "panel-bar" }, this.breadcrumbs, this.uploadButton, zip, this.chooser);
    this.parts = [bar, this.body];

    this.chooser.addEventListener("change", () => {
      const chosen = [...(this.chooser.files ?? [])].map((file) => ({ path: file.name, file }));
      this.chooser.value = "";
      void upload(page, chosen);
    });
    page.disc.addEventListener("change", () => this.refresh());
    addEventListener("focus", () => this.refresh());
    page.connection.on("terminal", () => {
      clearTimeout(this.quietTimer);
      if (this.shown) this.quietTimer = window.setTimeout(() => this.refresh(), QUIET_MILLISECONDS);
    });
  }

  focus(): void {
    (this.body.querySelector("button") ?? this.uploadButton).focus();
  }

  setShown(shown: boolean): void {
    this.shown = shown;
    void this.refresh();
  }

  private async enter(folder: string): Promise<void> {
    this.page.disc.folder = folder;
    await this.refresh();
    this.focus();
  }

  private async refresh(): Promise<void> {
    if (!this.shown) return;
    const { folder } = this.page.disc;
    const listing = await this.page.disc.list(folder).catch((error: Error) => error);
    const showing = JSON.stringify([folder, listing instanceof Error ? listing.message : listing]);
    if (folder !== this.page.disc.folder || showing === this.showing) return;
    this.showing = showing;
    const hadFocus = this.parts.some((part) => part.contains(document.activeElement));
    this.showFolder(folder);
    if (listing instanceof Error) this.body.replaceChildren(element("p", { className: "empty" }, listing.message));
    else this.showListing(listing);
    if (hadFocus && document.activeElement === document.body) this.focus();
  }

  private showFolder(folder: string): void {
    const names = folder === "" ? [] : folder.split(".");
    this.breadcrumbs.replaceChildren(
      button({ label: "HostFS:$" }, () => this.enter("")),
      ...names.flatMap((label, index) => [
        ".",
        button({ label }, () => this.enter(names.slice(0, index + 1).join("."))),
      ]),
    );
    this.breadcrumbs.scrollLeft = this.breadcrumbs.scrollWidth;
  }

  private showListing({ entries, readOnly }: DiscListing): void {
    this.uploadButton.hidden = readOnly;
    if (entries.length === 0) {
      const advice = readOnly ? "The disc is read-only." : "Drop files, folders or a zip anywhere on the page.";
      const heading = element("strong", {}, "Nothing here yet");
      this.body.replaceChildren(element("div", { className: "empty" }, icon("disc"), heading, advice));
      return;
    }
    const list = rowList([]);
    const waiting = entries.toSorted((a, b) => Number(b.isFolder) - Number(a.isFolder));
    const showMore = (): void => {
      list.append(...waiting.splice(0, ROWS_AT_A_TIME).map((entry) => this.row(entry, readOnly)));
      if (waiting.length === 0) more.remove();
    };
    const more = element("div", { className: "empty" }, button({ label: "Show more", className: "solid" }, showMore));
    this.body.replaceChildren(list, more);
    showMore();
  }

  private row(entry: DiscEntry, readOnly: boolean): HTMLElement {
    const { name, path, isFolder } = entry;
    const { page } = this;
    const download = (): Promise<void> => page.disc.download(path);
    const { verb, open } = this.opening(entry);
    const actions = element("div", { className: "actions" });
    if (entry.runnable) {
      const run = (): void => page.run({ type: "run", command: `Run HostFS:$.${path}` });
      actions.append(button({ icon: "run", name: `Run ${name}`, className: "run" }, run));
    }
    actions.append(button({ icon: "download", name: `Download ${name}` }, download));
    if (!readOnly) actions.append(button({ icon: "remove", name: `Delete ${name}` }, () => this.remove(entry)));
    return element(
      "li",
      { className: isFolder ? "row file folder" : "row file" },
      button({ label: name, icon: isFolder ? "folder" : "file", name: `${verb} ${name}`, className: "name" }, open),
      element("span", { className: "detail kind" }, entry.kind),
      element("span", { className: "detail size" }, isFolder ? "" : formatSize(entry.size)),
      actions,
    );
  }

  /** What a click on its name does. */
  private opening({ path, isFolder, editable }: DiscEntry): { verb: string; open(): Promise<void> } {
    const { page } = this;
    if (isFolder) return { verb: "Open", open: () => this.enter(path) };
    if (editable) return { verb: "Edit", open: async () => page.edit(await page.disc.read(path)) };
    return { verb: "Download", open: () => page.disc.download(path) };
  }

  private async remove(entry: DiscEntry): Promise<void> {
    const detail = `${entry.isFolder ? "Everything in it goes too. " : ""}This cannot be undone.`;
    if (await confirmAction(`Delete ${entry.name}?`, detail, "Delete")) await this.page.disc.remove(entry);
  }
}

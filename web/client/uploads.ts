import type { ChosenFile } from "./disc-client.ts";
import type { Page } from "./panels/panel.ts";

/** Puts files on the disc, and says what became of them. */
export async function upload({ disc, notices }: Page, chosen: ChosenFile[]): Promise<void> {
  if (chosen.length === 0) return;
  const { stored, warnings } = await notices.during("Putting the files on the disc…", disc.upload(chosen));
  if (stored.length > 0) notices.tell(`Put ${stored.length === 1 ? stored[0] : `${stored.length} files`} on the disc.`);
  if (warnings.length > 0) notices.warn(warnings.join("\n"));
}

/** Takes files and folders that are dropped anywhere on the page. Dragged text is left to the editor. */
export function watchDrops(receive: (chosen: ChosenFile[]) => Promise<void>): void {
  const listen = (type: "dragenter" | "dragover" | "dragleave" | "drop", act: (data: DataTransfer) => unknown): void =>
    addEventListener(
      type,
      (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        act(event.dataTransfer);
      },
      { capture: true },
    );

  // Each element that the drag crosses has an enter and a leave of its own.
  let depth = 0;
  const setDepth = (wanted: number): void => {
    depth = Math.max(wanted, 0);
    document.body.classList.toggle("dropping", depth > 0);
  };
  listen("dragenter", () => setDepth(depth + 1));
  listen("dragleave", () => setDepth(depth - 1));
  listen("dragover", (data) => {
    data.dropEffect = "copy";
  });
  listen("drop", async (data) => {
    setDepth(0);
    await receive((await Promise.all([...data.items].map(filesOfItem))).flat());
  });
}

async function filesOfItem(item: DataTransferItem): Promise<ChosenFile[]> {
  const entry = item.webkitGetAsEntry();
  if (entry?.isDirectory) return filesOfEntry(entry);
  const file = item.getAsFile();
  return file ? [{ path: file.name, file }] : [];
}

async function filesOfEntry(entry: FileSystemEntry): Promise<ChosenFile[]> {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path, file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // The folder itself is listed, since it may be empty.
  let chosen: ChosenFile[] = [{ path: `${path}/`, file: new Blob() }];
  // A reader gives its entries in batches, and then an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return chosen;
    chosen = chosen.concat(...(await Promise.all(batch.map(filesOfEntry))));
  }
}

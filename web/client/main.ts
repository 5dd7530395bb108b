import "@xterm/xterm/css/xterm.css";
import "./styles/colours.css";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/panels.css";
import "./styles/debugger.css";
import { Connection } from "./connection.ts";
import { watchPauses } from "./debugger/pauses.ts";
import { DiscClient } from "./disc-client.ts";
import { Display } from "./display.ts";
import { elementById } from "./elements.ts";
import { watchKeyboard } from "./keyboard.ts";
import { showLinkStatus } from "./link-status.ts";
import { machineControls } from "./machine-controls.ts";
import { Notices } from "./notices.ts";
import { demosPanel } from "./panels/demos-panel.ts";
import { Dock } from "./panels/dock.ts";
import type { EditorPanel } from "./panels/editor-panel.ts";
import { FilesPanel } from "./panels/files-panel.ts";
import { helpPanel } from "./panels/help-panel.ts";
import type { Page, PanelDefinition } from "./panels/panel.ts";
import { openLink } from "./sharing.ts";
import { type Preferences, Store, type TabState } from "./storage.ts";
import { TerminalView } from "./terminal-view.ts";
import { upload, watchDrops } from "./uploads.ts";

const preferences: Preferences = new Store("localStorage");
const tab: TabState = new Store("sessionStorage");
const notices = new Notices(elementById("notices"));
const terminal = new TerminalView(elementById("terminal"), preferences);
const connection = new Connection(tab, () => terminal.grid);
const display = new Display(terminal, connection);

const page: Page = {
  connection,
  disc: new DiscClient(),
  display,
  notices,
  tab,
  running: undefined,
  async edit(source) {
    const panel = await dock.show(editor);
    panel.open(source);
    panel.focus();
  },
  run(request) {
    if (!connection.send(request)) throw new Error("Nothing can run while the page is disconnected.");
    page.running = request;
    display.focus();
  },
  async debug(request) {
    const panel = await dock.show(debugging);
    connection.send({ type: "debug-action", action: "catch" });
    page.run(request);
    panel.focus();
  },
};

const editor: PanelDefinition<EditorPanel> = {
  title: "Editor",
  icon: "edit",
  load: async () => new (await import("./panels/editor-panel.ts")).EditorPanel(page),
};
const files: PanelDefinition = { title: "Files", icon: "disc", load: () => new FilesPanel(page) };
const debugging: PanelDefinition = {
  title: "Debugger",
  icon: "bug",
  load: async () => new (await import("./panels/debugger-panel.ts")).DebuggerPanel(page),
};
const dock = new Dock(
  { area: elementById("dock"), buttons: elementById("panel-buttons"), preferences, tab, leave: () => display.focus() },
  [
    { title: "Demos", icon: "demos", load: () => demosPanel(page) },
    editor,
    files,
    debugging,
    { title: "Help", icon: "help", load: () => helpPanel(page) },
  ],
);

// Whatever the user asks for either happens, or throws an error that says why not.
addEventListener("unhandledrejection", ({ reason }) => notices.warn(reason?.message ?? String(reason)));
for (const type of ["finished", "restarted"] as const) {
  connection.on(type, () => {
    page.running = undefined;
  });
}
addEventListener("hashchange", () => openLink(page));

elementById("machine-controls").append(...machineControls(page, preferences));
showLinkStatus(elementById("connection"), page);
watchPauses(connection, elementById("display"), () => dock.show(debugging));
watchKeyboard(terminal.xterm, notices, (message) => connection.send(message));
watchDrops(async (chosen) => {
  await upload(page, chosen);
  await dock.show(files);
});
terminal.fit();
connection.connect();
display.focus();
void openLink(page);

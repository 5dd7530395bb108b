import type { RunRequest } from "../../protocol.ts";
import type { Connection } from "../connection.ts";
import type { DiscClient } from "../disc-client.ts";
import type { Display } from "../display.ts";
import type { NewDocument } from "../editor/documents.ts";
import type { IconName } from "../icons.ts";
import type { Notices } from "../notices.ts";
import type { TabState } from "../storage.ts";

/** What the page offers its panels. */
export interface Page {
  connection: Connection;
  disc: DiscClient;
  display: Display;
  notices: Notices;
  tab: TabState;
  /** What the page last asked to have run, until that has ended. */
  running: RunRequest | undefined;
  /** Opens a text in the editor. */
  edit(document: NewDocument): Promise<void>;
  /** Stops whatever the machine is running, starts this, and gives it the keyboard. */
  run(request: RunRequest): void;
  /** The same, but in the debugger, stopped at its first ARM instruction. */
  debug(request: RunRequest): Promise<void>;
}

export interface Panel {
  /** The panel's parts from the top down: usually a `.panel-bar` and a `.panel-body`. */
  readonly parts: HTMLElement[];
  /** Takes the keyboard focus. */
  focus(): void;
  /** Called each time that the panel is shown or hidden. */
  setShown?(shown: boolean): void;
}

/** A side panel. Listing one in main.ts gives it a button and a shortcut. */
export interface PanelDefinition<Loaded extends Panel = Panel> {
  title: string;
  icon: IconName;
  /** Called once, when the panel is first opened. */
  load(): Loaded | Promise<Loaded>;
}

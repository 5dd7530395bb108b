// What the server's main thread and its disc worker say to each other. Each request comes with a port of its own, for
// the replies. The main thread closes that port when it wants no more.
import type { MessagePort } from "node:worker_threads";
import type { Fault } from "../refusal.ts";

export type DiscAction = "list" | "checkDownload" | "download" | "readSource" | "saveSource" | "unpack" | "remove";

/** The host folder that is a visitor's `HostFS:$`, in the terms of a machine's options. */
export interface DiscMount {
  readonly directory: string;
  readonly hostCapacity?: number;
  readonly readOnly: boolean;
}

export interface DiscRequest {
  readonly action: DiscAction;
  readonly mount: DiscMount;
  /** Host files that the server runs as code, which an upload must not change. */
  readonly trustedFiles: readonly string[];
  /** The object to read or remove, or the folder to write in. */
  readonly path: string;
  /** The host name under which to save a text. */
  readonly name: string;
  /** That of the file which the text came from. */
  readonly version: string;
  readonly replace: boolean;
  readonly body: Uint8Array<ArrayBuffer>;
}

export interface DiscMessage {
  readonly request: DiscRequest;
  readonly port: MessagePort;
}

/** JSON travels as bytes, since the main thread would take a long time to copy a large listing and to write it out. */
export type FirstReply =
  | { readonly type: "json"; readonly bytes: Uint8Array<ArrayBuffer> }
  | { readonly type: "download"; readonly name: string }
  | { readonly type: "fault"; readonly fault: Fault };

/** After a "download", the worker answers each message on the port with one of these. */
export type ChunkReply =
  | { readonly type: "chunk"; readonly bytes: Uint8Array }
  | { readonly type: "end" }
  | { readonly type: "fault"; readonly fault: Fault };

// What the page and the server say to each other over the WebSocket. Each message is JSON in a text frame, except
// that an update of the screen is a binary frame, and that a page's `text` follows its JSON (see encodePageMessage).
// A new kind of message is added to a type and a table here.
import { DEBUG_ACTIONS, type DebugReport, type DebugRequest } from "../apps/debugger/panel/messages.ts";
import type { ErrorMessage, FinishedMessage, NoticeMessage, RunMessage, TerminalMessage } from "../host/messages.ts";
import { type InputMessage, isSpecialKey, type PointerMessage, type SoundMessage } from "../swi/console/messages.ts";
import type { ResizeMessage, ScreenMessage, WatchCanvasMessage } from "../swi/vdu/messages.ts";
import { LIMITS } from "./limits.ts";

export type RunRequest = RunMessage | { type: "run-source"; name: string; text: string };

export type PageMessage =
  | InputMessage
  | RunRequest
  | ResizeMessage
  | WatchCanvasMessage
  | DebugRequest
  | { type: "reset" }
  /** The page has shown this many more of the server's messages. A machine that gets far ahead of it waits. */
  | { type: "shown"; count: number };

export type MachineMessage =
  | TerminalMessage
  | ScreenMessage
  | SoundMessage
  | PointerMessage
  | ErrorMessage
  | FinishedMessage
  | NoticeMessage
  | DebugReport;

export type ServerMessage =
  | MachineMessage
  /** Comes first. The machine is fresh, or else is about to draw its screen again. */
  | { type: "attached"; fresh: boolean }
  | { type: "restarted" }
  | { type: "stopped"; problem?: string }
  /** The machine is not taking its messages, and one was dropped. */
  | { type: "unresponsive" }
  | { type: "heartbeat" };

/** Why the server closed the socket. The close frame's reason is a sentence for the user. */
export const enum Closed {
  ServerStopping = 1001,
  BadMessage = 1008,
  ServerFault = 1011,
  TakenOver = 4000,
  Refused = 4001,
}

export const HEARTBEAT_MILLISECONDS = 5000;
export const LARGEST_GRID = 1000;
/** Room for the longest command, with every character escaped. */
const LONGEST_JSON = 8192;
/** No character takes more than three bytes of UTF-8 for each unit of a string's length. */
export const LARGEST_MESSAGE_BYTES = 3 * LONGEST_JSON + LIMITS.sourceBytes;
const ALL_BUTTONS = 7;
const LONGEST_COMMAND = 1024;
export const LONGEST_NAME = 255;
const LAST_ADDRESS = 0xffffffff;

/** The messages of a machine that its page may see. */
const FOR_THE_PAGE: Readonly<Record<MachineMessage["type"], true>> = {
  terminal: true,
  screen: true,
  note: true,
  silence: true,
  pointer: true,
  error: true,
  finished: true,
  notice: true,
  "debug-state": true,
  "debug-source": true,
  "debug-trace": true,
};

type Check = (value: unknown) => boolean;
type Fields<Message> = Record<Exclude<keyof Message, "type">, Check>;

const count =
  (least: number, most: number): Check =>
  (value) =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= most;
const text =
  (longest: number): Check =>
  (value) =>
    typeof value === "string" && value.length <= longest;
const flag: Check = (value) => typeof value === "boolean";
const optionalFlag: Check = (value) => value === undefined || flag(value);
const fraction: Check = (value) => typeof value === "number" && value >= 0 && value <= 1;

const FIELDS: { [Message in PageMessage as Message["type"]]: Fields<Message> } = {
  text: { text: text(LIMITS.pasteCharacters) },
  key: { key: isSpecialKey, shift: optionalFlag, ctrl: optionalFlag },
  "key-state": { code: text(LONGEST_NAME), down: flag },
  "keys-released": {},
  mouse: { x: fraction, y: fraction, buttons: count(0, ALL_BUTTONS) },
  run: { command: text(LONGEST_COMMAND) },
  "run-source": { name: text(LONGEST_NAME), text: text(LIMITS.sourceBytes) },
  resize: { columns: count(1, LARGEST_GRID), rows: count(1, LARGEST_GRID) },
  "watch-canvas": { watched: flag },
  "debug-view": { shown: flag, disassembly: flag, memory: text(LONGEST_NAME) },
  "debug-action": { action: (value) => DEBUG_ACTIONS.some((action) => action === value) },
  "debug-breakpoint": { address: count(0, LAST_ADDRESS) },
  reset: {},
  shown: { count: count(1, Number.MAX_SAFE_INTEGER) },
};

export function isForThePage(message: { type: string }): message is MachineMessage {
  return Object.hasOwn(FOR_THE_PAGE, message.type);
}

/**
 * A line of JSON, and then the message's text, if it has one. So the JSON is always short: megabytes of it can take
 * a second to parse, on the thread that carries every visitor's keys.
 */
export function encodePageMessage(message: PageMessage): string {
  if (!("text" in message)) return JSON.stringify(message);
  const { text, ...others } = message;
  return `${JSON.stringify(others)}\n${text}`;
}

/** Undefined, unless the frame holds a message that passes the check. */
export function decodePageMessage(frame: string): PageMessage | undefined {
  const lineEnd = frame.indexOf("\n");
  const json = lineEnd < 0 ? frame : frame.slice(0, lineEnd);
  if (json.length > LONGEST_JSON) return undefined;
  const message = { ...parseObject(json), ...(lineEnd >= 0 && { text: frame.slice(lineEnd + 1) }) };
  return isPageMessage(message) ? message : undefined;
}

/** Checks something that a browser sent: it must have the fields of its type, within their bounds, and no others. */
export function isPageMessage(message: Record<string, unknown>): message is PageMessage & Record<string, unknown> {
  const { type, ...fields } = message;
  if (!isPageMessageType(type)) return false;
  const checks: Record<string, Check> = FIELDS[type];
  return (
    Object.keys(fields).every((name) => Object.hasOwn(checks, name)) &&
    Object.entries(checks).every(([name, check]) => check(fields[name]))
  );
}

function isPageMessageType(type: unknown): type is PageMessage["type"] {
  return typeof type === "string" && Object.hasOwn(FIELDS, type);
}

/** Any JSON but an object's gives an empty one. */
function parseObject(json: string): Record<string, unknown> {
  try {
    return json.startsWith("{") ? JSON.parse(json) : {};
  } catch {
    return {};
  }
}

// What the page and the server say to each other over HTTP. A path is a RISC OS one from `$`, such as "games.Snake".

export interface DemoSummary {
  name: string;
  summary: string;
  language: "assembly" | "basic";
}

export interface DiscEntry {
  name: string;
  path: string;
  isFolder: boolean;
  /** The name of its RISC OS file type. */
  kind: string;
  size: number;
  runnable: boolean;
  editable: boolean;
}

export interface DiscListing {
  entries: DiscEntry[];
  readOnly: boolean;
}

/** Where a text was read from or saved to. The version changes whenever the file does. */
export interface DiscPlace {
  path: string;
  version: string;
}

export interface Source {
  /** As a host would spell it: "prog.bas", "!Run,feb". */
  name: string;
  text: string;
  place?: DiscPlace;
}

export interface UploadResult {
  /** The paths of the files that were stored. */
  stored: string[];
  /** Files that the disc turned down, and sources that were stored but will not run as they are. */
  warnings: string[];
}

/** A fault in a source. Lines and columns count from 1. */
export interface SourceProblem {
  message: string;
  line?: number;
  column?: number;
}

/** The body of every refusal. */
export interface Failure extends SourceProblem {
  /** Asking again with `replace` would succeed, and overwrite something. */
  replaceable?: boolean;
}

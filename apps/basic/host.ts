/** A statement that has been assembled, for a debugger. */
export interface AssembledStatement {
  readonly address: number;
  readonly size: number;
  /** The label keeps its dot. The line is that of the text file, if there is one, and otherwise BASIC's own. */
  describe(): { label: string; text: string; file?: string; line: number };
}

/** What BASIC is told by, and tells, the world outside the machine. */
export interface BasicHost {
  /** A file's name as the user knows it. */
  displayName(file: string): string;
  onAssembled?(statement: AssembledStatement): void;
}

// The frames on BASIC's stack. Both the runtime and compiled code build and read them.

/** The first word of a frame. In most, the second is a label, which says where compiled code carries on. */
export const enum Frame {
  /** A loop whose variable is an integer: see IntegerForWord. */
  IntegerFor = 0x7f01,
  /** Any other FOR loop: see ForWord. */
  For,
  /** See WhileWord. */
  While,
  // From here down to Call, there is only a label.
  Repeat,
  Gosub,
  Procedure,
  Function,
  Evaluation,
  /** Machine code is running. */
  Call,
  /** See LocalWord. */
  Local,
  /** An integer, real or array variable: see LocalNumberWord. */
  LocalNumber,
  /** See LocalArrayWord. */
  LocalArray,
  /** See LocalErrorWord. */
  LocalError,
  /** See LocalDataWord. */
  LocalData,
}

// Each of these numbers the words of a frame, and ends with its size.

export const enum FrameWord {
  Type,
  Label,
  Size,
}

/** The label is that of the loop's body. */
export const enum IntegerForWord {
  Variable = 2,
  Limit,
  Step,
  Size,
}

/** The variable is where it is for an integer. The limit and the step are doubles. */
export const enum ForWord {
  Variable = 2,
  Kind,
  Limit,
  Step = 6,
  Size = 8,
}

/** The label is that of the test. */
export const enum WhileWord {
  ExitLabel = 2,
  Size,
}

/** The old value is a double. For a string it is the length, and the characters follow the frame. */
export const enum LocalWord {
  Kind = 1,
  Address,
  Value,
  Size = 5,
}

export const enum LocalNumberWord {
  Address = 1,
  FirstFourBytes,
  /** A real's fifth byte, or else NO_EXPONENT. */
  Exponent,
  Size,
}

/** Negative, as no byte is. */
export const NO_EXPONENT = -1;

/** The array's block follows the frame. */
export const enum LocalArrayWord {
  Kind = 1,
  BlockSize,
  Variable,
  Size,
}

/** The label is that of the old handler. */
export const enum LocalErrorWord {
  HandlerDepth = 2,
  Size,
}

export const enum LocalDataWord {
  Position = 1,
  Size,
}

/** The bytes that stand for keywords. Above &FF, a token is two bytes: a prefix, then the low byte. */
export const enum Token {
  OTHERWISE = 0x7f,
  AND,
  DIV,
  EOR,
  MOD,
  OR,
  ERROR,
  LINE,
  OFF,
  STEP,
  SPC,
  TAB,
  ELSE,
  THEN,
  LINE_NUMBER,
  OPENIN,
  PTR,
  PAGE,
  TIME,
  LOMEM,
  HIMEM,
  ABS,
  ACS,
  ADVAL,
  ASC,
  ASN,
  ATN,
  BGET,
  COS,
  COUNT,
  DEG,
  ERL,
  ERR,
  EVAL,
  EXP,
  EXT,
  FALSE,
  FN,
  GET,
  INKEY,
  INSTR,
  INT,
  LEN,
  LN,
  LOG,
  NOT,
  OPENUP,
  OPENOUT,
  PI,
  POINT_AT,
  POS,
  RAD,
  RND,
  SGN,
  SIN,
  SQR,
  TAN,
  TO,
  TRUE,
  USR,
  VAL,
  VPOS,
  CHR$,
  GET$,
  INKEY$,
  LEFT$,
  MID$,
  RIGHT$,
  STR$,
  STRING$,
  EOF,
  WHEN = 0xc9,
  OF,
  ENDCASE,
  BLOCK_ELSE,
  ENDIF,
  ENDWHILE,
  SET_PTR,
  SET_PAGE,
  SET_TIME,
  SET_LOMEM,
  SET_HIMEM,
  SOUND,
  BPUT,
  CALL,
  CHAIN,
  CLEAR,
  CLOSE,
  CLG,
  CLS,
  DATA,
  DEF,
  DIM,
  DRAW,
  END,
  ENDPROC,
  ENVELOPE,
  FOR,
  GOSUB,
  GOTO,
  GCOL,
  IF,
  INPUT,
  LET,
  LOCAL,
  MODE,
  MOVE,
  NEXT,
  ON,
  VDU,
  PLOT,
  PRINT,
  PROC,
  READ,
  REM,
  REPEAT,
  REPORT,
  RESTORE,
  RETURN,
  RUN,
  STOP,
  COLOUR,
  TRACE,
  UNTIL,
  WIDTH,
  OSCLI,
  SUM = 0xc68e,
  BEAT,
  APPEND = 0xc78e,
  AUTO,
  CRUNCH,
  DELETE,
  EDIT,
  HELP,
  LIST,
  LOAD,
  LVAR,
  NEW,
  OLD,
  RENUMBER,
  SAVE,
  TEXTLOAD,
  TEXTSAVE,
  TWIN,
  TWINO,
  INSTALL,
  CASE = 0xc88e,
  CIRCLE,
  FILL,
  ORIGIN,
  POINT,
  RECTANGLE,
  SWAP,
  WHILE,
  WAIT,
  MOUSE,
  QUIT,
  SYS,
  OLD_INSTALL,
  LIBRARY,
  TINT,
  ELLIPSE,
  BEATS,
  TEMPO,
  VOICES,
  VOICE,
  STEREO,
  OVERLAY,
}

export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
const STAR = 42;
export const COMMA = 44;
export const COLON = 58;

/** The keywords whose spelling ends in a bracket. */
const BRACKETED = new Set([
  Token.INSTR,
  Token.LEFT$,
  Token.MID$,
  Token.POINT_AT,
  Token.RIGHT$,
  Token.STRING$,
  Token.TAB,
]);
const STATEMENT_STARTERS = new Set([COLON, Token.THEN, Token.ELSE, Token.BLOCK_ELSE, Token.OTHERWISE]);

/** The token at this offset, or the plain character there. */
export function tokenAt(bytes: Uint8Array, offset: number): number {
  const byte = bytes[offset] ?? CR;
  const isPrefix = byte >= Token.SUM >> 8 && byte <= Token.CASE >> 8 && bytes[offset + 1] >= (Token.SUM & 0xff);
  return isPrefix ? (byte << 8) | bytes[offset + 1] : byte;
}

export function tokenSize(token: number): number {
  if (token === Token.LINE_NUMBER) return 4;
  return token > 0xff ? 2 : 1;
}

/** 1 for what opens a round bracket, -1 for what closes one, and otherwise 0. */
export function bracketChange(token: number): number {
  if (token === ")".charCodeAt(0)) return -1;
  return token === "(".charCodeAt(0) || BRACKETED.has(token) ? 1 : 0;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Letters, the underscore and the backquote. */
export function startsName(code: number): boolean {
  return (code >= 65 && code <= 90) || (code >= 95 && code <= 122);
}

export function isNameCharacter(code: number): boolean {
  return startsName(code) || isDigit(code);
}

/** A reference to a line, spread over three bytes so that none can be taken for a token or a CR. */
export function encodeLineNumber(number: number): number[] {
  const topBits = (((number & 0xc0) >> 2) | ((number & 0xc000) >> 12)) ^ 0x54;
  return [Token.LINE_NUMBER, topBits, (number & 0x3f) | 0x40, ((number >> 8) & 0x3f) | 0x40];
}

/** `offset` is that of the LINE_NUMBER token. */
export function decodeLineNumber(bytes: Uint8Array, offset: number): number {
  const topBits = bytes[offset + 1];
  return (
    ((bytes[offset + 2] ^ ((topBits << 2) & 0xc0)) | ((bytes[offset + 3] ^ ((topBits << 4) & 0xc0)) << 8)) & 0xffff
  );
}

/** Visits the tokens and characters of a line that are code: not in a string, nor after REM, DATA or a command's star. */
export function eachToken(line: Uint8Array, visit: (token: number, offset: number) => void): void {
  let quoted = false;
  let atStart = true;
  for (let offset = 0; offset < line.length; ) {
    if (line[offset] === QUOTE) quoted = !quoted;
    const token: number = quoted ? QUOTE : tokenAt(line, offset);
    if (token !== QUOTE) visit(token, offset);
    if (token === Token.REM || token === Token.DATA || (token === STAR && atStart)) return;
    if (token !== SPACE) atStart = STATEMENT_STARTERS.has(token);
    offset += tokenSize(token);
  }
}

import { isNameCharacter, Token } from "./tokens.ts";

/** What a keyword tells the tokeniser about the text around it. */
export const enum Trait {
  /** It is a keyword only if no letter or digit follows: TIMER is a variable, though TOTAL is not. */
  WholeWord = 1,
  /** What follows is the middle of a statement. */
  Operands = 2,
  /** What follows is the start of a statement. */
  Statement = 4,
  Name = 8,
  LineNumber = 16,
  /** The rest of the line is left as it is. */
  Text = 32,
  /** It has another token at the start of a statement. */
  Assignable = 64,
}

type Keyword = readonly [spelling: string, token: Token, traits?: number];

/** An abbreviation means the first keyword here that it fits. */
const KEYWORDS: readonly Keyword[] = [
  ["AND", Token.AND, Trait.Operands],
  ["ABS", Token.ABS],
  ["ACS", Token.ACS],
  ["ADVAL", Token.ADVAL],
  ["ASC", Token.ASC],
  ["ASN", Token.ASN],
  ["ATN", Token.ATN],
  ["AUTO", Token.AUTO, Trait.LineNumber],
  ["APPEND", Token.APPEND, Trait.Operands],
  ["BGET", Token.BGET, Trait.WholeWord],
  ["BPUT", Token.BPUT, Trait.WholeWord | Trait.Operands],
  ["BEATS", Token.BEATS, Trait.Operands],
  ["BEAT", Token.BEAT, Trait.Operands],
  ["COLOUR", Token.COLOUR, Trait.Operands],
  ["CALL", Token.CALL, Trait.Operands],
  ["CASE", Token.CASE, Trait.Operands],
  ["CHAIN", Token.CHAIN, Trait.Operands],
  ["CHR$", Token.CHR$],
  ["CLEAR", Token.CLEAR, Trait.WholeWord],
  ["CLOSE", Token.CLOSE, Trait.WholeWord | Trait.Operands],
  ["CLG", Token.CLG, Trait.WholeWord],
  ["CLS", Token.CLS, Trait.WholeWord],
  ["COS", Token.COS],
  ["COUNT", Token.COUNT, Trait.WholeWord],
  ["CIRCLE", Token.CIRCLE, Trait.Operands],
  ["CRUNCH", Token.CRUNCH, Trait.Operands],
  ["COLOR", Token.COLOUR, Trait.Operands],
  ["DATA", Token.DATA, Trait.Text],
  ["DEG", Token.DEG],
  ["DEF", Token.DEF],
  ["DELETE", Token.DELETE, Trait.LineNumber],
  ["DIV", Token.DIV],
  ["DIM", Token.DIM, Trait.Operands],
  ["DRAW", Token.DRAW, Trait.Operands],
  ["ENDPROC", Token.ENDPROC, Trait.WholeWord],
  ["EDIT", Token.EDIT, Trait.Text],
  ["ENDWHILE", Token.ENDWHILE, Trait.WholeWord],
  ["ENDCASE", Token.ENDCASE, Trait.WholeWord],
  ["ENDIF", Token.ENDIF, Trait.WholeWord],
  ["END", Token.END, Trait.WholeWord],
  ["ENVELOPE", Token.ENVELOPE, Trait.Operands],
  ["ELSE", Token.ELSE, Trait.Statement | Trait.LineNumber],
  ["EVAL", Token.EVAL],
  ["ERL", Token.ERL, Trait.WholeWord],
  ["ERROR", Token.ERROR, Trait.Statement],
  ["EOF", Token.EOF, Trait.WholeWord],
  ["EOR", Token.EOR, Trait.Operands],
  ["ERR", Token.ERR, Trait.WholeWord],
  ["EXP", Token.EXP],
  ["EXT", Token.EXT, Trait.WholeWord],
  ["ELLIPSE", Token.ELLIPSE, Trait.Operands],
  ["FOR", Token.FOR, Trait.Operands],
  ["FALSE", Token.FALSE, Trait.WholeWord],
  ["FILL", Token.FILL, Trait.Operands],
  ["FN", Token.FN, Trait.Operands | Trait.Name],
  ["GOTO", Token.GOTO, Trait.Operands | Trait.LineNumber],
  ["GET$", Token.GET$],
  ["GET", Token.GET],
  ["GOSUB", Token.GOSUB, Trait.Operands | Trait.LineNumber],
  ["GCOL", Token.GCOL, Trait.Operands],
  ["HIMEM", Token.HIMEM, Trait.WholeWord | Trait.Operands | Trait.Assignable],
  ["HELP", Token.HELP, Trait.WholeWord],
  ["INPUT", Token.INPUT, Trait.Operands],
  ["IF", Token.IF, Trait.Operands],
  ["INKEY$", Token.INKEY$],
  ["INKEY", Token.INKEY],
  ["INT", Token.INT],
  ["INSTR(", Token.INSTR],
  ["INSTALL", Token.INSTALL, Trait.Operands],
  ["LIST", Token.LIST, Trait.LineNumber],
  ["LINE", Token.LINE, Trait.Operands],
  ["LOAD", Token.LOAD, Trait.Operands],
  ["LOMEM", Token.LOMEM, Trait.WholeWord | Trait.Operands | Trait.Assignable],
  ["LOCAL", Token.LOCAL, Trait.Operands],
  ["LEFT$(", Token.LEFT$],
  ["LEN", Token.LEN],
  ["LET", Token.LET, Trait.Statement],
  ["LOG", Token.LOG],
  ["LN", Token.LN],
  ["LIBRARY", Token.LIBRARY, Trait.Operands],
  ["LVAR", Token.LVAR, Trait.WholeWord],
  ["MID$(", Token.MID$],
  ["MODE", Token.MODE, Trait.Operands],
  ["MOD", Token.MOD],
  ["MOVE", Token.MOVE, Trait.Operands],
  ["MOUSE", Token.MOUSE, Trait.Operands],
  ["NEXT", Token.NEXT, Trait.Operands],
  ["NEW", Token.NEW, Trait.WholeWord],
  ["NOT", Token.NOT],
  ["OLD", Token.OLD, Trait.WholeWord],
  ["ON", Token.ON, Trait.Operands],
  ["OFF", Token.OFF],
  ["OF", Token.OF],
  ["ORIGIN", Token.ORIGIN, Trait.Operands],
  ["OR", Token.OR, Trait.Operands],
  ["OPENIN", Token.OPENIN],
  ["OPENOUT", Token.OPENOUT],
  ["OPENUP", Token.OPENUP],
  ["OSCLI", Token.OSCLI, Trait.Operands],
  ["OTHERWISE", Token.OTHERWISE, Trait.Statement],
  ["OVERLAY", Token.OVERLAY, Trait.Operands],
  ["PRINT", Token.PRINT, Trait.Operands],
  ["PAGE", Token.PAGE, Trait.WholeWord | Trait.Operands | Trait.Assignable],
  ["PTR", Token.PTR, Trait.WholeWord | Trait.Operands | Trait.Assignable],
  ["PI", Token.PI, Trait.WholeWord],
  ["PLOT", Token.PLOT, Trait.Operands],
  ["POINT(", Token.POINT_AT],
  ["POINT", Token.POINT, Trait.Operands],
  ["PROC", Token.PROC, Trait.Operands | Trait.Name],
  ["POS", Token.POS, Trait.WholeWord],
  // Acorn's QUIT has no operand. Here it may have a return code, which must not be taken for a line number.
  ["QUIT", Token.QUIT, Trait.WholeWord | Trait.Operands],
  ["RETURN", Token.RETURN, Trait.WholeWord],
  ["REPEAT", Token.REPEAT],
  ["REPORT", Token.REPORT, Trait.WholeWord],
  ["READ", Token.READ, Trait.Operands],
  ["REM", Token.REM, Trait.Text],
  ["RUN", Token.RUN, Trait.WholeWord],
  ["RAD", Token.RAD],
  ["RESTORE", Token.RESTORE, Trait.Operands | Trait.LineNumber],
  ["RIGHT$(", Token.RIGHT$],
  ["RND", Token.RND, Trait.WholeWord],
  ["RECTANGLE", Token.RECTANGLE, Trait.Operands],
  ["RENUMBER", Token.RENUMBER, Trait.LineNumber],
  ["STEP", Token.STEP],
  ["SAVE", Token.SAVE, Trait.Operands],
  ["SGN", Token.SGN],
  ["SIN", Token.SIN],
  ["SQR", Token.SQR],
  ["SOUND", Token.SOUND, Trait.Operands],
  ["SPC", Token.SPC],
  ["STR$", Token.STR$],
  ["STRING$(", Token.STRING$],
  ["STOP", Token.STOP, Trait.WholeWord],
  ["STEREO", Token.STEREO, Trait.Operands],
  ["SUM", Token.SUM, Trait.Operands],
  ["SWAP", Token.SWAP, Trait.Operands],
  ["SYS", Token.SYS, Trait.Operands],
  ["TAN", Token.TAN],
  ["TAB(", Token.TAB],
  ["TEMPO", Token.TEMPO, Trait.Operands],
  ["TEXTLOAD", Token.TEXTLOAD, Trait.Operands],
  ["TEXTSAVE", Token.TEXTSAVE, Trait.Operands],
  ["THEN", Token.THEN, Trait.Statement | Trait.LineNumber],
  ["TIME", Token.TIME, Trait.WholeWord | Trait.Operands | Trait.Assignable],
  ["TINT", Token.TINT, Trait.Operands],
  ["TO", Token.TO],
  ["TRACE", Token.TRACE, Trait.Operands | Trait.LineNumber],
  ["TRUE", Token.TRUE, Trait.WholeWord],
  ["TWINO", Token.TWINO, Trait.Operands],
  ["TWIN", Token.TWIN, Trait.WholeWord],
  ["UNTIL", Token.UNTIL, Trait.Operands],
  ["USR", Token.USR],
  ["VDU", Token.VDU, Trait.Operands],
  ["VAL", Token.VAL],
  ["VPOS", Token.VPOS, Trait.WholeWord],
  ["VOICES", Token.VOICES, Trait.Operands],
  ["VOICE", Token.VOICE, Trait.Operands],
  ["WHILE", Token.WHILE, Trait.Operands],
  ["WHEN", Token.WHEN, Trait.Operands],
  ["WAIT", Token.WAIT, Trait.WholeWord],
  ["WIDTH", Token.WIDTH, Trait.Operands],
];

/** Added to the token of PTR, PAGE, TIME, LOMEM or HIMEM when it is assigned to. */
export const ASSIGNMENT_OFFSET = Token.SET_PTR - Token.PTR;

const BY_INITIAL = new Map<string, Keyword[]>();
const SPELLINGS = new Map<number, string>([
  [Token.BLOCK_ELSE, "ELSE"],
  [Token.OLD_INSTALL, "INSTALL"],
]);
for (const keyword of KEYWORDS) {
  const [spelling, token, traits = 0] = keyword;
  BY_INITIAL.set(spelling[0], [...(BY_INITIAL.get(spelling[0]) ?? []), keyword]);
  if (!SPELLINGS.has(token)) SPELLINGS.set(token, spelling);
  if (traits & Trait.Assignable) SPELLINGS.set(token + ASSIGNMENT_OFFSET, spelling);
}

export function spellingOf(token: number): string | undefined {
  return SPELLINGS.get(token);
}

/** The keyword, whole or abbreviated, that starts at this offset, and where it ends. */
export function matchKeyword(text: string, offset: number): { keyword: Keyword; end: number } | undefined {
  for (const keyword of BY_INITIAL.get(text[offset]) ?? []) {
    const [spelling, , traits = 0] = keyword;
    let length = 1;
    while (length < spelling.length && spelling[length] === text[offset + length]) length++;
    if (length < spelling.length && text[offset + length++] !== ".") continue;
    const end = offset + length;
    return traits & Trait.WholeWord && isNameCharacter(text.charCodeAt(end)) ? undefined : { keyword, end };
  }
  return undefined;
}

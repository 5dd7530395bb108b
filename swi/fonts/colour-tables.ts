// What the font manager and ColourTrans must agree on.

/** The most by which the fullest shade's number can differ from the faintest's. */
export const MAX_FONT_OFFSET = 14;
/** With 256 colours or more, a foreground is the number of a table, which holds two colours to shade between. */
export const TABLE_COUNT = 256;
/** The tables below this are for programs. The rest are ColourTrans's, which defines them without choosing them. */
export const PROGRAM_TABLES = 16;
/** "True", in R6 of Font_SetPalette: the colours have all their 24 bits. */
export const TRUE_COLOURS = 0x65757254;

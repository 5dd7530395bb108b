import type { NewDocument } from "./documents.ts";

/** What the editor shows to somebody who has no texts yet. */
export const FIRST_PROGRAM: NewDocument = {
  name: "welcome.bas",
  text: `REM Press Ctrl-Enter to run this.
REM Then change the angle, and run it again.
MODE 27
ORIGIN 640, 480
angle = RAD(137.5)

FOR shade% = 1 TO 6
  COLOUR shade%, 255, 270 - 36 * shade%, 20 * shade%
NEXT

FOR seed% = 1 TO 599
  reach = 18 * SQR(seed%)
  x = reach * COS(seed% * angle)
  y = reach * SIN(seed% * angle)
  GCOL 1 + seed% DIV 100
  CIRCLE FILL x, y, 8 + seed% / 100
NEXT
`,
};

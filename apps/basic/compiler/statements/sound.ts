import { OsWord } from "../../../../kernel/numbers/os-byte.ts";
import { Swi } from "../../../../kernel/numbers/swis.ts";
import { Token } from "../../program/tokens.ts";
import type { StatementTable } from "../compilation.ts";
import { integerExpression, stringExpression } from "../expression.ts";
import { halfWords, perform, taking } from "./devices.ts";

const ENVELOPE_VALUES = 14;
const SOUND_OFF = 1;
const SOUND_ON = 2;

const pair = (low: number, high: number): number => (low & 0xffff) | (high << 16);

const note = taking(4, 5, (system, channel, amplitude, pitch, duration, after) => {
  if (after === undefined) system.word(OsWord.Sound, ...halfWords(channel, amplitude, pitch, duration));
  else system.swi(Swi.Sound_QSchedule, after, 0, pair(channel, amplitude), pair(pitch, duration));
});

export const SOUND: StatementTable = {
  [Token.SOUND](c) {
    if (c.cursor.accept(Token.ON)) perform(c, (system) => system.swi(Swi.Sound_Enable, SOUND_ON));
    else if (c.cursor.accept(Token.OFF)) perform(c, (system) => system.swi(Swi.Sound_Enable, SOUND_OFF));
    else note(c);
  },
  [Token.ENVELOPE]: taking(ENVELOPE_VALUES, ENVELOPE_VALUES, (system, ...values) =>
    system.word(OsWord.Envelope, ...values),
  ),
  [Token.BEATS]: taking(1, 1, (system, beats) => system.swi(Swi.Sound_QBeat, beats)),
  [Token.TEMPO]: taking(1, 1, (system, tempo) => system.swi(Swi.Sound_QTempo, tempo)),
  [Token.VOICES]: taking(1, 1, (system, count) => system.swi(Swi.Sound_Configure, count)),
  [Token.STEREO]: taking(2, 2, (system, channel, position) => system.swi(Swi.Sound_Stereo, channel, position)),
  [Token.VOICE](c) {
    const { system } = c.runtime;
    const channel = integerExpression(c);
    c.cursor.comma();
    const attach = (number: number, name: string): unknown =>
      system.swi(Swi.Sound_AttachNamedVoice, number, system.stage(name, 0));
    c.finish(attach, channel, stringExpression(c));
  },
};

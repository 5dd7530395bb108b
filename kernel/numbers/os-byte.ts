/** The OS_Byte calls that one part of the system makes of another. */
export const enum OsByte {
  CursorKeys = 4,
  WaitForVsync = 19,
  FlushBuffer = 21,
  SelectPointer = 106,
  DrawOnBank = 112,
  Shadow = 114,
  AcknowledgeEscape = 126,
  EndOfFile = 127,
  Adval = 128,
  Inkey = 129,
  ReadCursorPosition = 134,
  ReadCharacterAndMode = 135,
  Television = 144,
  ExamineBuffer = 152,
  ReadCmos = 161,
}

export const enum OsWord {
  ReadClock = 1,
  WriteClock = 2,
  Sound = 7,
  Envelope = 8,
  WritePalette = 12,
  ReadRealTime = 14,
  WriteRealTime = 15,
  Pointer = 21,
}

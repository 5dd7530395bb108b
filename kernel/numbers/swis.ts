/** The SWIs that are called too often to be looked up by name, or that are recognised by their number. */
export const enum Swi {
  OS_WriteC = 0x00,
  OS_WriteS = 0x01,
  OS_Write0 = 0x02,
  OS_NewLine = 0x03,
  OS_ReadC = 0x04,
  OS_CLI = 0x05,
  OS_Byte = 0x06,
  OS_Word = 0x07,
  OS_File = 0x08,
  OS_Args = 0x09,
  OS_BGet = 0x0a,
  OS_BPut = 0x0b,
  OS_GBPB = 0x0c,
  OS_Find = 0x0d,
  OS_ReadLine = 0x0e,
  OS_GetEnv = 0x10,
  OS_Exit = 0x11,
  OS_SetCallBack = 0x1b,
  OS_Mouse = 0x1c,
  OS_SpriteOp = 0x2e,
  OS_ReadPoint = 0x32,
  OS_SWINumberFromString = 0x39,
  OS_ChangeEnvironment = 0x40,
  OS_Plot = 0x45,
  OS_WriteN = 0x46,
  OS_SetColour = 0x61,
  OS_ScreenMode = 0x65,
  OS_CallASWI = 0x6f,
  OS_CallASWIR12 = 0x71,
  OS_ClaimOSSWI = 0x77,
  OS_WriteI = 0x100,
  Wimp_SlotSize = 0x400ec,
  Sound_Configure = 0x40140,
  Sound_Enable = 0x40141,
  Sound_Stereo = 0x40142,
  Sound_AttachNamedVoice = 0x4018a,
  Sound_QSchedule = 0x401c1,
  Sound_QTempo = 0x401c5,
  Sound_QBeat = 0x401c6,
  ColourTrans_SetGCOL = 0x40743,
  ColourTrans_SetTextColour = 0x40761,
}

/** The bits of a SWI instruction that hold its number, X bit included. */
export const SWI_NUMBER_MASK = 0xffffff;

/** A SWI takes its arguments in R0-R9, and may return results in them. */
export const RESULT_REGISTERS = 10;

/** "ABEX" in R1 tells OS_Exit that R2 holds a return code. */
export const HAS_RETURN_CODE = 0x58454241;

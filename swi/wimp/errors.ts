import { OsError } from "../../kernel/errors.ts";

const error =
  (number: number, message: string) =>
  (detail?: string): OsError =>
    new OsError(number, message, { detail });

export const badOperation = error(0x281, "Invalid Wimp operation in this context");
export const tooBig = error(0x284, "There is not enough memory to create this window or menu");
export const badGetRectangle = error(0x286, "Get_Rectangle not called correctly");
export const badWindowHandle = error(0x288, "Illegal window handle");
export const tooManyMenus = error(0x289, "Too many menus");
export const badTemplate = error(0x28d, "Template entry invalid");
export const badFonts = error(0x28e, "Unable to bind font handle");
export const tooManyTasks = error(0x290, "Too many tasks");
export const badPaletteFile = error(0x294, "Error in palette file");
export const badVersion = error(0x295, "Bad version number passed to Wimp_Initialise");
export const badMessageSize = error(0x296, "Message block is too big / not a multiple of 4");
export const badReasonCode = error(0x297, "Illegal reason code given to SendMessage");
export const badTaskHandle = error(0x298, "Illegal task handle");
export const cannotStartTask = error(0x299, "Can't start task from here");
export const badSubMenu = error(0x29a, "Submenus require a parent menu tree");
export const notOwner = error(0x29b, "Access to window denied");
export const badMode = error(0x29c, "This screen mode is unsuitable for displaying the desktop");
export const badTransfer = error(0x29d, "Wimp transfer out of range");
export const badParameter = error(0x29e, "Bad parameter passed to Wimp in R0");
export const badBlockPointer = error(0x29f, "Bad pointer passed to Wimp in R1");
export const badIconHandle = error(0x2a1, "Illegal icon handle");
export const badPollWord = error(0x2a2, "Illegal Wimp_Poll pointer in R3");

export const slotTooSmall = (bytes: number): OsError =>
  new OsError(
    0x1c1,
    `${Math.ceil(bytes / 1024)}K free memory is needed before the application will start. Quit any unwanted ` +
      "applications or see the RISC OS User Guide for ways to maximise memory.",
  );

/**
 * For the Wimp's own work with what a task gave it earlier, when there is no caller to give an error to.
 * The result is undefined if there was one.
 */
export function unlessFaulty<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof OsError) return undefined;
    throw thrown;
  }
}

/** The release of RISC OS whose interface this is. Programs test for it with *RMEnsure UtilityModule, and *FX 0. */
export const RISC_OS_VERSION = "3.71";
export const RISC_OS_DATE = "19 Feb 1997";

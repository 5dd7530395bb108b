/** What one archive, or one file in it, may take of the host's memory. */
export const LARGEST = 64 * 1024 * 1024;
export const MOST_ARCHIVES = 8;
/** As many as a zip can count without the ZIP64 extension. */
export const MOST_MEMBERS = 0xffff;

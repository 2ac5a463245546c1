/** Enough for 50 MB of the tersest series. */
export const MAX_ELEMENTS = 4_000_000;
export const MAX_DEPTH = 64;
export const MAX_ATTRIBUTES = 64;

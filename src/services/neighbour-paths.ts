// Kept outside src/neighbours, so that the server can route to it without loading any of it.

export const TRANSPARENCY_PATH = '/transparency/submit';
export const ELHUB_PATH = '/elhub/PollMeteringValues';

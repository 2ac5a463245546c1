import type { Algorithms } from 'ssh2';

/** The one key exchange that the guidelines name (3.3.1.5). */
export const LEGACY_KEX = 'diffie-hellman-group14-sha1';

/** It comes last, so that it is used only with a peer that knows nothing newer. */
export const WITH_LEGACY_KEX: Algorithms = { kex: { append: [LEGACY_KEX], prepend: [], remove: [] } };

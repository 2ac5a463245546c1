/** The ways in which generated data can be made to behave as eSett's does. Each is opt-in. */
export const REALISM = ['publication', 'revisions', 'history'] as const;
export type RealismName = (typeof REALISM)[number];
export type Realism = ReadonlySet<RealismName>;

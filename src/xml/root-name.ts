export const withoutComments = (text: string): string => text.replace(/<!--[^]*?-->/g, '');

/** The local name of the first tag in text without comments. The XML may be cut off or ill-formed. Empty if it has no tag. */
export const rootNameIn = (markup: string): string => /<(?:[\w.-]+:)?([\w.-]+)/.exec(markup)?.[1] ?? '';

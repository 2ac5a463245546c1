/** A copy that stands alone. V8 keeps all of a long string alive for as long as a slice of it is. */
export const detach = (text: string): string => ` ${text}`.slice(1);

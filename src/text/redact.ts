/** Hides passwords in what may be any text: ill-formed, cut off, or XML escaped inside XML. */
export function redactPasswords(text: string): string {
  return text.replace(
    /((<|&lt;)(?:[\w.-]{1,64}:)?Password(?=[\s>&/])[^<>]{0,400}?(?<!\/)(?:>|&gt;|(?=<)|$))((?:<!\[CDATA\[[^]*?(?:\]\]>|$))?[^]*?)(?=\2\/(?:[\w.-]{1,64}:)?(?:Password|UsernameToken)\b|$)/gi,
    (_, tag: string, __, secret: string) =>
      // An open tag that never closes has run into the password. Lines are kept, as explanations cite them.
      `${/(>|&gt;)$/.test(tag) ? tag : /^[^\s>]+/.exec(tag)?.[0]}********${secret.replace(/[^\n]+/g, '')}`,
  );
}

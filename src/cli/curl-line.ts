/**
 * A line for the user's shell that fetches an example and posts it. On Windows it has to suit both cmd.exe, which knows
 * only double quotes, and PowerShell, where `curl` is another command and a bare `@` is an operator.
 */
export function curlLine(
  { from, to, token, caFile }: { from: string; to: string; token?: string; caFile?: string },
  platform: NodeJS.Platform = process.platform,
): string {
  const isWindows = platform === 'win32';
  const quoted = (text: string): string => (isWindows ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`);
  // The curl of Windows refuses a CA that publishes no list of revoked certificates.
  const trust = caFile ? ` --cacert ${quoted(caFile)}${isWindows ? ' --ssl-no-revoke' : ''}` : '';
  const curl = `${isWindows ? 'curl.exe' : 'curl'} -sS${trust}`;
  const bearer = token ? ` -H ${quoted(`Authorization: Bearer ${token}`)}` : '';
  const post = `-H ${quoted('Content-Type: application/soap+xml')} --data-binary ${isWindows ? '"@-"' : '@-'}`;
  return `${curl}${bearer} ${from} | ${curl} ${post} ${to}`;
}

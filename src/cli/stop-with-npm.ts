const POLL_MS = 200;
/** A script that is this program alone. With `&`, its shell is meant to end first. */
const OUR_SCRIPT = /^(['"]?esett-mock['"]?|node dist\/bin\.js)( [^&;|]*)?$/;

/**
 * npx and `npm start` pass a signal only to the shell that they run us in, and Debian's dies without passing it on.
 * So the end of that shell counts as SIGTERM.
 */
export function stopWithNpm(): void {
  if (!OUR_SCRIPT.test(process.env.npm_lifecycle_script ?? '')) return;
  const shell = process.ppid;
  const timer = setInterval(() => {
    if (process.ppid === shell) return;
    clearInterval(timer);
    process.kill(process.pid, 'SIGTERM');
  }, POLL_MS).unref();
}

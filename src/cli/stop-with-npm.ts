const POLL_MS = 200;
/** A script that is this program alone. With `&`, its shell is meant to end first. */
const OUR_SCRIPT = /^(['"]?esett-mock['"]?|node dist\/bin\.js)( [^&;|]*)?$/;

function hasEnded(parent: number): boolean {
  // Windows gives an orphan no new parent.
  if (process.platform !== 'win32') return process.ppid !== parent;
  try {
    return !process.kill(parent, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/**
 * npx and `npm start` pass a signal only to the shell that they run us in, and Debian's dies without passing it on.
 * So the end of that shell counts as SIGTERM.
 */
export function stopWithNpm(): void {
  if (!OUR_SCRIPT.test(process.env.npm_lifecycle_script ?? '')) return;
  const shell = process.ppid;
  const timer = setInterval(() => {
    if (!hasEnded(shell)) return;
    clearInterval(timer);
    // On Windows, a real signal would end this process before its handlers had run.
    if (!process.emit('SIGTERM', 'SIGTERM')) process.kill(process.pid, 'SIGTERM');
  }, POLL_MS).unref();
}

/**
 * Prints lines, with one write for all those of a turn of the event loop. The end of an answer also waits for the
 * end of the turn, and joins the queue later, so its line is still out before the client has all of it.
 */
export function batchedLines(stream: { write(text: string): unknown }): (line: string) => void {
  let waiting = '';
  function flush(): void {
    const text = waiting;
    waiting = '';
    if (text) stream.write(text);
  }
  process.on('exit', flush);
  return (line) => {
    if (!waiting) setImmediate(flush);
    waiting += `${line}\n`;
  };
}

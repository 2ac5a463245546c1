/**
 * Prints lines, with one write for all those of a batch of requests. That write comes before the event loop goes on,
 * so a line is out before the client has the end of its answer.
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
    if (!waiting) process.nextTick(flush);
    waiting += `${line}\n`;
  };
}

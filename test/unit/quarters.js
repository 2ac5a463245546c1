/** The number of the quarter hour that starts at a time in UTC. */
export const quarter = (time) => Date.parse(time) / 900_000;

export function spanOf(interval) {
  const [from, to] = interval.split('/').map(quarter);
  return { from, to };
}

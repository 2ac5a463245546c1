import { control } from './mock.js';

const scenarioOf = (realism, now, more) => ({
  clock: { now: new Date(now).toISOString(), frozen: true },
  limits: { valuesPerRequest: 2_000_000, valuesPerMinute: 2 ** 40 },
  settings: { realism },
  ...more,
});

/** A sandbox with these kinds of realism, whose clock is frozen at `now`. */
export const sandboxWith = (mock, realism, now, more) => mock.sandbox(scenarioOf(realism, now, more));

/** Moves the clock as a scenario does, so that no results are written for the time between. */
export const skipTo = (sandbox, realism, now) => sandbox.use(scenarioOf(realism, now));

export async function versions(sandbox, dataFlow, series, day) {
  const { status, body } = await control(
    sandbox,
    'GET',
    `/versions?${new URLSearchParams({ dataFlow, series, day })}`,
  );
  if (status !== 200) throw new Error(body.error);
  return body;
}

/** The points of each series by what it is, since some documents give a new id each time. */
export function pointsBySeries(all) {
  const changing = ['id', 'Identification', 'RegistrationDateTime', 'periods', 'points'];
  const nameOf = (series) =>
    JSON.stringify(Object.entries(series).filter(([key]) => !changing.includes(key)));
  return new Map(all.map((series) => [nameOf(series), series.points]));
}

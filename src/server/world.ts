import { sourceOf } from '../input/source.js';
import { findSeries } from '../services/infs/find-series.js';
import { loadMarket } from '../sandbox/load-market.js';
import { inMemory, onDisk } from '../sandbox/template.js';
import { ROOT, Sandbox } from '../sandbox/sandbox.js';
import { Workers } from '../sandbox/workers.js';
import type { Scenarios } from '../scenario/scenario.js';
import { reviewServer } from '../warnings/index.js';
import type { ServerWarnings } from '../warnings/review.js';
import { timeOf } from './check-options.js';
import type { MockOptions } from './options.js';

export async function scenariosOf({ scenario }: MockOptions): Promise<Scenarios> {
  return scenario === undefined ? [] : (await import('../scenario/load.js')).loadScenarios(scenario);
}

/**
 * The server's own sandbox. It listens nowhere and sends nothing, so the offline commands use it too.
 * Only with `known`, which is what the caller has found already, is its market looked over for warnings.
 */
export async function openWorld(options: MockOptions, known?: ServerWarnings): Promise<Sandbox> {
  const scenarios = await scenariosOf(options);
  const source = options.market === undefined ? undefined : await loadMarket(options.market);
  const files = options.schemas
    ? await (await import('./official-files.js')).readOfficialFiles(options.schemas)
    : { schemas: {} };
  const now = options.now === undefined ? undefined : timeOf(options.now);
  const file = options.db ? onDisk(options.db, source, options.seed) : undefined;
  const { market, databaseImage, seed } = file ?? inMemory(source, options.seed);
  const { strict = false, gates = true } = options;
  const template = {
    market,
    databaseImage,
    seed,
    now,
    strict,
    gates,
    ...files,
    findSeries,
    workers: new Workers(),
  };
  const sandbox = new Sandbox(template, { id: ROOT, scenarios, now, database: file?.database });
  file?.commit();
  if (known) await reviewServer(sandbox, known, source ?? (file && sourceOf(market.file, options.db)));
  return sandbox;
}

export async function closeWorld(root: Sandbox): Promise<void> {
  root.close();
  await root.template.workers.close();
}

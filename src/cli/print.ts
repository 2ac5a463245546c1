import { withCodeComments } from '../codes/annotate.js';
import { nameOf } from '../codes/naming.js';
import { exampleOf } from '../control/examples.js';
import { InputError } from '../input/input-error.js';
import { writeMarket } from '../market/write.js';
import { loadScenarios, shippedFile, shippedNames } from '../scenario/load.js';
import { SERVICES } from '../services/registry.js';
import { reachableHost } from '../server/listen.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../server/options.js';
import type { MockOptions } from '../server/options.js';
import { closeWorld, openWorld } from '../server/world.js';

const MAX_GENERATED = { brps: 1000, mgas: 5000 };

export async function printExample(
  flow: string | undefined,
  options: MockOptions,
  { user, format }: { user?: string; format?: string },
): Promise<void> {
  if (flow === undefined) {
    for (const { name, flows } of SERVICES)
      for (const code of flows) console.log(name.padEnd(14) + code.padEnd(17) + nameOf('dataFlow', code));
    return;
  }
  const { host = DEFAULT_HOST, port = DEFAULT_PORT, tls, publicUrl } = options;
  const url = publicUrl?.replace(/\/+$/, '') ?? `${tls ? 'https' : 'http'}://${reachableHost(host)}:${port}`;
  const sandbox = await openWorld(options);
  try {
    const example = await exampleOf(sandbox, flow, url, user);
    process.stdout.write(withCodeComments(format === 'document' ? example.document : example.envelope));
  } finally {
    await closeWorld(sandbox);
  }
}

export function printScenarios(): void {
  const names = shippedNames();
  const width = Math.max(...names.map(({ length }) => length)) + 2;
  for (const name of names)
    console.log(name.padEnd(width) + (loadScenarios(shippedFile(name))[0].data.description ?? ''));
}

export async function printMarket(
  options: MockOptions,
  sizes: { brps?: unknown; mgas?: unknown },
): Promise<void> {
  const [brps, mgas] = (['brps', 'mgas'] as const).map((name) => {
    const size = sizes[name];
    if (size === undefined || (typeof size === 'number' && size >= 1 && size <= MAX_GENERATED[name]))
      return size;
    throw new InputError({
      field: `--${name}`,
      message: `must be a whole number from 1 to ${MAX_GENERATED[name]}`,
    });
  });
  if (brps ?? mgas) {
    const { generateMarket } = await import('../market/generate.js');
    const size = {
      brps: brps ?? Math.ceil((mgas ?? 0) / 7),
      mgas: mgas ?? Math.min(MAX_GENERATED.mgas, (brps ?? 0) * 7),
    };
    process.stdout.write(writeMarket({ extends: 'default', ...generateMarket(size, options.seed ?? 1) }));
    return;
  }
  const sandbox = await openWorld(options);
  process.stdout.write(writeMarket(sandbox.market.file));
  await closeWorld(sandbox);
}

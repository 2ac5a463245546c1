import { withCodeComments } from '../codes/annotate.js';
import { nameOf } from '../codes/naming.js';
import { exampleOf } from '../control/examples.js';
import { loadScenarios, shippedFile, shippedNames } from '../scenario/load.js';
import { SERVICES } from '../services/registry.js';
import { reachableHost } from '../server/listen.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../server/options.js';
import type { MockOptions } from '../server/options.js';
import { closeWorld, openWorld } from '../server/world.js';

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

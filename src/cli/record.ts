import { join } from 'node:path';
import { STAND_IN } from '../comparison/dry-run-recorded.js';
import { InputError } from '../input/input-error.js';
import { oneLine } from '../journal/describe.js';
import { RecordingFolder, SCENARIO_FILE } from '../recorder/folder.js';
import { Forwarder } from '../recorder/forward.js';
import { startProxy } from '../recorder/proxy.js';
import { readTarget, trustedAuthorities } from '../recorder/target.js';
import { DEFAULT_PORT } from '../server/options.js';
import type { MockOptions } from '../server/options.js';
import { tlsIdentity } from '../server/tls.js';
import { closeWorld, openWorld } from '../server/world.js';
import { boundUnreadOutput, exitDespiteUnreadOutput } from './unread-output.js';

export interface RecordFlags {
  target: string;
  out: string;
  ca: string;
}

const log = (line: string): void => void process.stdout.write(`${oneLine(line)}\n`);

export async function record(
  options: MockOptions,
  { target, out, ca }: Partial<RecordFlags>,
): Promise<number> {
  if (!target) throw new InputError({ field: '--target', message: "is needed. Give eSett's address" });
  const forwarder = new Forwarder(readTarget(target), trustedAuthorities(ca));
  if (!out) throw new InputError({ field: '--out', message: 'is needed. Give a folder for the recordings' });
  boundUnreadOutput(process.stdout);
  const stopped = new Promise((resolve) =>
    process.on('SIGINT', resolve).on('SIGTERM', resolve).on('SIGBREAK', resolve),
  );
  const tls = options.tls || options.tlsCert ? await tlsIdentity(options) : undefined;
  // The services read each request in a world of their own, to tell what a rule must match.
  const world = await openWorld({ scenario: { guests: [STAND_IN] } });
  try {
    const folder = new RecordingFolder(out, world);
    const proxy = await startProxy({ port: options.port ?? DEFAULT_PORT, tls, forwarder, folder, log });
    if (tls?.caFile) log(`Have the client trust ${tls.caFile}`);
    log(`Requests go on to ${target}, and ${join(out, SCENARIO_FILE)} replays them.`);
    log(`esett-mock record is ready at ${proxy.url}`);
    await stopped;
    await proxy.close();
    exitDespiteUnreadOutput();
  } finally {
    await closeWorld(world);
  }
  return 0;
}

// npm run bench:node -- MAJOR [PART...]. Runs the benchmark, and the peers, on another Node from the npm registry.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { VERSIONS, nodeBinary } from '../install/nodes.js';

const [major, ...parts] = process.argv.slice(2);
if (process.platform !== 'linux' || !Object.hasOwn(VERSIONS, major)) {
  console.error(`This needs Linux, and one of these versions of Node: ${Object.keys(VERSIONS).join(', ')}.`);
  process.exit(1);
}
const benchmark = fileURLToPath(new URL('run.js', import.meta.url));
process.exitCode =
  spawnSync(await nodeBinary(major), [benchmark, ...parts], { stdio: 'inherit' }).status ?? 1;

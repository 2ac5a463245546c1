// Runs the commands of warm-cli.js, and answers each with its exit code and its output.
import { main } from '../../dist/main.js';

const home = process.cwd();
let result;

for (const name of ['stdout', 'stderr']) {
  process[name].setMaxListeners(0).write = (text, ...rest) => {
    if (result.code === undefined) result[name] += text;
    rest.find((it) => typeof it === 'function')?.();
    return true;
  };
}
process.setMaxListeners(0);
// Commander ends the process after a mistake or --help.
process.exit = (code) => {
  result.code ??= code ?? process.exitCode ?? 0;
  throw new Error('The command has exited.');
};

process.on('message', async ({ args, cwd, env }) => {
  result = { code: undefined, signal: null, stdout: '', stderr: '' };
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  await main([process.execPath, 'esett-mock', ...args]);
  // Windows cannot delete a folder that a process is in.
  process.chdir(home);
  result.code ??= process.exitCode ?? 0;
  process.exitCode = undefined;
  process.send(result);
});

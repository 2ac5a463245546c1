#!/usr/bin/env node
// This file runs on any Node, so that an old one gets a sentence rather than a syntax error.
const [major, minor] = process.versions.node.split('.').map(Number);

/** Node 22 and later can keep compiled code between runs. They carry on without if it cannot be written. */
interface CompileCache {
  enableCompileCache?: () => unknown;
  flushCompileCache?: () => void;
}

async function run(): Promise<void> {
  const cache = process.getBuiltinModule?.('node:module') as CompileCache | undefined;
  cache?.enableCompileCache?.();
  const { main } = await import('./main.js');
  // Node would otherwise write it at the exit, and a mock is often killed.
  cache?.flushCompileCache?.();
  await main(process.argv);
}

if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`esett-mock needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exitCode = 1;
} else {
  void run();
}

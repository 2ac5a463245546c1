#!/usr/bin/env node
// This file runs on any Node, so that an old one gets a sentence rather than a syntax error.
const [major, minor] = process.versions.node.split('.').map(Number);

if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`esett-mock needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exitCode = 1;
} else {
  void import('./main.js').then(({ main }) => main(process.argv));
}

import t from 'tap';
import { FIDELITY_ROWS } from '#src/comparison/rows.js';
import { pageOf } from '../support/docs.js';

const rows = [...pageOf('fidelity.md').matchAll(/^\| Behaviour.*\n.*\n((?:\|.*\n)+)/gm)].flatMap(
  ([, table]) => table.trim().split('\n'),
);
const names = rows.map((row) => /\| `([a-z\d-]+)` +\|$/.exec(row)?.[1]);

t.strictSame(
  rows.filter((_, index) => !names[index]),
  [],
  'each row of docs/fidelity.md has a name',
);
t.strictSame(
  names.filter((name, index) => name && names.indexOf(name) !== index),
  [],
  'of its own',
);
t.strictSame(
  FIDELITY_ROWS.filter((name) => !names.includes(name)),
  [],
  'each name that compare uses is there',
);

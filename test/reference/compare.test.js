import { join } from 'node:path';
import t from 'tap';
import { matches } from '../support/match.js';
import { REFERENCE } from '../support/mock.js';
import { compare } from '../support/recordings.js';

matches(t, await compare([join(REFERENCE, 'esett')]), {
  code: 0,
  stderr: '',
  reports: [/a message to eSett: not compared/, /positive acknowledgement: no difference/],
});

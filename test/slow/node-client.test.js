import { join } from 'node:path';
import t from 'tap';
import { CLIENTS, TOTALS, testExampleClient } from '../support/example-client.js';

testExampleClient(t, 'npm soap', [process.execPath, join(CLIENTS, 'client.mjs')], TOTALS);

// The fourth client, npm soap, needs only Node: see test/slow/node-client.test.js.
import { join } from 'node:path';
import t from 'tap';
import { CLIENTS, testExampleClient } from '../support/example-client.js';

t.setTimeout(900_000);

testExampleClient(t, 'zeep', ['/usr/bin/python3', join(CLIENTS, 'client.py')]);
testExampleClient(t, 'PHP', ['php', join(CLIENTS, 'client.php')]);
testExampleClient(t, 'JAX-WS', ['sh', join(CLIENTS, 'java.sh')]);

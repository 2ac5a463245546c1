import { join } from 'node:path';
import { ROOT } from '../support/mock.js';

export const fixture = (name) => join(ROOT, 'test', 'fixtures', name);

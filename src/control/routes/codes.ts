import * as z from 'zod';
import { CODE_NAMES } from '../../codes/names.js';
import type { CodeList } from '../../codes/names.js';
import { codesOf, nameOf } from '../../codes/naming.js';
import type { ControlApi } from '../route.js';

const namesIn = (list: CodeList): object =>
  Object.fromEntries(codesOf(list).map((code) => [code, nameOf(list, code)]));

export function codeRoutes(api: ControlApi): void {
  api.get(
    '/codes',
    {
      schema: {
        summary: "Each code's name in words, by code list",
        response: { 200: z.record(z.string(), z.record(z.string(), z.string())) },
      },
    },
    () => Object.fromEntries((Object.keys(CODE_NAMES) as CodeList[]).map((list) => [list, namesIn(list)])),
  );
}

// Each parser by itself. It reads a damaged input, or refuses it with its own kind of error, and never fails otherwise.
import { ok } from 'node:assert';
import fc from 'fast-check';
import t from 'tap';
import { SelectorError, parseSelector } from '../../build/channels/amqp/selector.js';
import { readInterchange } from '../../build/documents/edifact/interchange.js';
import { parseNumber } from '../../build/input/csv-number.js';
import { parseCsv } from '../../build/input/csv-read.js';
import { InputError } from '../../build/input/input-error.js';
import { parseYaml } from '../../build/input/yaml-source.js';
import { addDuration, parseDuration } from '../../build/time/duration.js';
import { parseInstant, parseInterval } from '../../build/time/iso.js';
import { parseWrittenTime } from '../../build/time/written-time.js';
import { decodeXml } from '../../build/xml/decode.js';
import { XmlError } from '../../build/xml/element.js';
import { parseXml } from '../../build/xml/parse.js';
import { interchange, loadshares, message } from '../channels/interchange.js';
import { damaged, damagedBytes, fuzzOptions } from '../support/damage.js';

/** `read` gives undefined, or throws a `Refusal`, for what it refuses. */
function fuzz(name, inputs, read, Refusal) {
  t.test(name, async (t) => {
    const verdicts = new Set();
    const property = fc.asyncProperty(inputs, async (input) => {
      try {
        verdicts.add((await read(input)) === undefined ? 'refused' : 'read');
      } catch (error) {
        if (!Refusal || !(error instanceof Refusal) || !error.message) throw error;
        verdicts.add('refused');
      }
    });
    await t.resolves(fc.assert(property, fuzzOptions(1000)));
    t.strictSame([...verdicts].sort(), ['read', 'refused']);
  });
}

function finite(value) {
  ok(value === undefined || Number.isFinite(value), `${value} is no number`);
  return value;
}

fuzz(
  'CSV',
  damagedBytes([
    'Mätvärden\n\nTid;Norr [kWh];"Väst; syd"\n9.11.2025 1:00;9 500,5;3\n9.11.2025 1:15;9 750;\n',
    'sep=,\r\nid,name,roles\r\na,"Å ""x""\r\ny",BRP\r\nb,\'=1,\r\n',
    'time\tvalue\n2025-11-09T00:00Z\t1.5\n',
  ]),
  (bytes) => parseCsv(bytes, 'a.csv'),
  InputError,
);

fuzz(
  'YAML and JSON',
  damagedBytes([
    'rules:\n  - &a { when: { dataFlow: IM }, times: 2 } # två\n  - <<: *a\n    respond: !!map\n      text: |\n        x\n',
    '{\n"users": {\n"a": { "password": "å\\n", "parties": ["b", 1e3, null] }\n}\n}\n',
  ]),
  (bytes) => parseYaml(bytes, 'a.yaml'),
  InputError,
);

fuzz(
  'XML in any encoding',
  damagedBytes([
    '<?xml version="1.0" encoding="ISO-8859-1"?>\n<a xmlns="urn:a">\n<b v="å"/>\n</a>',
    '<?xml version="1.0" encoding="utf-16"?>\n<a>\n<![CDATA[å]]>\n</a>',
  ]),
  (bytes) => parseXml(decodeXml(bytes)),
  XmlError,
);

fuzz(
  'EDIFACT',
  damaged([interchange(), interchange([message(loadshares()), message(undefined, { reference: '2' })])]),
  async (text) => ((await readInterchange(text)).error ? undefined : true),
);

fuzz(
  'AMQP selectors',
  damaged([
    "businessType = 'NBS' AND NOT (a < 1.5 OR b IS NULL)",
    "a NOT LIKE 'x%\\_' ESCAPE '\\' OR b IN ('p', 'q''r') OR c BETWEEN -1 AND 2",
  ]),
  (text) => parseSelector(text)(new Map(Object.entries({ a: 'xy', b: 1, c: true }))),
  SelectorError,
);

fuzz('numbers in cells', damaged(['-1 234,5', '1,234.50', '6,43E+12', '\u22120.25']), (text) => {
  const values = ['.', ','].map((mark) => parseNumber(text, mark));
  ok(!values.some(Number.isNaN));
  return values[0] ?? values[1];
});

fuzz(
  'times in cells',
  damaged([
    '2025-11-09 00:15:00+01:00',
    '9.11.2025 0.15',
    '11/9/25 12:15 AM',
    '9 Nov 2025 24:00 CET',
    '45970,25',
    '09.11.2025 00:00 - 09.11.2025 01:00',
  ]),
  (text) => {
    const time = parseWrittenTime(text);
    if (time) [time.offsetMs, ...Object.values(time.wall)].forEach(finite);
    return time;
  },
);

fuzz(
  'times, intervals and durations',
  damaged(['2025-11-10T09:00:00.5+01:00', '2025-11-08T23:00Z/2025-11-09T23:00Z', 'P1M2DT3H', '1.5s']),
  (text) =>
    [parseInstant(text), parseDuration(text), addDuration(1.7e12, text)].map(finite).find(Boolean) ??
    parseInterval(text),
);

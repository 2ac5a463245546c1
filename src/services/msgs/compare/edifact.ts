import type { Comparison } from '../../../comparison/comparer.js';
import { closest } from '../../../comparison/differences.js';
import type { Model } from '../../../comparison/differences.js';
import { Shape } from '../../../comparison/shape.js';
import {
  EdifactSyntaxError,
  readServiceString,
  segmentsOf,
  valueOf,
} from '../../../documents/edifact/syntax.js';
import type { Segment } from '../../../documents/edifact/syntax.js';
import { ESETT_EDIEL_ID } from '../../../documents/edifact/write.js';
import { runExchange } from '../../../exchange/run.js';
import { InputError } from '../../../input/input-error.js';
import { sourceOf } from '../../../input/source.js';
import { Sandbox } from '../../../sandbox/sandbox.js';
import type { Scenario } from '../../../scenario/scenario.js';
import type { XmlElement } from '../../../xml/element.js';
import { inboundExample } from '../example.js';
import { intake } from '../intake.js';

// An interchange is compared as a tree of one level: its segments, their order, and the codes that say what it is.

const NOW = Date.UTC(2025, 10, 10, 9);
const QUALIFIED = ['DTM', 'NAD', 'RFF', 'LOC'];

function codesOf(segment: Segment): XmlElement['attributes'] {
  if (segment.tag === 'UNH') return { version: segment.elements.at(1)?.slice(1).join(':') ?? '' };
  if (segment.tag === 'BGM') return { name: valueOf(segment, 0) };
  if (segment.tag === 'DTM') return { format: valueOf(segment, 0, 2) };
  return segment.tag === 'UCI' ? { action: valueOf(segment, 3) } : {};
}

function treeOf(segments: Segment[]): XmlElement {
  const element = (name: string, rest: Partial<XmlElement>): XmlElement => ({
    ...{ name, namespace: '', attributes: {}, children: [], text: '', offset: 0 },
    ...rest,
  });
  const children = segments.map((segment) => {
    const qualifier = QUALIFIED.includes(segment.tag)
      ? /^\w{1,3}$/.exec(valueOf(segment, 0))?.[0]
      : undefined;
    // This reference is named after the message that it answers.
    const name = [segment.tag, qualifier?.replace(/^[SE]\d\d$/, 'message')].filter(Boolean).join('+');
    return element(name, { attributes: codesOf(segment) });
  });
  const type = valueOf(
    segments.find(({ tag }) => tag === 'UNH'),
    1,
  );
  return element(/^[A-Z]{6}$/.test(type) ? type : 'Interchange', { children });
}

const read = (text: string): Segment[] => [...segmentsOf(text, readServiceString(text))];

/** The same with its repeating group once more, as for a message of several transactions. */
function withTwoGroups(segments: Segment[]): Segment[] {
  const [from, to] = [/^(ERC|IDE)$/, /^UNT$/].map((tag) => segments.findIndex((it) => tag.test(it.tag)));
  return from < 0 ? segments : [...segments.slice(0, to), ...segments.slice(from)];
}

/** The mock's answers to an interchange that is right, and to some that are wrong in each way that has an answer of its own. */
async function sampleAnswers({ template }: Sandbox): Promise<XmlElement[]> {
  const rules: Scenario['rules'] = [{ times: 1, respond: { acknowledgement: 'negative' } }];
  const sandbox = new Sandbox(template, { id: 'samples', now: NOW, scenarios: [sourceOf({ rules })] });
  try {
    for (const [right, wrong] of [
      ['', ''],
      ['', ''],
      [/UNT\+\d+/, 'UNT+1'],
      [/LOC\+239\+\w+/g, 'LOC+239+ZZZ'],
      ['+0100', '+0300'],
    ] as const) {
      const content = inboundExample(sandbox, 'LPRI').document.replace(right, wrong);
      await runExchange(intake, sandbox, () => ({ content }), { channel: 'mail' });
    }
    const answers = sandbox.mailboxes
      .list({ limit: 1000 })
      .filter(({ fileName }) => fileName.endsWith('.edi'));
    return answers.map(({ content }) => treeOf(withTwoGroups(read(content))));
  } finally {
    sandbox.close();
  }
}

async function modelsOf(sandbox: Sandbox): Promise<Model[]> {
  const samples = await sampleAnswers(sandbox);
  return [...new Set(samples.map(({ name }) => name))].map((kind) => ({
    kind,
    shape: Shape.of(samples.filter(({ name }) => name === kind)),
    optional: ['RFF+ACW'],
    rowOf: () => 'edifact-layouts',
  }));
}

export async function compareEdifact(text: string, sandbox: Sandbox): Promise<Comparison> {
  let segments: Segment[];
  try {
    segments = read(text);
  } catch (error) {
    throw error instanceof EdifactSyntaxError ? new InputError(error.message) : error;
  }
  if (valueOf(segments.at(0), 2) === ESETT_EDIEL_ID && valueOf(segments.at(0), 1) !== ESETT_EDIEL_ID)
    return {
      kind: 'EDIFACT',
      differences: [],
      skipped: 'It is a message to eSett. Give it to "esett-mock check".',
    };
  const models = await sandbox.market.memo(modelsOf, () => modelsOf(sandbox));
  const root = treeOf(segments);
  const named = models.filter(({ kind }) => kind === root.name);
  return { kind: root.name, differences: closest(named.length > 0 ? named : models, root).differences };
}

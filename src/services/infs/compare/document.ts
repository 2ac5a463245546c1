import type { Comparison, Difference } from '../../../comparison/comparer.js';
import { closest, differencesFrom } from '../../../comparison/differences.js';
import { energyAccountReport } from '../../../documents/energy-account/format.js';
import { QUIRKS } from '../../../documents/quirk-names.js';
import type { Quirk } from '../../../documents/quirk-names.js';
import { NO_QUIRKS } from '../../../documents/quirks.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { XmlElement } from '../../../xml/element.js';
import { parseXml } from '../../../xml/parse.js';
import type { InfsFlow } from '../flow.js';
import { FLOWS } from '../flows/index.js';
import { modelOf } from './models.js';
import { signDifferences } from './signs.js';

const quirkSetting = (quirk: Quirk, { scenario }: Sandbox): string =>
  scenario.quirks.has(quirk) ? `leave out the quirk ${quirk}` : `quirks: [${quirk}]`;

/** Turns each quirk on or off in turn, to see which difference that ends. */
function addSettings(differences: Difference[], flow: InfsFlow, root: XmlElement, sandbox: Sandbox): void {
  const open = differences.filter(({ row }) => row === 'infs-examples');
  for (const quirk of open.length > 0 ? QUIRKS : []) {
    const quirks = new Set(sandbox.scenario.quirks);
    if (!quirks.delete(quirk)) quirks.add(quirk);
    const left = new Set(differencesFrom(modelOf(sandbox, flow, quirks), root).map(({ place }) => place));
    for (const it of open) if (!left.has(it.place)) it.setting ??= quirkSetting(quirk, sandbox);
  }
}

function declarationDifferences(xml: string, sandbox: Sandbox): Difference[] {
  const [theirs, ours] = [
    /^<\?xml[^>]*encoding\s*=\s*["']utf-16/i.test(xml),
    sandbox.scenario.quirks.has('utf16Declaration'),
  ];
  if (theirs === ours) return [];
  const message = theirs
    ? 'eSett declares utf-16. The mock declares utf-8.'
    : 'eSett does not declare utf-16. The mock does.';
  const setting = quirkSetting('utf16Declaration', sandbox);
  return [{ place: 'The XML declaration in Content', message, row: 'infs-examples', setting }];
}

/** `asked` is the flow of a recorded request. Without one, it is the flow that the document is most like. */
export function compareDocument(
  xml: string,
  sandbox: Sandbox,
  isBare: boolean,
  asked?: InfsFlow,
): Comparison {
  const root = parseXml(xml);
  const { quirks, settings } = sandbox.scenario;
  const named = FLOWS.filter(({ format }) => format.root === root.name);
  const flows = asked ? [asked] : named.length > 0 ? named : FLOWS;
  // The results that eSett sends by itself read as those that a party asks for, but have no quirks.
  const mayBeResult = isBare && root.name === energyAccountReport.root;
  const models = [quirks, ...(mayBeResult ? [NO_QUIRKS] : [])].flatMap((each) =>
    flows
      .toSorted((a, b) => Number(b.code === 'IM') - Number(a.code === 'IM'))
      .map((flow) => modelOf(sandbox, flow, each)),
  );
  const { model, differences } = closest(models, root);
  addSettings(differences, model.flow, root, sandbox);
  return {
    kind: mayBeResult ? `${model.flow.code} result` : model.kind,
    differences: [
      // That of a file by itself tells only how it was saved.
      ...(isBare ? [] : declarationDifferences(xml, sandbox)),
      ...differences,
      ...signDifferences(model.flow, root, settings),
    ],
  };
}

import { ACTIVE_ENERGY } from '../../codes/codes.js';
import { XSI } from '../../soap/namespaces.js';
import { envelopeAround, writeEnvelope } from '../../soap/write.js';
import { startOf } from '../../time/span.js';
import { node, writeAttributes, writeNodes } from '../../xml/write.js';
import type { XmlNode } from '../../xml/write.js';
import { uuidOf } from './data-sets.js';
import type { DataSet } from './data-sets.js';
import { RECONCILIATION, RECONCILIATION_NAMESPACE, SERVICE_NAMESPACE } from './names.js';
import { headingNodes, identification, listed, localTime, namespacesOf, partyNode } from './parts.js';
import { KINDS } from './reconcile.js';
import type { Reconciled } from './reconcile.js';

export const EMPTY_BODY = envelopeAround('1.1', []).join('');

export const NO_DATA = writeEnvelope(
  '1.1',
  [],
  node('PollForDataResponse', undefined, { xmlns: SERVICE_NAMESPACE, 'xmlns:xsi': XSI, 'xsi:nil': 'true' }),
);

function seriesNode(series: Reconciled, id: string, date: number, supplier: string): XmlNode {
  const { mga, businessType, span, volumes, amounts } = series;
  const observations = volumes.map((volume, index) =>
    node(
      'Observation',
      [
        node('BalanceVolume', (volume / 1000).toFixed(3)),
        node('BalanceAmount', (amounts[index] / 100).toFixed(2)),
      ],
      { Sequence: String(index + 1) },
    ),
  );
  return node('rsm:PayloadEnergyTimeSeries', [
    node('Identification', id),
    listed('Currency', 'NOK', '5'),
    node('ReconciliationDate', localTime(startOf(date))),
    node('ObservationPeriodTimeSeriesPeriod', [
      node('ResolutionDuration', 'P1D'),
      node('Start', localTime(startOf(span.from))),
      node('End', localTime(startOf(span.to))),
    ]),
    node('ProductIncludedProductCharacteristics', [
      identification(ACTIVE_ENERGY, '9'),
      node('UnitType', 'kWh'),
    ]),
    node('MPDetailMeasurementMeteringPointCharacteristic', [
      node('Direction', KINDS[businessType].direction),
      listed('BusinessType', businessType, '89'),
    ]),
    node('MeteringGridAreaUsedDomainLocation', [identification(mga, '305')]),
    partyNode('BalanceSupplierInvolvedEnergyParty', supplier),
    ...observations,
  ]);
}

/** The answer to a poll, a series at a time. `elhub` and `supplier` are GLNs. */
export function* writeDataSet(
  { id, created, documents }: DataSet,
  elhub: string,
  supplier: string,
): Iterable<string> {
  const [head, tail] = envelopeAround('1.1', []);
  yield `${head}    <PollForDataResponse xmlns="${SERVICE_NAMESPACE}">\n`;
  yield `${writeNodes([node('Identification', id)], 3)}      <ResultDataSet>\n`;
  for (const [index, { date, series }] of documents.entries()) {
    const heading = {
      id: uuidOf(`${id}/${index}`),
      documentType: 'E66',
      created,
      sender: elhub,
      recipient: supplier,
      process: 'BRS-NO-503',
    };
    yield `        <rsm:${RECONCILIATION}${writeAttributes(namespacesOf(RECONCILIATION_NAMESPACE))}>\n`;
    yield writeNodes(headingNodes(heading), 5);
    for (const [position, each] of series.entries())
      yield writeNodes([seriesNode(each, uuidOf(`${heading.id}/${position}`), date, supplier)], 5);
    yield `        </rsm:${RECONCILIATION}>\n`;
  }
  yield `      </ResultDataSet>\n    </PollForDataResponse>\n${tail}`;
}

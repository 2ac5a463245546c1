import { randomUUID } from 'node:crypto';
import { XMLParser } from 'fast-xml-parser';

export const RE1 = '7080009990215';
export const ELHUB = '7080010005106';

const EMIF = 'urn:no:elhub:emif';

export const party = (name, gln) =>
  `<a:${name}><a:Identification schemeAgencyIdentifier="9">${gln}</a:Identification></a:${name}>`;

function envelope(operation, document, payload, options) {
  const {
    id = randomUUID(),
    sender = RE1,
    physical = sender,
    recipient = ELHUB,
    type,
    header = '',
  } = options;
  return `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Header>${header}</e:Header><e:Body>
<w:${operation} xmlns:w="${EMIF}:wsdl:polling:meteringvalues:v2">
<d:${document} xmlns:d="${EMIF}:${document}:v2" xmlns:a="${EMIF}:common:AggregatedBusinessInformationEntities:v2">
<d:Header>
<a:Identification>${id}</a:Identification>
<a:DocumentType listAgencyIdentifier="6">${type}</a:DocumentType>
<a:Creation>2025-11-10T10:00:00.1234567+01:00</a:Creation>
${party('PhysicalSenderEnergyParty', physical)}
${party('JuridicalSenderEnergyParty', sender)}
${party('JuridicalRecipientEnergyParty', recipient)}
</d:Header>
<d:ProcessEnergyContext>
<a:EnergyBusinessProcess listAgencyIdentifier="89">POLL</a:EnergyBusinessProcess>
<a:EnergyBusinessProcessRole listAgencyIdentifier="6">DDQ</a:EnergyBusinessProcessRole>
<a:EnergyIndustryClassification>23</a:EnergyIndustryClassification>
</d:ProcessEnergyContext>
${payload}
</d:${document}></w:${operation}></e:Body></e:Envelope>`;
}

export const pollRequest = ({ payload = '', ...options } = {}) =>
  envelope('PollForDataRequest', 'PollForData', `<d:Payload>${payload}</d:Payload>`, {
    type: 21,
    ...options,
  });

export const acknowledgeRequest = (reference, { status = 39, ...options } = {}) =>
  envelope(
    'AcknowledgePollRequest',
    'Acknowledgement',
    `<d:PayloadResponseEvent><a:StatusType listAgencyIdentifier="6">${status}</a:StatusType>
<a:OriginalBusinessDocumentReference>${reference}</a:OriginalBusinessDocumentReference></d:PayloadResponseEvent>`,
    { type: 294, ...options },
  );

const parser = new XMLParser({
  removeNSPrefix: true,
  parseTagValue: false,
  isArray: (name) => /^(PriceVolume.*|PayloadEnergyTimeSeries|Observation)$/.test(name),
});

const seriesOf = (it) => ({
  ...it,
  mga: it.MeteringGridAreaUsedDomainLocation.Identification,
  ...it.MPDetailMeasurementMeteringPointCharacteristic,
  ...it.ObservationPeriodTimeSeriesPeriod,
});

/** The result has `fault`, or the data set's `id` and its `documents`, each with its `series`. */
export async function call({ url }, body, headers) {
  const response = await fetch(`${url}/elhub/PollMeteringValues`, {
    method: 'POST',
    body,
    headers: { 'content-type': 'text/xml; charset=utf-8', ...headers },
  });
  const text = await response.text();
  let parsed;
  const read = () => (parsed ??= text.startsWith('<') ? parser.parse(text).Envelope.Body : {});
  return {
    status: response.status,
    explanation: response.headers.get('x-mock-explanation'),
    findings: response.headers.get('x-mock-findings'),
    text,
    id: /Identification>([^<]+)/.exec(response.ok ? text : '')?.[1],
    get fault() {
      return read().Fault && { faultcode: read().Fault.faultcode, ...read().Fault.detail.ElhubSOAPFault };
    },
    get documents() {
      const documents =
        read().PollForDataResponse?.ResultDataSet?.PriceVolumeCombinationForReconciliation ?? [];
      return documents.map((it) => ({ ...it, series: it.PayloadEnergyTimeSeries.map(seriesOf) }));
    },
  };
}

export const poll = (mock, options) => call(mock, pollRequest(options));
export const acknowledge = (mock, id, options) => call(mock, acknowledgeRequest(id, options));

/** Polls and acknowledges until nothing is left. Returns the polls that had data. */
export async function drain(mock, options) {
  const polls = [];
  for (let answer; (answer = await poll(mock, options)).id; polls.push(answer)) {
    const { status, explanation } = await acknowledge(mock, answer.id, options);
    if (status !== 200 || answer.id === polls.at(-1)?.id) throw new Error(`not acknowledged: ${explanation}`);
  }
  return polls;
}

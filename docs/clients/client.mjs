// Prints the totals of a day's imbalance, reads a fault, and uploads the file that is its argument.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Agent } from 'node:https';
import soap from 'soap';

const { ESETT_INFS_URL, ESETT_MSGS_URL, ESETT_MOCK_CA_FILE } = process.env;
const ADDRESSING = 'http://www.w3.org/2005/08/addressing';
const GET_DATA = 'http://www.basse.eu/information-service-1.0/IInformationService/GetData';

const http = { httpsAgent: new Agent({ ca: ESETT_MOCK_CA_FILE && readFileSync(ESETT_MOCK_CA_FILE) }) };

async function connect(url) {
  const client = await soap.createClientAsync(`${url}?wsdl`, {
    forceSoap12Headers: true,
    wsdl_options: http,
  });
  client.setSecurity(new soap.WSSecurity('brp1', 'Passw0rd!'));
  return client;
}

const infs = await connect(ESETT_INFS_URL);
const msgs = await connect(ESETT_MSGS_URL);
infs.addSoapHeader({ Action: GET_DATA }, '', 'wsa', ADDRESSING);
infs.addSoapHeader({ To: ESETT_INFS_URL }, '', 'wsa', ADDRESSING);

const value = (v, more) => ({ attributes: { v, ...more } });

async function getImbalance(interval) {
  const attributes = { DataFlow: 'IM', TimeInterval: interval, TimeResolution: 'PT15M', Currency: 'EUR' };
  const request = {
    attributes: { DtdVersion: '1', DtdRelease: '0' },
    DocumentIdentification: value(randomUUID().replaceAll('-', '')),
    DocumentType: value('A25'),
    SenderIdentification: value('44X-MOCK-BRP1--K', { codingScheme: 'A01' }),
    SenderRole: value('A08'),
    ReceiverIdentification: value('44X-00000000004B', { codingScheme: 'A01' }),
    ReceiverRole: value('A05'),
    CreationDateTime: value(new Date().toISOString().replace(/\.\d+/, '')),
    RequestComponent: Object.entries(attributes).map(([name, text]) => ({
      RequestedAttribute: value(name),
      RequestedAttributeValue: value(text),
    })),
  };
  const [{ GetDataResult }] = await infs.GetDataAsync({ request }, http);
  // soap parses a document that comes in CDATA, but leaves an escaped one as text.
  const { Content } = GetDataResult;
  return typeof Content === 'string' ? infs.wsdl.xmlToObject(Content) : Content;
}

// soap gives an element that comes once as an object, and one that repeats as a list.
const all = (elements = []) => [elements].flat();
const v = (element) => element?.attributes.v;

const { EnergyAccountReport: report } = await getImbalance('2025-11-08T23:00Z/2025-11-09T23:00Z');
console.log(`Imbalance in ${v(report.AccountingPeriod)}`);
for (const series of all(report.AccountTimeSeries)) {
  const points = all(series.Period).flatMap((period) => all(period.AccountInterval));
  const total = (name) => points.reduce((sum, point) => sum + Number(v(point[name]) ?? 0), 0);
  console.log(
    `  Area ${v(series.Area)}, ${points.length} quarter hours:`,
    `in ${total('InQty').toFixed(6)} MWh, out ${total('OutQty').toFixed(6)} MWh,`,
    `amount ${total('SettlementAmount').toFixed(2)} ${v(series.Currency)}`,
  );
}

try {
  await getImbalance('2099-01-01T23:00Z/2099-01-02T23:00Z');
} catch (error) {
  const detail = error.root?.Envelope.Body.Fault.Detail;
  if (!detail) throw error;
  const [[name, { Message }]] = Object.entries(detail);
  console.log(`Fault ${name}: ${Message}`);
}

const [result] = await msgs.uploadRequestAsync({ Content: readFileSync(process.argv[2], 'utf8') }, http);
console.log(`Upload ${result.result_code}: ${result.message_id}`);

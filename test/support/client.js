// A client written from the guides. It shares no code with the mock.
import { XMLParser } from 'fast-xml-parser';
import { PASSWORD, control } from './mock.js';

export const SOAP_12 = 'application/soap+xml; charset=utf-8';
export const GET_DATA = 'http://www.basse.eu/information-service-1.0/IInformationService/GetData';
const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';

export const MBA = {
  DK1: '10YDK-1--------W',
  DK2: '10YDK-2--------M',
  FI: '10YFI-1--------U',
  NO1: '10YNO-1--------2',
  NO2: '10YNO-2--------T',
  NO3: '10YNO-3--------J',
  NO4: '10YNO-4--------9',
  NO5: '10Y1001A1001A48H',
  SE1: '10Y1001A1001A44P',
  SE2: '10Y1001A1001A45N',
  SE3: '10Y1001A1001A46L',
  SE4: '10Y1001A1001A47J',
};
export const eic = (code) => ({ code, codingScheme: 'A01' });

const REPEATED =
  /(TimeSeries|TimeSeriesConfirmation|Rejection|^Period|^Interval|^AccountInterval|IntervalObservationPeriod|^Reason|^ValidityPeriod|Details|^RelatedArea|^BusinessDimension)$/;
const parser = new XMLParser({
  ignoreAttributes: false,
  attributeNamePrefix: '',
  removeNSPrefix: true,
  parseTagValue: false,
  ignoreDeclaration: true,
  htmlEntities: true,
  processEntities: { maxTotalExpansions: Infinity, maxExpandedLength: Infinity },
  isArray: (name, path) => REPEATED.test(name) && !String(path).includes('Fault'),
});

/** The root element's content, with `root` as its name. Repeating elements are always lists. */
export function parse(xml) {
  const [[root, content]] = Object.entries(parser.parse(xml));
  return { root, ...content };
}

export const escape = (text) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

export const security = (user, password = PASSWORD, extra = '') =>
  `<wsse:Security xmlns:wsse="${WSS}-wssecurity-secext-1.0.xsd" xmlns:wsu="${WSS}-wssecurity-utility-1.0.xsd">${extra}
      <wsse:UsernameToken>
        <wsse:Username>${escape(user)}</wsse:Username>
        <wsse:Password Type="${WSS}-username-token-profile-1.0#PasswordText">${escape(password)}</wsse:Password>
      </wsse:UsernameToken>
    </wsse:Security>`;

const valueOf = (value) =>
  typeof value === 'string'
    ? `v="${escape(value)}"`
    : `v="${escape(value.code)}" codingScheme="${value.codingScheme}"`;

/** A GetData envelope. An attribute's value is text, a `{code, codingScheme}`, or a list of either. */
export function getDataEnvelope({ user, password, sender, role, id = 'test-1' }, attributes) {
  const components = Object.entries(attributes).flatMap(([name, values]) =>
    [values ?? []].flat().map(
      (value) => `
        <urn:RequestComponent>
          <urn:RequestedAttribute v="${name}"/>
          <urn:RequestedAttributeValue ${valueOf(value)}/>
        </urn:RequestComponent>`,
    ),
  );
  return `<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope" xmlns:inf="http://www.basse.eu/information-service-1.0" xmlns:urn="urn:entsoe.eu:wgedi:components">
  <soap:Header xmlns:wsa="http://www.w3.org/2005/08/addressing">
    ${security(user, password)}
    <wsa:Action>${GET_DATA}</wsa:Action>
    <wsa:To>INFS_URI.svc</wsa:To>
  </soap:Header>
  <soap:Body>
    <inf:GetData>
      <inf:request DtdVersion="?" DtdRelease="?">
        <urn:DocumentIdentification ${valueOf(id)}/>
        <urn:DocumentType v="A25"/>
        <urn:SenderIdentification ${valueOf(sender)}/>
        <urn:SenderRole v="${role}"/>
        <urn:ReceiverIdentification v="44X-00000000004B" codingScheme="A01"/>
        <urn:ReceiverRole v="A05"/>
        <urn:CreationDateTime v="2025-02-17T09:00:00Z"/>${components.join('')}
      </inf:request>
    </inf:GetData>
  </soap:Body>
</soap:Envelope>`;
}

/** Posts an envelope. The result has `fault` and `reason`, or `content` and `document`, or `resultCode` and `messageId`. */
export async function post(url, body, headers = {}, options = {}) {
  const response = await fetch(url, {
    method: 'POST',
    body,
    headers: { 'content-type': SOAP_12, ...headers },
    ...options,
  });
  const text = await response.text();
  const { Header, Body = {} } = text.startsWith('<') ? parse(text) : {};
  const { Fault, GetDataResponse, uploadResponse } = Body;
  const code = Fault && (Fault.Code?.Subcode?.Value ?? Fault.Code?.Value ?? Fault.faultcode);
  const content = GetDataResponse?.GetDataResult.Content;
  let document;
  return {
    status: response.status,
    headers: response.headers,
    explanation: response.headers.get('x-mock-explanation'),
    findings: response.headers.get('x-mock-findings'),
    text,
    Header,
    Fault,
    fault: code && (code['#text'] ?? code).replace(/.*:/, ''),
    reason: Fault && (Fault.Reason?.Text['#text'] ?? Fault.faultstring),
    content,
    get document() {
      return (document ??= content && parse(content));
    },
    resultCode: uploadResponse?.result_code,
    messageId: uploadResponse?.message_id,
    acknowledgementId: uploadResponse?.acknowledgement_id,
  };
}

const partiesByMock = new WeakMap();

/** The parties by id, as /__mock/parties gives them. */
export async function partiesOf(mock) {
  if (!partiesByMock.has(mock)) {
    const { body } = await control(mock, 'GET', '/parties');
    partiesByMock.set(mock, Object.fromEntries(body.map((party) => [party.id, party])));
  }
  return partiesByMock.get(mock);
}

/** The envelope in which a party asks, with its own login and its first role unless `as` says otherwise. */
export async function requestOf(mock, party, attributes, as = {}) {
  const sender = (await partiesOf(mock))[party];
  return getDataEnvelope({ user: party, sender, role: sender.roles[0], ...as }, attributes);
}

export const getData = async (mock, ...request) => post(mock.infsUrl, await requestOf(mock, ...request));

export const uploadEnvelope = (
  user,
  document,
  password,
) => `<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope">
  <soap:Header>${security(user, password)}</soap:Header>
  <soap:Body><uploadRequest xmlns="http://www.basse.eu/messaging-service-1.0"><Content><![CDATA[${document}]]></Content></uploadRequest></soap:Body>
</soap:Envelope>`;

/** Uploads a document. `acknowledgement` is what came to the mailbox of `party`, and `reasons` are its codes. */
export async function upload(mock, user, document, { party = user, password } = {}) {
  const result = await post(mock.msgsUrl, uploadEnvelope(user, document, password));
  const { body } = result.messageId
    ? await control(mock, 'GET', `/mailbox/${party}?inReplyTo=${result.messageId}`)
    : {};
  const acknowledgement = body?.[0] && parse(body[0].content);
  return Object.assign(result, {
    acknowledgement,
    reasons: acknowledgement?.Reason.map(({ ReasonCode }) => ReasonCode.v),
  });
}

export async function example(mock, flow, query = '') {
  const { status, body } = await control(mock, 'GET', `/examples/${flow}${query}`);
  if (status !== 200) throw new Error(`No example of ${flow}: ${body.error}`);
  return body;
}

export const exampleDocument = (mock, flow, user) =>
  example(mock, flow, `?format=document${user ? `&user=${user}` : ''}`);

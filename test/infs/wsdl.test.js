import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { GET_DATA, example, parse, requestOf } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { folder, start } from '../support/mock.js';
import { FLOWS, ask, query } from './support/ask.js';
import { validatorOf } from './support/xsd.js';

const PATH = '/INFS/InformationService.svc';
const FAULTS = [
  'InvalidXml',
  'UnknownUserOrInvalidCredentials',
  'InsufficientPrivileges',
  'NoDataFound',
  'BadRequest',
  'TechnicalIssue',
];

const mock = await start(t);

/** Unlike fetch, this can set the Host header. */
async function get(url, headers) {
  const [response] = await once(request(url, { headers }).end(), 'response');
  return { status: response.statusCode, type: response.headers['content-type'], body: await text(response) };
}

const addressesIn = ({ body }) =>
  Array.from(body.matchAll(/(?:location|schemaLocation)="([^"?]*)/g), ([, url]) => url);

t.test('the WSDL advertises the address that the client used', async (t) => {
  const box = await mock.sandbox();
  const proxied = await start(t, { publicUrl: 'https://esett.example.test/mock' });
  const host = `localhost:${new URL(mock.url).port}`;
  for (const [url, headers, address] of [
    [mock.infsUrl, {}, mock.infsUrl],
    [mock.infsUrl, { host }, `http://${host}${PATH}`],
    [box.infsUrl, {}, box.infsUrl],
    [proxied.infsUrl, {}, `https://esett.example.test/mock${PATH}`],
  ]) {
    for (const form of ['wsdl', 'singleWsdl', 'xsd=xsd0'])
      t.strictSame(
        [...new Set(addressesIn(await get(`${url}?${form}`, headers)))],
        [address],
        `${address}?${form}`,
      );
  }
});

t.test('it comes in any letter case, with its schemas imported or inline', async (t) => {
  const wsdl = await get(`${mock.infsUrl}?wsdl`);
  matches(t, wsdl, { status: 200, type: /^text\/xml/ });
  t.equal((await get(`${mock.infsUrl}?WSDL`)).body, wsdl.body);
  matches(t, await get(`${mock.url}${PATH.toLowerCase()}?Wsdl`), { status: 200, body: /<wsdl:definitions/ });
  for (const { namespace, schemaLocation } of parse(wsdl.body).types.schema.import)
    t.equal(parse((await get(schemaLocation)).body).targetNamespace, namespace);
  const single = await get(`${mock.infsUrl}?SINGLEWSDL`);
  t.equal(parse(single.body).types.schema.length, 2);
  t.notMatch(single.body, /schemaLocation/);
  t.equal((await get(`${mock.infsUrl}?xsd=xsd9`)).status, 404);
});

t.test('it describes GetData over SOAP 1.2, with the six faults and a policy', async (t) => {
  const { body } = await get(`${mock.infsUrl}?wsdl`);
  const { portType, message, binding, Policy } = parse(body);
  const { name, input, output, fault } = portType.operation;
  t.strictSame(
    [portType.name, name, input.Action, output.Action],
    ['IInformationService', 'GetData', GET_DATA, `${GET_DATA}Response`],
  );
  const detailOf = (it) => message.find((each) => `tns:${each.name}` === it.message).part.element;
  t.strictSame(fault.map(detailOf).sort(), FAULTS.map((it) => `tns:${it}`).sort());
  const refused = await ask(mock, 're1', 'IM');
  t.equal(refused.Header.Action['#text'], fault.find((it) => detailOf(it) === `tns:${refused.fault}`).Action);
  t.equal(binding.PolicyReference.URI, `#${Policy.Id}`);
  for (const part of [/<soap12:binding/, /<sp:UsernameToken/, /<wsaw:UsingAddressing/])
    matches(t, body, containing(part));
  t.notMatch(body, /SecureConversation|<soap:binding/);
});

t.test('its schemas hold for requests, responses and faults', async (t) => {
  const files = {};
  for (const name of ['xsd0', 'xsd1'])
    files[name] = (await get(`${mock.infsUrl}?xsd=${name}`)).body.replace(`${mock.infsUrl}?xsd=`, '');
  const validate = validatorOf(join(folder(t, files), 'xsd0'));
  const element = (name, xml) => new RegExp(`<${name}[ >][^]*</${name}>`).exec(xml)[0];

  const envelope = await requestOf(mock, 'brp1', query('IM'));
  const own = element('inf:GetData', envelope).replace(
    '>',
    ` ${envelope.match(/xmlns:(inf|urn)="[^"]*"/g).join(' ')}>`,
  );
  t.strictSame(validate(own), [], "a request in the guide's form");
  t.equal(validate(own.replace(/<urn:SenderRole.*/, '')).length, 1);
  for (const flow of Object.keys(FLOWS))
    t.strictSame(validate(await example(mock, flow, '?format=document')), [], flow);
  t.strictSame(validate(element('GetDataResponse', (await ask(mock, 'brp1', 'IM')).text)), []);
  t.strictSame(validate(element('InsufficientPrivileges', (await ask(mock, 're1', 'IM')).text)), []);
});

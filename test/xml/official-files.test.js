import t from 'tap';
import { getData, upload } from '../support/client.js';
import { blocksOf } from '../support/docs.js';
import { containing, lacks, matches } from '../support/match.js';
import { YESTERDAY, folder, start } from '../support/mock.js';
import { eventually } from '../support/party-server.js';
import { biti } from '../support/reports.js';
import { warmCli } from '../support/warm-cli.js';

const INFS = 'http://www.basse.eu/information-service-1.0';
const ACCOUNT = 'urn:entsoe.eu:wgedi:esp:energyaccountreportdocument:4:0';
const REAL = 'https://infs.esett.invalid/InformationService.svc';

const schema = (namespace, content) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="${namespace}" elementFormDefault="qualified">${content}</xs:schema>`;
/** A root whose first child must be `first`. */
const demanding = (namespace, root, first) =>
  schema(
    namespace,
    `<xs:element name="${root}"><xs:complexType><xs:sequence><xs:element name="${first}"/>
    <xs:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
    <xs:anyAttribute processContents="skip"/></xs:complexType></xs:element>`,
  );

/** As WCF writes them, and a browser saves them. */
const WCF = {
  'InformationService.svc.xml': Buffer.from(
    `\ufeff<?xml version="1.0" encoding="utf-16"?>\r\n<w:definitions xmlns:w="http://schemas.xmlsoap.org/wsdl/" targetNamespace="http://tempuri.org/">
    <!-- <w:import location="old.wsdl"/> -->
    <w:import namespace="${INFS}" location="${REAL}?wsdl=wsdl0"/>
    <w:service name="Påhitt"><w:port><s:address xmlns:s="urn:s" location='${REAL}'/>
    <a:EndpointReference xmlns:a="urn:a"><a:Address>${REAL}</a:Address></a:EndpointReference></w:port></w:service></w:definitions>`,
    'utf16le',
  ),
  'contract.wsdl': `<definitions targetNamespace="${INFS}"><types>${schema('urn:i', `<xs:import namespace="urn:types" schemaLocation="${REAL}?xsd=xsd0"/>`)}</types>
    <portType><operation name="GetData"/></portType></definitions>`,
  'xsd0.xsd': schema('urn:types', '<xs:element name="Theirs"/>'),
};

const imbalance = (mock) =>
  getData(mock, 'brp1', { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'P1D', Currency: 'EUR' });
const namespaceOf = (xml, root) => new RegExp(`<${root} [^>]*xmlns="([^"]*)"`).exec(xml)[1];
const textAt = async (url) => (await fetch(url)).text();

t.test("a WSDL is served at the sandbox's address, with its imports", async (t) => {
  const box = await (await start(t, { schemas: folder(t, WCF) })).sandbox();
  const main = await textAt(`${box.infsUrl}?WSDL`);
  for (const part of [`location="${box.infsUrl}"/>`, `<a:Address>${box.infsUrl}<`, 'Påhitt', 'old.wsdl'])
    matches(t, main, containing(part));
  const contract = await textAt(/location="([^"]*wsdl0)"/.exec(main)[1]);
  t.match(await textAt(/schemaLocation="([^"]*)"/.exec(contract)[1]), /name="Theirs"/);
  lacks(t, main + contract, 'esett.invalid');
  t.equal((await fetch(`${box.infsUrl}?xsd=xsd9`)).status, 404);
  t.match(await textAt(`${box.msgsUrl}?wsdl`), /uploadRequest/, 'the others keep ours');
});

t.test("a mismatch is the mock's fault, and fails nothing", async (t) => {
  const plain = await start(t);
  const account = namespaceOf((await imbalance(plain)).text, 'EnergyAccountReport');
  await upload(plain, 'brp1', biti());
  const acknowledgement = namespaceOf((await plain.mailbox('brp1'))[0].content, 'AcknowledgementDocument');

  for (const [first, count] of [
    ['DocumentIdentification', 0],
    ['Missing', 1],
  ]) {
    const schemas = folder(t, {
      'account.xsd': demanding(account, 'EnergyAccountReport', first),
      'ack.xsd': demanding(acknowledgement, 'AcknowledgementDocument', first),
    });
    const mock = await start(t, { schemas, strict: true });
    matches(t, await imbalance(mock), { status: 200, text: /<\/s:Envelope>/ });
    await upload(mock, 'brp1', biti());
    const entries = await eventually(async () => {
      const { entries } = await mock.journal();
      return entries.length === 2 + count && entries;
    });
    const own = (root) => ({
      code: 'mock-breaks-schema',
      advice: true,
      message: new RegExp(
        `own ${root} does not fit your .*xsd.*Missing.* the mock's fault, and not your client's`,
      ),
    });
    matches(
      t,
      entries.flatMap(({ findings }) => findings),
      count ? [own('EnergyAccountReport'), own('AcknowledgementDocument')] : [],
    );
    t.equal((await mock.verify()).passed, true);
  }
});

t.test('each file is listed, as used or with the reason why not', async (t) => {
  const account = namespaceOf((await imbalance(await start(t))).text, 'EnergyAccountReport');
  const cwd = folder(t, {
    'EnergyAccountReport.xsd': demanding(account, 'EnergyAccountReport', 'DocumentIdentification'),
    'notes.txt': 'secret',
    'newer.xsd': demanding(`${ACCOUNT}:next`, 'ConfirmationReport', 'A'),
    'broken.xsd': schema(INFS, '<xs:element name="GetDataResponse" type="xs:nothing"/>'),
    'leaky.wsdl':
      '<definitions><import location="notes.txt"/><operation name="uploadRequest"/><service/></definitions>',
    'empty.yaml': '',
    ...WCF,
  });
  const { code, stderr } = await warmCli(['check', '--schemas', '.', 'empty.yaml'], { cwd });
  t.equal(code, 0);
  for (const line of [
    ...blocksOf('official-files.md', 'text')[0].trim().split('\n').slice(1),
    'used      InformationService.svc.xml: served as the WSDL of Information Service',
    'used      xsd0.xsd: imported by InformationService.svc.xml',
    "not used  newer.xsd: its ConfirmationReport is in the namespace urn:entsoe.eu:wgedi:esp:energyaccountreportdocument:4:0:next, and the mock's",
    'not used  broken.xsd: it is not a usable schema',
    'not used  leaky.wsdl: it imports notes.txt, which is not in the folder',
  ])
    matches(t, stderr, containing(line));
});

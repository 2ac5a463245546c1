import t from 'tap';
import { askEdited } from '../infs/support/ask.js';
import { documentOf, submit } from '../neighbours/transparency-client.js';
import { upload } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { folder, start } from '../support/mock.js';
import { biti, entsoe, repeat } from '../support/reports.js';

const mock = await start(t);
const hour = () => biti({ interval: '2025-11-11T10:00Z/2025-11-11T11:00Z', values: repeat(4, 5) });

t.test('a schema error says what is wanted, with an example', async (t) => {
  for (const [from, to, words] of [
    [
      'Qty v="5"',
      'Qty v="1,5"',
      'Qty is "1,5". It must be a decimal number, such as 12.5. Use a decimal point',
    ],
    ['Qty v="5"', 'Qty v="1.0E-4"', 'without an exponent'],
    ['<Qty v="5"/>', '<Qty>5</Qty>', 'Put it in the attribute v, as in <Qty v="5"/>.'],
    ['<Qty v="5"/>', '', 'Interval lacks Qty. Add it at the end, as in <Qty v="12.5"/>.'],
    ['Pos v="1"', 'Pos v="0"', 'a whole number from 1 to 999999'],
    ['SenderRole v="A08"', 'SenderRole v="BRP"', 'Did you mean A08 (BRP)?'],
    ['8716867000030', '871', 'It must be 13 digits, such as 8716867000030'],
    ['T10:00Z/', 'T10:00:00Z/', 'in UTC without seconds, as YYYY-MM-DDThh:mmZ/YYYY-MM-DDThh:mmZ, such as'],
    [/(CreationDateTime v=")[^"]*/, '$12025-02-30T10:00:00Z', 'There is no day 2025-02-30.'],
    [' codingScheme="A01"', '', 'SenderIdentification lacks the attribute codingScheme.'],
    [/<DocumentType.*/, '$&$&', 'ScheduleDocument may have only one DocumentType.'],
    [/(<InArea.*)\n(.*)/, '$2$1', 'InArea must come before OutArea.'],
    [/(<DocumentType.*)\n(.*)/, '$2$1', 'DocumentType must come before ProcessType.'],
    ['<Domain ', '<Domain xmlns="" ', 'Domain is in no namespace. It must be in the namespace urn:entsoe.eu'],
  ]) {
    const { explanation, acknowledgement } = await upload(mock, 'brp1', hour().replace(from, to));
    matches(t, explanation, containing(words));
    lacks(t, JSON.stringify(acknowledgement), JSON.stringify(words).slice(1, -1));
  }
});

t.test('a misspelt element is the one that is named', async (t) => {
  for (const [right, wrong] of [
    ['DocumentVersion', 'DocumentVerison'],
    ['Qty', 'qty'],
    ['Period', 'Perod'],
    // The schema lets this one be absent.
    ['InParty', 'InPatry'],
    ['ScheduleDocument', 'ScheduleDocumnet'],
  ]) {
    const xml = hour().replace(new RegExp(`(?<=</?)${right}\\b`, 'g'), wrong);
    matches(
      t,
      (await upload(mock, 'brp1', xml)).explanation,
      containing(`Did you mean ${right}? (At ${wrong}`),
    );
  }
  const harmless = await upload(mock, 'brp1', hour().replace('<Period>', '<CurvType v="A01"/>$&'));
  matches(t, harmless, { reasons: ['A01'], findings: /CurvType.*Did you mean CurveType\?/ });

  const bids = documentOf('B').replaceAll('businessType', 'businesType');
  t.match((await submit(mock, bids)).explanation, /no element businesType\. Did you mean businessType\?/);
});

t.test('so is one in a GetData, if it is what the fault is about', async (t) => {
  for (const [from, to, explanation] of [
    ['SenderIdentification', 'SenderIdentificaton', /^request has no .*Did you mean SenderIdentification\?/],
    ['RequestedAttributeValue', 'RequestedAtributeValue', /Did you mean RequestedAttributeValue\?/],
    ['codingScheme', 'CodingScheme', /^SenderIdentification has no attribute CodingScheme/],
    [/UsernameToken/g, 'UserNameToken', /Did you mean UsernameToken\?/],
    [/CreationDateTime([^]*)PT1H/, 'CreationDateTim$1PT2H', /^"PT2H" is not a valid TimeResolution/],
  ]) {
    const answer = await askEdited(mock, (xml) => xml.replace(from, to));
    matches(t, answer, { explanation });
    lacks(t, answer.text, 'Did you mean');
  }
});

const NAMESPACE = 'urn:entsoe.eu:wgedi:ess:scheduledocument:4:1';
const restriction = (base, facets) =>
  `<simpleType><restriction base="${base}">${facets}</restriction></simpleType>`;
const OWN_SCHEMAS = {
  'ess.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:l="urn:lists" targetNamespace="${NAMESPACE}" elementFormDefault="qualified">
    <import namespace="urn:lists" schemaLocation="lists.xsd"/>
    <element name="ScheduleDocument"><complexType><sequence>
      <element name="DocumentType"><complexType><attribute name="v"/></complexType></element>
      <element name="ProcessType"><complexType><attribute name="v"/></complexType></element>
      <choice>
        <element name="Colour" type="l:Coloured"/>
        <element name="Ticket">${restriction('string', '<pattern value="T-\\d{4}"/>')}</element>
        <element name="Route">${restriction('string', '<pattern value="([a-f]{2}:)+x"/>')}</element>
        <element name="Share">${restriction('decimal', '<minInclusive value="0"/><maxInclusive value="1"/><fractionDigits value="2"/>')}</element>
      </choice>
    </sequence></complexType></element></schema>`,
  'lists.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns="urn:lists" targetNamespace="urn:lists">
    <xs:simpleType name="Warm"><xs:restriction base="xs:token"><xs:enumeration value="orange"/></xs:restriction></xs:simpleType>
    <xs:simpleType name="Cold"><xs:restriction base="xs:token"><xs:enumeration value="indigo"/></xs:restriction></xs:simpleType>
    <xs:simpleType name="Colour"><xs:union memberTypes="Warm Cold"/></xs:simpleType>
    <xs:complexType name="Coloured"><xs:simpleContent><xs:extension base="Colour"/></xs:simpleContent></xs:complexType>
    </xs:schema>`,
};

t.test("the words come from the user's own schemas", async (t) => {
  const own = await start(t, { schemas: folder(t, OWN_SCHEMAS) });
  for (const [body, words] of [
    ['<Colour>indgo</Colour>', 'It must be orange or indigo. Did you mean indigo?'],
    ['<Ticket>7</Ticket>', 'It must be T- and 4 digits, such as T-1111.'],
    ['<Route>7</Route>', 'fits the pattern ([a-f]{2}:)+x, such as aa:x.'],
    ['<Share>0.125</Share>', 'a decimal number from 0 to 1 with at most 2 decimals, such as 0.'],
    ['<Color>indigo</Color>', 'ScheduleDocument has no element Color. Did you mean Colour?'],
    ['', 'ScheduleDocument lacks Colour, Ticket, Route or Share.'],
  ]) {
    const xml = entsoe('ScheduleDocument', NAMESPACE, { DocumentType: 'A01', ProcessType: 'A59' }, body);
    matches(t, (await upload(own, 'brp1', xml)).explanation, containing(words));
  }
});

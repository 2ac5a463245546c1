import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { upload } from '../support/client.js';
import { folder, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

const NAMESPACE = /xmlns="([^"]+)"/.exec(biti())[1];
const schema = (content, namespace = NAMESPACE) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:types" targetNamespace="${namespace}" elementFormDefault="qualified">${content}</xs:schema>`;
const main = (location) =>
  schema(`<xs:import namespace="urn:types" schemaLocation="${location}"/>
    <xs:element name="ScheduleDocument" type="t:Document"/>`);
const TYPES = schema('<xs:include schemaLocation="../more.xsd"/>', 'urn:types');
const MORE = schema(
  '<xs:complexType name="Document"><xs:sequence><xs:element name="Imported"/></xs:sequence></xs:complexType>',
  'urn:types',
);

function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

t.test('schemas import each other, whatever their folders are called', async (t) => {
  const cases = [
    ['plain', () => 'delade typer/å.xsd'],
    ['plain', () => 'delade typer\\å.xsd'],
    ['Min mapp 100% #1 %41 ö', () => 'delade typer/å.xsd'],
    ['Min mapp 100% #1 %41 ö', () => 'delade%20typer/%C3%A5.xsd'],
    ['Min mapp 100% #1 %41 ö', (root) => pathToFileURL(join(root, 'delade typer/å.xsd')).href],
  ];
  for (const [name, location] of cases) {
    const root = join(folder(t), name);
    write(root, { 'ess.xsd': main(location(root)), 'delade typer/å.xsd': TYPES, 'more.xsd': MORE });
    const { explanation } = await upload(await start(t, { schemas: root }), 'brp1', biti());
    t.match(explanation, /write Imported in its place/, location(root));
  }
});

t.test('a document cannot make the mock read a schema', async (t) => {
  const strictWildcard = schema(`<xs:element name="ScheduleDocument"><xs:complexType><xs:sequence>
    <xs:any namespace="urn:types"/><xs:any namespace="##targetNamespace" processContents="skip" maxOccurs="unbounded"/>
    </xs:sequence><xs:anyAttribute processContents="skip"/></xs:complexType></xs:element>`);
  const mock = await start(t, { schemas: folder(t, { 'ess.xsd': strictWildcard }) });
  const other = folder(t, { 'extra.xsd': schema('<xs:element name="Extra"/>', 'urn:types') });
  const extra = `<Extra xmlns="urn:types" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:types ${pathToFileURL(join(other, 'extra.xsd'))}"/>`;
  const { explanation } = await upload(mock, 'brp1', biti().replace('<DocumentIdentification', `${extra}$&`));
  t.match(explanation, /'Extra': No matching global element declaration/);
});

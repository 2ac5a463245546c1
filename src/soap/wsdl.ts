import { create } from 'xmlbuilder2';
import { escapeXml } from '../xml/escape.js';
import { XSD } from './namespaces.js';
import type { SoapVersion } from './namespaces.js';

/** A document/literal service with one operation and a UsernameToken. */
export interface ServiceDescription {
  name: string;
  namespace: string;
  portType: string;
  operation: string;
  response: string;
  actions: { input: string; output: string };
  /** The action of each fault, by the name of its detail element. */
  faults: Record<string, string>;
  versions: SoapVersion[];
  needsAddressing: boolean;
  /** Served as `?xsd=xsd0` and so on. The first holds the operation's elements. */
  schemas: { namespace: string; text: string }[];
}

type Tree = Record<string, unknown>;

const WSDL = 'http://schemas.xmlsoap.org/wsdl/';
const SECURITY_POLICY = 'http://schemas.xmlsoap.org/ws/2005/07/securitypolicy';
const PREFIX: Record<SoapVersion, string> = { '1.1': 'soap', '1.2': 'soap12' };

const nested = (assertions: Tree): Tree => ({ 'wsp:Policy': assertions });

function policy({ needsAddressing }: ServiceDescription): Tree {
  const token = {
    '@sp:IncludeToken': `${SECURITY_POLICY}/IncludeToken/AlwaysToRecipient`,
    ...nested({ 'sp:WssUsernameToken10': {} }),
  };
  const assertions = {
    'sp:TransportBinding': nested({
      'sp:TransportToken': nested({ 'sp:HttpsToken': { '@RequireClientCertificate': 'false' } }),
      'sp:AlgorithmSuite': nested({ 'sp:Basic256': {} }),
      'sp:Layout': nested({ 'sp:Lax': {} }),
      'sp:IncludeTimestamp': {},
    }),
    'sp:SignedSupportingTokens': nested({ 'sp:UsernameToken': token }),
    'sp:Wss10': nested({}),
    ...(needsAddressing && { 'wsaw:UsingAddressing': {} }),
  };
  return { '@wsu:Id': 'UsernameTokenPolicy', 'wsp:ExactlyOne': { 'wsp:All': assertions } };
}

function binding(service: ServiceDescription, version: SoapVersion, name: string): Tree {
  const soap = PREFIX[version];
  const literal = { [`${soap}:body`]: { '@use': 'literal' } };
  return {
    '@name': name,
    '@type': `tns:${service.portType}`,
    'wsp:PolicyReference': { '@URI': '#UsernameTokenPolicy' },
    [`${soap}:binding`]: { '@transport': 'http://schemas.xmlsoap.org/soap/http', '@style': 'document' },
    'wsdl:operation': {
      '@name': service.operation,
      [`${soap}:operation`]: { '@soapAction': service.actions.input, '@style': 'document' },
      'wsdl:input': literal,
      'wsdl:output': literal,
      'wsdl:fault': Object.keys(service.faults).map((fault) => ({
        '@name': `${fault}Fault`,
        [`${soap}:fault`]: { '@name': `${fault}Fault`, '@use': 'literal' },
      })),
    },
  };
}

/** With `inline`, the WSDL holds its schemas. Otherwise it imports them from `address`, as WCF does. */
export function writeWsdl(service: ServiceDescription, address: string, inline: boolean): string {
  const { operation, response, actions, faults, schemas } = service;
  // xmlbuilder2 would take an `&name;` in it for an entity.
  const location = escapeXml(address);
  const bindingName = (version: SoapVersion): string => `${service.name}Soap${version.replace('.', '')}`;
  const message = (name: string, part: string, element: string): Tree => ({
    '@name': name,
    'wsdl:part': { '@name': part, '@element': `tns:${element}` },
  });
  const imports = schemas.map(({ namespace }, index) => ({
    '@namespace': namespace,
    '@schemaLocation': `${location}?xsd=xsd${index}`,
  }));
  const document = create({ version: '1.0', encoding: 'utf-8' }).ele({
    'wsdl:definitions': {
      '@xmlns:wsdl': WSDL,
      '@xmlns:soap': `${WSDL}soap/`,
      '@xmlns:soap12': `${WSDL}soap12/`,
      '@xmlns:xsd': XSD,
      '@xmlns:wsp': 'http://schemas.xmlsoap.org/ws/2004/09/policy',
      '@xmlns:sp': SECURITY_POLICY,
      '@xmlns:wsu': 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd',
      '@xmlns:wsaw': 'http://www.w3.org/2006/05/addressing/wsdl',
      '@xmlns:tns': service.namespace,
      '@name': service.name,
      '@targetNamespace': service.namespace,
      'wsp:Policy': policy(service),
      'wsdl:types': inline
        ? {}
        : { 'xsd:schema': { '@targetNamespace': `${service.namespace}/Imports`, 'xsd:import': imports } },
      'wsdl:message': [
        message(`${operation}Input`, 'parameters', operation),
        message(`${operation}Output`, 'parameters', response),
        ...Object.keys(faults).map((fault) => message(`${fault}Fault`, 'detail', fault)),
      ],
      'wsdl:portType': {
        '@name': service.portType,
        'wsdl:operation': {
          '@name': operation,
          'wsdl:input': { '@wsaw:Action': actions.input, '@message': `tns:${operation}Input` },
          'wsdl:output': { '@wsaw:Action': actions.output, '@message': `tns:${operation}Output` },
          'wsdl:fault': Object.entries(faults).map(([fault, action]) => ({
            '@wsaw:Action': action,
            '@name': `${fault}Fault`,
            '@message': `tns:${fault}Fault`,
          })),
        },
      },
      'wsdl:binding': service.versions.map((version) => binding(service, version, bindingName(version))),
      'wsdl:service': {
        '@name': service.name,
        'wsdl:port': service.versions.map((version) => ({
          '@name': bindingName(version),
          '@binding': `tns:${bindingName(version)}`,
          [`${PREFIX[version]}:address`]: { '@location': location },
        })),
      },
    },
  });
  if (inline) {
    const types = document.find(({ node }) => node.nodeName === 'wsdl:types');
    for (const { text } of schemas) {
      const schema = create(text).root();
      schema.each((part) => part.node.nodeName.endsWith(':import') && void part.removeAtt('schemaLocation'));
      types?.import(schema);
    }
  }
  return document.end({ prettyPrint: true });
}

/** The answer to `?wsdl`, `?singleWsdl` or `?xsd=xsdN`, in any letter case. */
export function writeMetadata(
  service: ServiceDescription,
  address: string,
  query: string,
): string | undefined {
  const [, kind, index] = /^(wsdl|singlewsdl|xsd)(?:=(?:xsd(\d+))?)?(?:&|$)/.exec(query.toLowerCase()) ?? [];
  if (!kind) return undefined;
  if (kind !== 'xsd') return writeWsdl(service, address, kind === 'singlewsdl');
  const locate = (): string => `schemaLocation="${escapeXml(address)}?`;
  return service.schemas[Number(index)]?.text.replaceAll('schemaLocation="?', locate);
}

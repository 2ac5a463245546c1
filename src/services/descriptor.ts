/** The start of a file that `check` was given, which tells whose it is. */
export interface FileStart {
  /** The first part, as text. */
  start: string;
  /** The same without its comments. */
  markup: string;
  /** The local name of the root element. Empty if it is not XML. */
  root: string;
}

export const openingTag = (name: string): RegExp => new RegExp(`<([\\w.-]+:)?${name}[\\s>/]`);

/** What is known of a service without loading it. Scenarios, the router and the commands all go by this. */
export interface ServiceDescriptor {
  /** As scenarios and the journal say it. */
  name: string;
  title: string;
  /** The first is the one that is advertised. Any letter case will do. */
  paths: readonly string[];
  /** A service that takes GET has routes below its path, which its body lists. The others take POST at the path itself. */
  method?: 'GET';
  hasWsdl: boolean;
  /** Where below its path the OpenAPI document of its routes is. */
  descriptionPath?: string;
  flows: readonly string[];
  /** What a party may send in answer to eSett. A scenario can name these as flows, but they have no example. */
  answers?: readonly string[];
  /** Other names by which `example` knows a flow. */
  formerFlows?: Readonly<Record<string, string>>;
  /** What `when.attributes` may name of its requests. */
  attributes?: readonly string[];
  /** What a rule may force. */
  faults: readonly string[];
  resultCodes: readonly string[];
  acknowledges: boolean;
  /** Whether a file is certainly for this service. No two services may say so of one file. */
  recognises(file: FileStart): boolean;
  /** Whether a saved response can be this service's answer. Without it, any can. */
  replays?(file: FileStart): boolean;
  /** The query parameters whose values `record` may save. Any other could be a token. */
  queryParameters?: readonly string[];
  /** The mock's path for a path at the real service, where that is more than one that ends in one of `paths`. */
  pathInMock?(path: string): string | undefined;
  /** The roots of the documents that it takes inside an envelope, or bare on another channel. */
  documents?: RegExp;
  /** The files that no service recognises, of which this one says what is wrong. */
  takesUnknown?: 'envelope' | 'document';
}

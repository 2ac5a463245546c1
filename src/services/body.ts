import type { Comparer } from '../comparison/comparer.js';
import type { FileVerdict, MessageFile } from '../exchange/dry-run.js';
import type { Example, HttpService } from '../exchange/service.js';
import type { Market } from '../market/market.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import type { FlowDescription } from './flow-description.js';

export interface ExampleRequest {
  flow: string;
  user?: string;
  /** The sandbox's. */
  url: string;
}

export interface SchemaRoot {
  namespace: string;
  root: string;
}

/** The routes below a service's path. */
export interface RouteTable {
  /** Each with its Fastify schema, in JSON Schema. */
  routes: readonly { path: string; schema: object }[];
  /** What those schemas refer to as `#/components/schemas/NAME`. */
  schemas: Record<string, object>;
}

/** The code of a service. Its descriptor says what can be known without loading this. */
export interface ServiceBody {
  service: HttpService;
  /** Present if its descriptor says that it takes GET. */
  routes?: RouteTable;
  /** The root elements whose schemas `--schemas` can replace. */
  schemaRoots: readonly SchemaRoot[];
  /** The root elements of what it sends, which `--schemas` can check. */
  answerRoots?(): readonly SchemaRoot[];
  /** The operation by which its WSDL is known among the files of `--schemas`. */
  operation?: string;
  /** Its flows, if the console has a form for them. */
  describeFlows?(market: Market): FlowDescription[];
  /** A request or an upload that is valid now. */
  example(sandbox: Sandbox, request: ExampleRequest): Promise<Example>;
  /** A dry run of a file that the descriptor recognises. */
  check(file: MessageFile, sandbox: Sandbox): Promise<FileVerdict>;
  /** What `compare` holds eSett's messages against. A service that is not eSett's has none. */
  comparer?(): Promise<Comparer>;
}

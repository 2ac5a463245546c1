import { assetPath } from '../input/assets.js';
import type { Warning } from '../input/warning.js';
import { listOf } from '../text/suggest.js';
import { INFS_PATH } from '../services/infs/index.js';
import { oneLine } from '../journal/describe.js';
import { BRP, BSP, DSO, RETAILER } from '../codes/codes.js';
import { ownUsers } from '../market/logins.js';
import { hasRole } from '../market/responsibility.js';
import { MSGS_PATH } from '../services/msgs/index.js';
import { OPEN_DATA_PATH } from '../services/opendata/index.js';
import { DEFAULT_PORT } from '../server/options.js';
import type { MockOptions } from '../server/options.js';
import { startServer } from '../server/start.js';
import type { Server } from '../server/start.js';
import { batchedLines } from './batched-lines.js';
import { curlLine } from './curl-line.js';
import { printOfficialFiles } from './print-official-files.js';
import { boundUnreadOutput, exitDespiteUnreadOutput } from './unread-output.js';

const STOCK_PASSWORD = 'Passw0rd!';
/** The request to try is the first that one of the user's own logins may send. */
const FIRST_REQUESTS = [
  ['IM', BRP],
  ['REC', DSO],
  ['REC', RETAILER],
  ['ACR', BSP],
] as const;

const print = (line: string): void => void process.stdout.write(`${line}\n`);

function addresses(server: Server, token: string | undefined, publicUrl: string | undefined): string[] {
  const { root } = server.sandboxes;
  const url = server.urlOf(root);
  const { sftpUrl, smtpUrl, amqpUrl } = server.channelUrls(root);
  const rows = {
    'Information Service': url + INFS_PATH,
    'Messaging Service': url + MSGS_PATH,
    'Open Data': url + OPEN_DATA_PATH,
    Console: `${url}/${token ? `?token=${token}` : ''}`,
    'Advertised as': publicUrl,
    SFTP: sftpUrl,
    Mail: smtpUrl,
    'ECP/EDX': amqpUrl,
    Token: token,
    'CA certificate': server.caFile,
  };
  return [
    `esett-mock is ready at ${url}`,
    ...Object.entries(rows).flatMap(([label, value]) => (value ? `  ${label.padEnd(21)}${value}` : [])),
  ];
}

function guidance(server: Server, token = 'TOKEN'): string[] {
  const { root } = server.sandboxes;
  const url = server.urlOf(root);
  const own = ownUsers(root.market);
  const users = [...new Set([...own, ...root.market.all('users')])];
  // Only the stock password is printed: it is in the README.
  const names = (isStock: boolean): string =>
    listOf(
      users.flatMap(({ id, password }) => ((password === STOCK_PASSWORD) === isStock ? id : [])),
      'and',
    );
  const [flow] =
    FIRST_REQUESTS.find(([, role]) =>
      own.some(({ parties }) => parties.some((party) => hasRole(party, role))),
    ) ?? FIRST_REQUESTS[0];
  // The mail channel has a CA even where HTTP is plain.
  const caFile = url.startsWith('https:') ? server.caFile : undefined;
  const sample = {
    from: `${url}/__mock/examples/${flow}`,
    to: url + INFS_PATH,
    token: server.token && token,
    caFile,
  };
  const scenarios = root.scenario.scenarios.flatMap(({ data }) =>
    data.description ? oneLine(`Scenario: ${data.description}`) : [],
  );
  return [
    '',
    ...(names(false) ? ['Logins with a password of their own', `  ${names(false)}`] : []),
    ...(names(true) ? [`Logins with the password ${STOCK_PASSWORD}`, `  ${names(true)}`] : []),
    ...scenarios,
    ...(caFile
      ? [
          '',
          'To trust the CA: NODE_EXTRA_CA_CERTS for Node, REQUESTS_CA_BUNDLE for Python, keytool -importcert for Java,',
          `and the system store for .NET. See ${assetPath('docs', 'tls.md')}`,
        ]
      : []),
    '',
    'Add ?wsdl to a service for its WSDL. Try a request:',
    `  ${curlLine(sample)}`,
    '',
  ];
}

export async function serve(
  options: MockOptions,
  { quiet }: { quiet?: boolean },
  ofVariables: Warning[],
): Promise<number> {
  for (const stream of [process.stdout, process.stderr]) boundUnreadOutput(stream);
  // The handlers stay: under `npm start`, one Ctrl-C arrives twice, from the terminal and from npm.
  const stopped = new Promise((resolve) =>
    process.on('SIGINT', resolve).on('SIGTERM', resolve).on('SIGBREAK', resolve),
  );
  // Scripts read the address from the first line, so the warnings of the start wait for it.
  let early: string[] | undefined = [];
  const printSoon = batchedLines(process.stdout);
  const log = (line: string): void => (early ? void early.push(line) : printSoon(line));
  const server = await startServer(
    {
      ...options,
      port: options.port ?? DEFAULT_PORT,
      log: quiet ? undefined : log,
    },
    ofVariables,
  );
  if (!quiet) printOfficialFiles(server.sandboxes.root);
  // A token that the user chose may be a secret of theirs.
  const token = options.token === undefined ? server.token : undefined;
  print(
    [...addresses(server, token, options.publicUrl), ...(quiet ? [] : guidance(server, token))].join('\n'),
  );
  early.forEach(print);
  early = undefined;
  await stopped;
  await server.close().finally(exitDespiteUnreadOutput);
  return 0;
}

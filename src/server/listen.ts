import { isIPv6 } from 'node:net';
import { InputError } from '../input/input-error.js';

/** Words for a server that could not listen. `flag` is the one that sets its port. */
export function listenError(error: unknown, host: string, port: number, flag: string): unknown {
  const causes: Record<string, string> = {
    EADDRINUSE: `Port ${port} is in use on ${host}. Stop what uses it, or choose another with ${flag}.`,
    EACCES:
      process.platform === 'win32'
        ? `Windows keeps port ${port} for another program, or for Hyper-V or WSL. Choose another with ${flag}.`
        : `Port ${port} needs more rights than this user has. Choose one above 1023 with ${flag}.`,
  };
  const { code = '' } = error as NodeJS.ErrnoException;
  const isHostWrong = ['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EINVAL', 'ENOTFOUND', 'EAI_AGAIN'].includes(code);
  const cause = isHostWrong
    ? `${host} is not an address of this machine. Choose another with --host.`
    : causes[code];
  return cause ? new InputError(cause) : error;
}

/** How a client on this machine names a server that listens on `host`. */
export function reachableHost(host: string): string {
  const name = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '::1' : host;
  return isIPv6(name) ? `[${name}]` : name;
}

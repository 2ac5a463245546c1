// Every use of what ssh2 leaves out of its public API. Its version is pinned for this file.
import type { SFTPWrapper } from 'ssh2';

interface SftpInternals {
  _buffer: unknown[];
  _protocol: { exitStatus(channel: number, status: number): void };
  outgoing: { id: number };
}

const internalsOf = (sftp: SFTPWrapper): SftpInternals => sftp as unknown as SftpInternals;

/** How many replies wait for the client to read the earlier ones. */
export const unreadReplies = (sftp: SFTPWrapper): number => internalsOf(sftp)._buffer.length;

export function sendExitStatus(sftp: SFTPWrapper, status: number): void {
  const { _protocol: protocol, outgoing } = internalsOf(sftp);
  protocol.exitStatus(outgoing.id, status);
}

// Every use of what ssh2 leaves out of its public API. Its version is pinned for this file.
import type { SFTPWrapper } from 'ssh2';

interface SftpInternals {
  _buffer: unknown[];
  _protocol: {
    exitStatus(channel: number, status: number): void;
    channelData(channel: number, data: Buffer): void;
  };
  outgoing: { id: number; window: number };
}

const internalsOf = (sftp: SFTPWrapper): SftpInternals => sftp as unknown as SftpInternals;

/** How many replies wait for the client to read the earlier ones. */
export const unreadReplies = (sftp: SFTPWrapper): number => internalsOf(sftp)._buffer.length;

export function sendExitStatus(sftp: SFTPWrapper, status: number): void {
  const { _protocol: protocol, outgoing } = internalsOf(sftp);
  protocol.exitStatus(outgoing.id, status);
}

function withLength(bytes: Buffer): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

/** Adds an extension to the version packet, which is the first that ssh2 sends and has none. */
export function announceExtension(sftp: SFTPWrapper, name: string, version: string): void {
  const internals = internalsOf(sftp);
  const { _protocol: protocol, outgoing } = internals;
  const extension = Buffer.concat([name, version].map((text) => withLength(Buffer.from(text))));
  function channelData(channel: number, packet: Buffer): void {
    internals._protocol = protocol;
    // A client with a tiny window gets the packet in pieces, and so as it is.
    const fits =
      outgoing.window > extension.length && packet.length > 4 && packet.readUInt32BE() === packet.length - 4;
    if (fits) outgoing.window -= extension.length;
    protocol.channelData(channel, fits ? withLength(Buffer.concat([packet.subarray(4), extension])) : packet);
  }
  internals._protocol = new Proxy(protocol, {
    get(target, key): unknown {
      const member: unknown = key === 'channelData' ? channelData : Reflect.get(target, key);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}

export const CHANNELS = ['webservice', 'sftp', 'mail', 'amqp'] as const;
export type Channel = (typeof CHANNELS)[number];

/** A login for one channel. A party that has one cannot be reached there with any other. */
interface ChannelLogin {
  username?: string;
  password?: string;
}

/** A party's channels of electronic communication. `outgoing` is where eSett delivers. */
export interface Channels {
  /** Without it, the first channel that has `outgoing`. */
  preferred?: Channel;
  webservice?: ChannelLogin & { outgoing?: { url: string; username: string; password: string } };
  sftp?: ChannelLogin & {
    outgoing?: { host: string; port?: number; folder?: string; username: string; password: string };
  };
  mail?: { outgoing?: { address: string; host: string; port?: number } };
  amqp?: ChannelLogin & { endpointCode?: string; senderApplication?: string; businessTypePrefix?: string };
  utilts?: { address?: string; interchangePartyId?: string };
}

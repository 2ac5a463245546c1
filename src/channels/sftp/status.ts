import ssh2 from 'ssh2';

export const { STATUS_CODE, OPEN_MODE } = ssh2.utils.sftp;

/** An SFTP status other than OK. */
export class StatusError extends Error {
  /** For the journal. Absent where that has the cause already, and for what clients ask as a matter of course. */
  explanation?: string;
  path?: string;

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }

  because(explanation: string, path?: string): this {
    return Object.assign(this, { explanation, path });
  }
}

export const noSuchFile = (): StatusError => new StatusError(STATUS_CODE.NO_SUCH_FILE, 'No such file');
export const denied = (): StatusError => new StatusError(STATUS_CODE.PERMISSION_DENIED, 'Permission denied');
export const failure = (message = 'Failure'): StatusError => new StatusError(STATUS_CODE.FAILURE, message);
export const endOfFile = (): StatusError => new StatusError(STATUS_CODE.EOF, 'End of file');
export const unsupported = (): StatusError =>
  new StatusError(STATUS_CODE.OP_UNSUPPORTED, 'Operation unsupported');

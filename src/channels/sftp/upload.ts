import { MAX_DOCUMENT_BYTES, TOO_LARGE } from '../../services/msgs/intake.js';
import { CUT_OFF, FAILED, OVERSIZED, CHANNEL_STALL_MS } from '../gateway.js';
import { OVER_BUDGET } from '../../input/memory-budget.js';
import type { Claim } from '../../input/memory-budget.js';
import type { File } from './folders.js';
import { failure } from './status.js';

interface UploadOptions {
  claim: Claim;
  append: boolean;
  /** The size that the client announced, as some do. */
  size?: number;
  /** The sandbox's, as it was when the file was opened. */
  signal: AbortSignal;
  /** Called once, if the file is given up. */
  onLost(outcome: string, explanation: string): void;
}

/** A file while a client writes it. Its pieces may come in any order. */
export class Upload {
  #buffer: Buffer;
  #isLost = false;
  readonly #stall: NodeJS.Timeout;

  constructor(
    readonly file: File,
    private readonly options: UploadOptions,
  ) {
    file.content = this.#buffer = Buffer.from(file.content);
    this.#stall = setTimeout(
      () => this.abandon(`The upload stalled for ${CHANNEL_STALL_MS / 1000} s`),
      CHANNEL_STALL_MS,
    );
    if (!options.claim(this.#buffer.length)) this.#lose(FAILED, OVER_BUDGET);
  }

  get signal(): AbortSignal {
    return this.options.signal;
  }

  write(offset: number, data: Buffer): void {
    const start = this.options.append ? this.file.content.length : offset;
    this.resize(Math.max(this.file.content.length, start + data.length));
    data.copy(this.#buffer, start);
  }

  resize(size: number): void {
    if (this.signal.aborted) this.abandon('The sandbox was reset');
    if (size > MAX_DOCUMENT_BYTES) this.#lose(OVERSIZED, TOO_LARGE);
    if (!this.#isLost && size > this.#buffer.length) {
      const capacity = Math.min(MAX_DOCUMENT_BYTES, Math.max(size, 2 * this.#buffer.length));
      if (this.options.claim(capacity)) this.#buffer = Buffer.concat([this.file.content], capacity);
      else this.#lose(FAILED, OVER_BUDGET);
    }
    if (this.#isLost) throw failure();
    this.#stall.refresh();
    this.#buffer.fill(0, Math.min(size, this.file.content.length), this.file.content.length);
    this.file.content = this.#buffer.subarray(0, size);
  }

  /** Throws unless the file is whole. */
  finish(): void {
    const { file, options } = this;
    if (file.content.length < (options.size ?? 0))
      this.abandon(`The client announced ${options.size} bytes, and closed the file`);
    if (this.#isLost) throw failure();
    file.content = Buffer.from(file.content);
    this.#free();
  }

  abandon(cause: string): void {
    this.#lose(
      CUT_OFF,
      `${cause} after ${this.file.content.length} bytes. The half-written file was not processed, and is gone.`,
    );
  }

  #lose(outcome: string, explanation: string): void {
    if (this.#isLost) return;
    this.#isLost = true;
    this.#free();
    this.file.content = this.#buffer;
    this.options.onLost(outcome, explanation);
  }

  #free(): void {
    clearTimeout(this.#stall);
    this.options.claim(0);
    this.#buffer = Buffer.alloc(0);
    this.file.isOpen = false;
  }
}

import { find } from '../../../documents/edifact/interchange.js';
import type { Interchange, Transaction } from '../../../documents/edifact/interchange.js';
import { valueOf } from '../../../documents/edifact/syntax.js';
import type { SegmentToWrite } from '../../../documents/edifact/syntax.js';
import {
  APERAK,
  CONTRL,
  ESETT_EDIEL_ID,
  UTILTS,
  swedish,
  timeSegments,
  writeInterchange,
} from '../../../documents/edifact/write.js';
import type { Party } from '../../../market/entities.js';
import type { OutgoingMessage } from '../../../sandbox/mailboxes.js';
import { fileStem, newDocumentId, outgoingChannel } from '../outbound/send.js';
import { documentIdOf, documentNameOf } from './flows.js';
import { problemsOf } from './judge.js';
import type { MessageVerdict } from './judge.js';
import { edielIdOf } from './parties.js';
import { EdifactProblem, UNPROCESSABLE, WRONG } from './problem.js';
import { transactionIdOf } from './transaction.js';

const MAX_TEXT = 512;
const COLLATERAL = 'Rejected with the rest, for an error elsewhere.';

/** A refused message may hold anything, and its answer must be valid all the same. */
const echo = (value: string, length = 35): string => value.slice(0, length);

/** Writes eSett's answers to one interchange. */
export class Answers {
  constructor(
    private readonly interchange: Interchange,
    private readonly to: Party,
    private readonly now: number,
  ) {}

  /** Whether the syntax was right. */
  contrl(isAccepted: boolean): OutgoingMessage {
    const { header } = this.interchange;
    const [sender, recipient] = [1, 2].map((element) => this.#identification(element));
    return this.#letter('CONTRL', CONTRL, isAccepted, () => [
      ['UCI', echo(valueOf(header, 4), 14), sender, recipient, isAccepted ? '1' : '4'],
    ]);
  }

  /** An APERAK, unless all that is wrong is that the message cannot be processed. */
  toMessage(verdict: MessageVerdict, isAccepted: boolean): OutgoingMessage {
    const problems = problemsOf(verdict);
    return problems.length > 0 && !problems.some(({ isForAperak }) => isForAperak)
      ? this.#utiltsErr(verdict)
      : this.#aperak(verdict, isAccepted);
  }

  #aperak(verdict: MessageVerdict, isAccepted: boolean): OutgoingMessage {
    const { message, problem, results } = verdict;
    const group = (
      id: string,
      index: number,
      result: unknown,
      transaction?: Transaction,
    ): SegmentToWrite[] => {
      const cause = result instanceof EdifactProblem ? result : undefined;
      const text = isAccepted ? 'OK' : (cause?.message ?? COLLATERAL);
      return [
        ['ERC', [isAccepted ? '100' : cause?.isForAperak ? cause.code : WRONG, '', '260']],
        ['FTX', 'AAO', '', '', echo(text, MAX_TEXT)],
        ['RFF', ['DM', `${id.slice(0, 14)}-${index + 1}`]],
        ...(transaction
          ? [['RFF', ['ACW', echo(transactionIdOf(transaction))]] satisfies SegmentToWrite]
          : []),
      ];
    };
    return this.#letter('APERAK', APERAK, isAccepted, (id) => [
      ['BGM', isAccepted ? '312' : '313', id, '9'],
      ...timeSegments(this.now),
      ['DOC', [echo(documentNameOf(message), 3), '', '260'], echo(documentIdOf(message))],
      ...this.#parties(),
      ...(problem
        ? group(id, 0, problem)
        : [...results].flatMap(([it, result], index) => group(id, index, result, it))),
    ]);
  }

  #utiltsErr({ message, results }: MessageVerdict): OutgoingMessage {
    return this.#letter('UTILTS-ERR', UTILTS, false, (id) => [
      ['BGM', ['ERR', '', '260'], id, '9', 'AB'],
      ...timeSegments(this.now),
      ['MKS', '23', [echo(valueOf(find(message, 'MKS'), 1), 3) || 'E02', '', '260']],
      ...this.#parties(),
      ...[...results].flatMap(([transaction, result], index): SegmentToWrite[] => [
        ['IDE', '24', `${id.slice(0, 14)}-${index + 1}`],
        ['LOC', '239', swedish(echo(valueOf(find(transaction, 'LOC', '239'), 1)))],
        [
          'STS',
          ['E01', '', '260'],
          '41',
          [result instanceof EdifactProblem ? result.code : UNPROCESSABLE.other, '', '260'],
        ],
        ['RFF', ['TN', echo(transactionIdOf(transaction))]],
        ['RFF', [documentNameOf(message), echo(documentIdOf(message))]],
      ]),
    ]);
  }

  #parties(): SegmentToWrite[] {
    return [
      ['NAD', 'MS', swedish(ESETT_EDIEL_ID)],
      ['NAD', 'MR', swedish(edielIdOf(this.to) ?? this.to.code)],
      ['NAD', 'DDX'],
    ];
  }

  #identification(element: number): string[] {
    const { header } = this.interchange;
    return [35, 4, 14].map((length, component) => echo(valueOf(header, element, component), length));
  }

  #letter(
    dataFlow: string,
    type: string[],
    isAccepted: boolean,
    bodyOf: (id: string) => SegmentToWrite[],
  ): OutgoingMessage {
    const { to, now } = this;
    const id = newDocumentId();
    const code = edielIdOf(to) ?? to.code;
    const [given, qualifier, routing] = this.#identification(1);
    const envelope = {
      sender: [ESETT_EDIEL_ID, 'ZZ'],
      recipient: [to.channels?.utilts?.interchangePartyId ?? (given || code), qualifier || 'ZZ', routing],
      now,
      reference: id.slice(0, 14),
      application: echo(valueOf(this.interchange.header, 6), 14),
      acknowledge: type !== CONTRL,
    };
    return {
      id,
      party: to.id,
      dataFlow,
      acknowledgement: isAccepted ? 'accepted' : 'rejected',
      fileName: `${fileStem(now, dataFlow, code, id, ESETT_EDIEL_ID)}.edi`,
      content: writeInterchange(envelope, type, bodyOf(id)),
      channel: to.channels?.utilts?.address ? 'mail' : outgoingChannel(to),
    };
  }
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, useApi } from '../api.js';
import { href } from '../location.js';
import { wallClock } from '../time.js';
import type { InboundView, Message } from '../types.js';
import { Await, Badge, DetailCard, Empty, PageTitle } from '../ui/basics.js';
import { Input } from '../ui/form.js';
import { List } from '../ui/list.js';
import { InboundDetail, OutboundDetail, ResultBadge } from './detail.js';
import { DeliveryBadge, SignBadge } from './steps.js';
import { UploadDialog } from './upload.js';

const LIMIT = 500;

type Row = InboundView | Omit<Message, 'content'>;

function Summary({ row }: { row: Row }): JSX.Element {
  const isInbound = 'resultCode' in row;
  return (
    <>
      <span class="row">
        <strong>{row.dataFlow ?? 'Unknown flow'}</strong>
        <span class="clip grow">{isInbound ? row.party && `from ${row.party}` : `to ${row.party}`}</span>
        {!isInbound && row.package && <Badge>Package</Badge>}
        {!isInbound && <SignBadge of={row} />}
        {isInbound ? <ResultBadge of={row} /> : <DeliveryBadge of={row} />}
      </span>
      <small class="clip">
        {wallClock(row.time).slice(0, 16)} · {(isInbound && row.documentId) || row.id}
      </small>
    </>
  );
}

export function MessagesPage({ segments }: { segments: string[] }): JSX.Element {
  const box = segments[0] === 'outbound' ? 'outbound' : 'inbound';
  return <Messages key={box} box={box} chosen={segments.at(1)} />;
}

function Messages({ box, chosen }: { box: 'inbound' | 'outbound'; chosen?: string }): JSX.Element {
  const [search, setSearch] = useState('');
  const [isUploading, setUploading] = useState(false);
  const isInbound = box === 'inbound';
  const wanted = search.trim();
  const filter = wanted && (isInbound ? path`&search=${wanted}` : path`&id=${wanted}`);
  const loaded = useApi<Row[]>(`/messages/${box}?limit=${LIMIT}${filter}`, { live: true, keep: true });
  const isFound = !wanted || loaded.data?.some((row) => row.id === chosen);
  const id = (isFound ? chosen : undefined) ?? loaded.data?.at(0)?.id;
  const Detail = isInbound ? InboundDetail : OutboundDetail;
  const nothing = wanted ? (
    <Empty title="No message matches">
      {isInbound
        ? 'Letter case matters. A request that was refused with a SOAP fault is only under Traffic.'
        : 'Give the whole id.'}
    </Empty>
  ) : (
    <Empty title="No messages yet">
      {isInbound
        ? 'Send a report to the Messaging Service, or upload a file.'
        : 'Acknowledgements, confirmations, results and data packages show here.'}
    </Empty>
  );
  return (
    <>
      <PageTitle
        title="Messages"
        about="What parties sent to the Messaging Service, and what eSett sent them."
      >
        <button type="button" class="primary" onClick={() => setUploading(true)}>
          Upload a file
        </button>
      </PageTitle>
      <div class="split">
        <section class="card side" aria-label="Search">
          <div class="filters">
            <nav class="switch" aria-label="Direction">
              <a href={href('messages', 'inbound')} aria-current={isInbound}>
                To eSett
              </a>
              <a href={href('messages', 'outbound')} aria-current={!isInbound}>
                From eSett
              </a>
            </nav>
            <Input
              label="Search by id"
              hideLabel
              type="search"
              placeholder={isInbound ? 'message_id or document id' : 'acknowledgement_id or document id'}
              value={search}
              onChange={setSearch}
            />
          </div>
          <Await loaded={loaded}>
            {(rows) =>
              rows.length === 0 ? (
                nothing
              ) : (
                <List
                  key={wanted}
                  label="Messages"
                  rows={rows}
                  item={(row) => ({
                    key: 'sequence' in row ? row.sequence : row.id,
                    href: href('messages', box, row.id),
                    isCurrent: row.id === id,
                    content: <Summary row={row} />,
                  })}
                />
              )
            }
          </Await>
        </section>
        <DetailCard label="Message" href={id && href('messages', box, id)}>
          {id ? (
            <Detail key={id} id={id} />
          ) : (
            <Empty title="No message to show">
              A message shows here with its document, its acknowledgement and each attempt to deliver that.
            </Empty>
          )}
        </DetailCard>
      </div>
      {isUploading && <UploadDialog onClose={() => setUploading(false)} />}
    </>
  );
}

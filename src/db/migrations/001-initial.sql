-- The market, one row for each entry of a market file. `base` is the market at the first start, and
-- `change` what uploads and the control API have done to it since.
CREATE TABLE market_entries (
  layer TEXT NOT NULL CHECK (layer IN ('base', 'change')),
  section TEXT NOT NULL,
  id TEXT NOT NULL,
  entry TEXT NOT NULL,
  PRIMARY KEY (layer, section, id)
);

-- What must stay the same for the stored values to make sense, such as the seed.
CREATE TABLE properties (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
);

-- Reported values, one row for each series and UTC day. `quantities` is 96 little-endian doubles.
-- `qualities` is 96 bytes: 0 where nothing was reported, 1 for metered, or else the quality code.
CREATE TABLE reported_values (
  series TEXT NOT NULL,
  day INTEGER NOT NULL,
  quantities BLOB NOT NULL,
  qualities BLOB NOT NULL,
  PRIMARY KEY (series, day)
);

-- Each message that reached the Messaging Service, refused ones too. Times are the mock's, in ms.
CREATE TABLE inbound_messages (
  id TEXT NOT NULL UNIQUE,
  time INTEGER NOT NULL,
  channel TEXT NOT NULL,
  party TEXT,
  -- Whose ids these are: the party, or the DSO whose code a datahub used.
  sender TEXT,
  data_flow TEXT,
  document_id TEXT,
  document_version INTEGER,
  result_code TEXT NOT NULL,
  accepted INTEGER NOT NULL,
  explanation TEXT,
  content TEXT NOT NULL
);
CREATE UNIQUE INDEX inbound_unique ON inbound_messages (sender, document_id, document_version)
  WHERE result_code = 'MESSAGE_RECEIVED';

-- The mailboxes. A late message is held until the mock's clock reaches `time` or the real one `held_until`.
CREATE TABLE outbound_messages (
  sequence INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL,
  time INTEGER NOT NULL,
  held_until INTEGER,
  party TEXT NOT NULL,
  data_flow TEXT NOT NULL,
  file_name TEXT NOT NULL,
  in_reply_to TEXT,
  size INTEGER NOT NULL,
  content TEXT NOT NULL
);
CREATE INDEX outbound_by_party ON outbound_messages (party, sequence, size);
CREATE INDEX outbound_by_cause ON outbound_messages (in_reply_to);
CREATE INDEX outbound_held ON outbound_messages (time) WHERE held_until IS NOT NULL;

-- A message on its way to a party's own server. `next_attempt` is real time. `attempts` is a JSON list.
CREATE TABLE deliveries (
  message INTEGER PRIMARY KEY REFERENCES outbound_messages ON DELETE CASCADE ON UPDATE CASCADE,
  channel TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('pending', 'delivered', 'failed')),
  next_attempt INTEGER NOT NULL,
  attempts TEXT NOT NULL DEFAULT '[]'
);
CREATE INDEX deliveries_pending ON deliveries (next_attempt) WHERE state = 'pending';

-- Confirmations still to send, one row for each trade or exchange and delivery day. `cause` is the report.
CREATE TABLE open_confirmations (
  data_flow TEXT NOT NULL,
  subject TEXT NOT NULL,
  day INTEGER NOT NULL,
  final INTEGER NOT NULL,
  from_quarter INTEGER NOT NULL,
  to_quarter INTEGER NOT NULL,
  due INTEGER NOT NULL,
  cause TEXT NOT NULL,
  PRIMARY KEY (data_flow, subject, day, final)
);
CREATE INDEX confirmations_due ON open_confirmations (due);

-- Accepted UTILTS transactions. A later row of a series replaces what it overlaps.
-- `series` is a JSON object that names the series. `observations` is a JSON list of [from, to, kWh, quality].
CREATE TABLE utilts_series (
  sequence INTEGER PRIMARY KEY,
  series TEXT NOT NULL,
  from_quarter INTEGER NOT NULL,
  to_quarter INTEGER NOT NULL,
  time INTEGER NOT NULL,
  sender TEXT NOT NULL,
  message_id TEXT NOT NULL,
  document_id TEXT NOT NULL,
  transaction_id TEXT NOT NULL,
  resolution TEXT NOT NULL,
  observations TEXT NOT NULL
);
CREATE INDEX utilts_by_series ON utilts_series (series, from_quarter);

-- Each revision that the transparency platform accepted. `id` is that of its acknowledgement. Only the
-- latest revision keeps `series`, a JSON list that the next is held against. `bytes_so_far` counts all
-- documents up to this one, and so tells which of them are old enough to lose their `content`.
CREATE TABLE transparency_documents (
  sequence INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  time INTEGER NOT NULL,
  sender TEXT NOT NULL,
  data_flow TEXT NOT NULL,
  document_id TEXT NOT NULL,
  revision INTEGER NOT NULL,
  period TEXT NOT NULL,
  bytes_so_far INTEGER NOT NULL,
  series TEXT,
  content TEXT,
  UNIQUE (sender, document_id, revision)
);
CREATE INDEX transparency_kept ON transparency_documents (bytes_so_far) WHERE content IS NOT NULL;

-- What Elhub has offered each supplier. Months count from the year 0. `content` is JSON, and is dropped
-- when the data set is acknowledged.
CREATE TABLE elhub_data_sets (
  id TEXT PRIMARY KEY,
  supplier TEXT NOT NULL,
  last_month INTEGER NOT NULL,
  content TEXT
);
CREATE INDEX elhub_by_supplier ON elhub_data_sets (supplier, last_month);

-- The identifications of the latest requests to Elhub, to notice one that is used again.
CREATE TABLE elhub_requests (
  sequence INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE
);

-- A market entry may now have `periods`, and a production may have dated keys. Every entry of format 1 is valid
-- as it stands. The new number makes an older release refuse the file, where it would have ignored the periods.

-- What waits on the AMQP reply queues. `correlation_id` is AMQP-encoded, so that it keeps its type.
-- `returns` counts how often a receiver has given the reply back.
CREATE TABLE amqp_replies (
  sequence INTEGER PRIMARY KEY AUTOINCREMENT,
  queue TEXT NOT NULL,
  party TEXT NOT NULL,
  time INTEGER NOT NULL,
  message_id TEXT NOT NULL,
  ba_message_id TEXT,
  correlation_id BLOB,
  status TEXT NOT NULL,
  failure TEXT,
  returns INTEGER NOT NULL
);
CREATE INDEX amqp_replies_by_queue ON amqp_replies (queue, sequence);

-- The finished files in the SFTP folders, oldest first. It stays empty in a database that is in memory.
-- `owner` is a party, or a user who acts for several. `modified` is real time, in seconds.
CREATE TABLE sftp_files (
  sequence INTEGER PRIMARY KEY,
  owner TEXT NOT NULL,
  path TEXT NOT NULL,
  modified INTEGER NOT NULL,
  content BLOB NOT NULL,
  UNIQUE (owner, path)
);

-- The messages that are files of data packages. A large document has several `parts`.
CREATE TABLE package_files (
  message INTEGER PRIMARY KEY REFERENCES outbound_messages ON DELETE CASCADE ON UPDATE CASCADE,
  code TEXT NOT NULL,
  part INTEGER NOT NULL,
  parts INTEGER NOT NULL
);

-- The reported days that have yet to be entered in open_confirmations, oldest first. `cause` is their message.
-- `days` is a JSON list of [data flow, subject, from quarter, to quarter, when the gate closes].
CREATE TABLE unqueued_days (
  sequence INTEGER PRIMARY KEY,
  cause TEXT NOT NULL,
  days TEXT NOT NULL
);

-- `acknowledgement` is the sign of an answer. `confirms` is the id of the report that a confirmation followed from.
ALTER TABLE outbound_messages ADD COLUMN acknowledgement TEXT CHECK (acknowledgement IN ('accepted', 'rejected'));
ALTER TABLE outbound_messages ADD COLUMN confirms TEXT;
CREATE INDEX outbound_by_report ON outbound_messages (confirms) WHERE confirms IS NOT NULL;

-- An answer has the sign of its upload, whose row is dropped only if it was refused. A CONTRL has its own.
UPDATE outbound_messages SET acknowledgement = iif(
  iif(
    data_flow = 'CONTRL',
    content GLOB '*UCI+*+1''*UNT+*',
    (SELECT accepted FROM inbound_messages WHERE inbound_messages.id = in_reply_to)
      OR in_reply_to IN (SELECT id FROM transparency_documents)
  ),
  'accepted',
  'rejected'
) WHERE in_reply_to IS NOT NULL AND data_flow IN ('ACK', 'CONTRL', 'APERAK', 'UTILTS-ERR');

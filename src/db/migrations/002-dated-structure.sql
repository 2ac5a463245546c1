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

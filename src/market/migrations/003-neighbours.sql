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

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

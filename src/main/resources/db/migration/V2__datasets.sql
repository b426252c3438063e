-- Runs on SQLite and PostgreSQL. Times are milliseconds since 1970.

-- The owner of a dataset's chunks, which are written and removed in many short transactions.
-- heartbeat: the time of the latest chunk during an upload; NULL once the dataset exists; 0 once
-- the chunks are to be removed.
CREATE TABLE dataset_content (
  id TEXT PRIMARY KEY,
  heartbeat BIGINT
);

-- Whole rows in the binary form of dataset.Chunk, numbered from 0.
CREATE TABLE dataset_chunk (
  content_id TEXT NOT NULL REFERENCES dataset_content (id),
  number INTEGER NOT NULL,
  content BYTEA NOT NULL,
  PRIMARY KEY (content_id, number)
);

-- A row appears here last, when every chunk is stored. description is format.Table as JSON.
CREATE TABLE dataset (
  id TEXT PRIMARY KEY REFERENCES dataset_content (id),
  tenant TEXT NOT NULL,
  name TEXT,
  row_count INTEGER NOT NULL,
  column_count INTEGER NOT NULL,
  created_at BIGINT NOT NULL,
  used_at BIGINT NOT NULL,
  description_version INTEGER NOT NULL,
  description TEXT NOT NULL
);
CREATE INDEX dataset_by_tenant ON dataset (tenant, id);

-- The unfinished jobs and the studies that need a dataset.
CREATE TABLE dataset_use (
  holder TEXT NOT NULL,
  dataset_id TEXT NOT NULL REFERENCES dataset (id),
  PRIMARY KEY (holder, dataset_id)
);
CREATE INDEX dataset_use_by_dataset ON dataset_use (dataset_id);

-- Runs on SQLite and PostgreSQL. Times are milliseconds since 1970.

-- Each row is the answer to the study's latest round.
CREATE TABLE study (
  id TEXT PRIMARY KEY,
  -- The version of the JSON and the bytes in this study's rows, here and below.
  format INTEGER NOT NULL,
  tenant TEXT NOT NULL,
  name TEXT,
  next_round BIGINT NOT NULL,
  finished BOOLEAN NOT NULL,
  status TEXT,
  created_at BIGINT NOT NULL,
  updated_at BIGINT NOT NULL,
  seconds DOUBLE PRECISION NOT NULL,
  -- Of the latest round's body, to tell a retry from a rival.
  fingerprint BYTEA,
  x BYTEA NOT NULL,
  result TEXT NOT NULL
);
CREATE INDEX study_by_tenant ON study (tenant, id);

CREATE TABLE study_problem (
  study_id TEXT PRIMARY KEY REFERENCES study (id) ON DELETE CASCADE,
  problem BYTEA NOT NULL
);

-- The point that was offered, and the values and subgradients there.
CREATE TABLE study_round (
  study_id TEXT NOT NULL REFERENCES study (id) ON DELETE CASCADE,
  round BIGINT NOT NULL,
  evaluation BYTEA NOT NULL,
  PRIMARY KEY (study_id, round)
);

-- The method before next_round. It only shortens a replay, so a migration may empty this table.
CREATE TABLE study_state (
  study_id TEXT PRIMARY KEY REFERENCES study (id) ON DELETE CASCADE,
  next_round BIGINT NOT NULL,
  state BYTEA NOT NULL
);

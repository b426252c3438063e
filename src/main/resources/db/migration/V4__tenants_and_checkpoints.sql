-- Runs on SQLite and PostgreSQL. Times are milliseconds since 1970.

-- last_turn: when a job of the tenant last started. The row is also the lock for its quotas.
CREATE TABLE tenant (
  name TEXT PRIMARY KEY,
  last_turn BIGINT NOT NULL
);

-- What counts towards a tenant's stored bytes. Datasets count by their chunks.
ALTER TABLE job ADD COLUMN stored_bytes BIGINT NOT NULL DEFAULT 0;
UPDATE job SET stored_bytes =
  (SELECT octet_length(problem) FROM job_problem WHERE job_id = job.id)
  + COALESCE((SELECT octet_length(result) FROM job_output WHERE job_id = job.id), 0);
ALTER TABLE study ADD COLUMN stored_bytes BIGINT NOT NULL DEFAULT 0;
UPDATE study SET stored_bytes =
  (SELECT octet_length(problem) FROM study_problem WHERE study_id = study.id)
  + COALESCE((SELECT SUM(octet_length(evaluation)) FROM study_round WHERE study_id = study.id), 0);

-- The datasets that a form made for the job, as a JSON object from part names to ids.
ALTER TABLE job ADD COLUMN datasets TEXT;
-- Such a dataset until its job is stored. It is not listed, and is removed if no job comes.
ALTER TABLE dataset ADD COLUMN provisional BOOLEAN NOT NULL DEFAULT FALSE;
CREATE INDEX dataset_provisional ON dataset (created_at) WHERE provisional;

-- Memory beyond the estimate, which an engine asked for when other work held it.
ALTER TABLE job ADD COLUMN extra_heap_bytes BIGINT NOT NULL DEFAULT 0;
ALTER TABLE job ADD COLUMN extra_off_heap_bytes BIGINT NOT NULL DEFAULT 0;

-- The next two tables hold the work of unfinished jobs. A job's rows go when it ends.

-- The best point and bound of the run in progress, in the binary form of solve.Checkpoint.
CREATE TABLE job_checkpoint (
  job_id TEXT PRIMARY KEY REFERENCES job (id) ON DELETE CASCADE,
  run INTEGER NOT NULL,
  content BYTEA NOT NULL
);

-- The results of a sweep's ended runs, as JSON, numbered from 0.
CREATE TABLE job_run (
  job_id TEXT NOT NULL REFERENCES job (id) ON DELETE CASCADE,
  run INTEGER NOT NULL,
  result BYTEA NOT NULL,
  PRIMARY KEY (job_id, run)
);

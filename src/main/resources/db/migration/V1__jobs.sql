-- Runs on SQLite and PostgreSQL. Times are milliseconds since 1970.

-- The queue, in the shape that db-scheduler reads. Each unfinished job has one row.
CREATE TABLE scheduled_tasks (
  task_name TEXT NOT NULL,
  task_instance TEXT NOT NULL,
  task_data BYTEA,
  execution_time BIGINT NOT NULL,
  picked BOOLEAN NOT NULL,
  picked_by TEXT,
  last_success BIGINT,
  last_failure BIGINT,
  consecutive_failures INTEGER,
  last_heartbeat BIGINT,
  version BIGINT NOT NULL,
  PRIMARY KEY (task_name, task_instance)
);
CREATE INDEX scheduled_tasks_due ON scheduled_tasks (execution_time);

CREATE TABLE job (
  id TEXT PRIMARY KEY,
  -- The version of the JSON in this job's rows, here and below.
  format INTEGER NOT NULL,
  tenant TEXT NOT NULL,
  name TEXT,
  idempotency_key TEXT,
  problem_digest BYTEA,
  heap_bytes BIGINT NOT NULL,
  off_heap_bytes BIGINT NOT NULL,
  state TEXT NOT NULL,
  cancel_requested BOOLEAN NOT NULL DEFAULT FALSE,
  -- The queue row's version when the latest worker took it. No other worker may write.
  fence BIGINT NOT NULL DEFAULT 0,
  attempts INTEGER NOT NULL DEFAULT 0,
  crashes INTEGER NOT NULL DEFAULT 0,
  created_at BIGINT NOT NULL,
  started_at BIGINT,
  finished_at BIGINT,
  progress TEXT,
  status TEXT,
  error TEXT
);
CREATE INDEX job_by_tenant ON job (tenant, id);
CREATE INDEX job_by_state ON job (state, tenant, id);
CREATE INDEX job_by_end ON job (finished_at) WHERE finished_at IS NOT NULL;
CREATE UNIQUE INDEX job_by_key ON job (tenant, idempotency_key) WHERE idempotency_key IS NOT NULL;

-- Large values lie apart, so that a change of state does not rewrite them.
CREATE TABLE job_problem (
  job_id TEXT PRIMARY KEY REFERENCES job (id) ON DELETE CASCADE,
  problem BYTEA NOT NULL
);
CREATE TABLE job_output (
  job_id TEXT PRIMARY KEY REFERENCES job (id) ON DELETE CASCADE,
  trace TEXT NOT NULL,
  result TEXT
);

-- Runs on SQLite and PostgreSQL. Times are milliseconds since 1970.

-- The row outlasts the model's versions, so that no number is given twice. It is also the lock
-- for adding and deleting them.
CREATE TABLE model (
  tenant TEXT NOT NULL,
  name TEXT NOT NULL,
  last_version INTEGER NOT NULL,
  PRIMARY KEY (tenant, name)
);

CREATE TABLE model_version (
  id TEXT PRIMARY KEY,
  -- The version of the JSON in this row and in its document.
  format INTEGER NOT NULL,
  tenant TEXT NOT NULL,
  name TEXT NOT NULL,
  version INTEGER NOT NULL,
  digest BYTEA NOT NULL,
  created_at BIGINT NOT NULL,
  used_at BIGINT NOT NULL,
  stored_bytes BIGINT NOT NULL,
  description TEXT,
  -- Its inputs and values, as saved.ModelInterface in JSON.
  interface TEXT NOT NULL
);
CREATE UNIQUE INDEX model_version_by_name ON model_version (tenant, name, version);

-- The formulas, the default data and the settings, as a problem's JSON.
CREATE TABLE model_document (
  version_id TEXT PRIMARY KEY REFERENCES model_version (id) ON DELETE CASCADE,
  document BYTEA NOT NULL
);

-- The saved model that a job was made from. Its problem is stored whole all the same.
ALTER TABLE job ADD COLUMN model_name TEXT;
ALTER TABLE job ADD COLUMN model_version INTEGER;
CREATE INDEX job_by_model ON job (tenant, model_name) WHERE model_name IS NOT NULL AND finished_at IS NULL;

ALTER TABLE job ADD COLUMN callback_url TEXT;
ALTER TABLE job ADD COLUMN callback_state TEXT;
ALTER TABLE job ADD COLUMN callback_attempts INTEGER NOT NULL DEFAULT 0;
ALTER TABLE job ADD COLUMN callback_error TEXT;

-- The callbacks that are due, in the shape that db-scheduler reads. A row is added as its job ends,
-- and outlasts the job. task_data is job.callback.Message in JSON.
CREATE TABLE callback_task (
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
CREATE INDEX callback_task_due ON callback_task (execution_time);

package dev.switchback.job.state;

import dev.switchback.method.Status;
import dev.switchback.problem.Memory;
import dev.switchback.solve.Progress;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** Adds and reads jobs. Their changes of state are in {@link Transitions}. */
@Component
public class JobStore {
  /** The version of the JSON that this release stores. */
  static final int FORMAT = 2;

  private static final String COLUMNS =
      "id, name, state, created_at, started_at, finished_at, attempts, progress, status, error, datasets, model_name, model_version, callback_url, callback_state, callback_attempts, callback_error";

  private final JdbcClient sql;
  private final JsonMapper json;

  /** An idempotency key, with the digest of the problem that it came with. */
  public record Receipt(String key, byte[] digest) {}

  /** The job that a key was first used for. */
  public record Earlier(String id, byte[] digest) {}

  /** As plain JSON, in which a number takes about twice its packed bytes. */
  public record Sizes(long problemBytes, long resultBytes) {}

  JobStore(JdbcClient sql, JsonMapper json) {
    this.sql = sql;
    this.json = json;
  }

  /** Joins the caller's transaction. Adds nothing and returns false if the key is taken. */
  public boolean insert(
      Tenant tenant, Job job, byte[] problem, Memory memory, @Nullable Receipt receipt) {
    int added =
        sql.sql(
                """
                INSERT INTO job (id, format, tenant, name, idempotency_key, problem_digest,
                  heap_bytes, off_heap_bytes, state, created_at, stored_bytes, datasets, model_name, model_version, callback_url, callback_state)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, 'QUEUED', ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING""")
            .params(job.id(), FORMAT, tenant.name())
            .param(job.name())
            .param(receipt == null ? null : receipt.key())
            .param(receipt == null ? null : receipt.digest())
            .params(memory.heapBytes(), memory.offHeapBytes(), job.createdAt().toEpochMilli())
            .param(problem.length)
            .param(job.datasets() == null ? null : json.writeValueAsString(job.datasets()))
            .param(job.model() == null ? null : job.model().name())
            .param(job.model() == null ? null : job.model().version())
            .param(job.callback() == null ? null : job.callback().url())
            .param(job.callback() == null ? null : job.callback().state().name())
            .update();
    if (added == 1) {
      sql.sql("INSERT INTO job_problem VALUES (?, ?)").params(job.id(), problem).update();
    }
    return added == 1;
  }

  public Optional<Earlier> findByKey(Tenant tenant, String key) {
    return sql.sql("SELECT id, problem_digest FROM job WHERE tenant = ? AND idempotency_key = ?")
        .params(tenant.name(), key)
        .query((row, number) -> new Earlier(row.getString(1), row.getBytes(2)))
        .optional();
  }

  /** Empty unless the job is the tenant's. */
  public Optional<Sizes> sizes(Tenant tenant, String id) {
    return sql.sql(
            """
            SELECT octet_length(problem), octet_length(result)
            FROM job JOIN job_problem p ON p.job_id = id LEFT JOIN job_output o ON o.job_id = id
            WHERE id = ? AND tenant = ?""")
        .params(id, tenant.name())
        .query((row, number) -> new Sizes(row.getLong(1), 2 * row.getLong(2)))
        .optional();
  }

  public Optional<Job> find(String id) {
    return sql.sql(
            "SELECT "
                + COLUMNS
                + ", result FROM job LEFT JOIN job_output ON job_id = id WHERE id = ?")
        .param(id)
        .query(this::job)
        .optional();
  }

  /** The job without its result. */
  public Optional<Job> summary(String id) {
    return sql.sql("SELECT " + COLUMNS + ", NULL AS result FROM job WHERE id = ?")
        .param(id)
        .query(this::job)
        .optional();
  }

  public List<Job> list(Tenant tenant, @Nullable JobState state, Paging paging) {
    return sql.sql(
            "SELECT "
                + COLUMNS
                + ", NULL AS result FROM job WHERE tenant = :tenant AND id < :before"
                + (state == null ? "" : " AND state = :state")
                + " ORDER BY id DESC LIMIT :size")
        .param("tenant", tenant.name())
        .param("before", paging.before())
        .param("state", String.valueOf(state))
        .param("size", paging.fetchSize())
        .query(this::job)
        .list();
  }

  public Optional<byte[]> problem(String id) {
    return sql.sql("SELECT problem FROM job_problem WHERE job_id = ?")
        .param(id)
        .query((row, number) -> row.getBytes(1))
        .optional();
  }

  public List<Progress> trace(String id) {
    return sql.sql("SELECT trace FROM job_output WHERE job_id = ?")
        .param(id)
        .query((row, number) -> Arrays.asList(json.readValue(row.getString(1), Progress[].class)))
        .optional()
        .orElse(List.of());
  }

  /** How many queued jobs each tenant has, if it has any. */
  public Map<Tenant, Integer> countQueued() {
    return sql
        .sql("SELECT tenant, COUNT(*) FROM job WHERE state = 'QUEUED' GROUP BY tenant")
        .query((row, number) -> Map.entry(new Tenant(row.getString(1)), row.getInt(2)))
        .list()
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  /** Those of the given jobs that are queued or running. */
  public List<UnfinishedJob> unfinished(List<String> ids) {
    return sql.sql(
            """
            SELECT id, tenant, state, fence, cancel_requested, crashes, heap_bytes, off_heap_bytes,
              extra_heap_bytes, extra_off_heap_bytes, created_at
            FROM job WHERE id IN (:ids) AND finished_at IS NULL""")
        .param("ids", ids)
        .query(
            (row, number) ->
                new UnfinishedJob(
                    row.getString("id"),
                    new Tenant(row.getString("tenant")),
                    JobState.valueOf(row.getString("state")),
                    row.getLong("fence"),
                    row.getBoolean("cancel_requested"),
                    row.getInt("crashes"),
                    new Memory(row.getLong("heap_bytes"), row.getLong("off_heap_bytes")),
                    new Memory(
                        row.getLong("extra_heap_bytes"), row.getLong("extra_off_heap_bytes")),
                    Instant.ofEpochMilli(row.getLong("created_at"))))
        .list();
  }

  public Optional<UnfinishedJob> unfinished(String id) {
    return unfinished(List.of(id)).stream().findFirst();
  }

  private Job job(ResultSet row, int number) throws SQLException {
    String progress = row.getString("progress");
    String status = row.getString("status");
    String result = row.getString("result");
    String datasets = row.getString("datasets");
    String model = row.getString("model_name");
    String callback = row.getString("callback_url");
    return new Job(
        row.getString("id"),
        row.getString("name"),
        JobState.valueOf(row.getString("state")),
        Instant.ofEpochMilli(row.getLong("created_at")),
        time(row, "started_at"),
        time(row, "finished_at"),
        row.getInt("attempts"),
        progress == null ? null : json.readValue(progress, Progress.class),
        status == null ? null : Status.valueOf(status),
        result == null ? null : new StoredResult(result, false),
        row.getString("error"),
        datasets == null
            ? null
            : json.readValue(datasets, new TypeReference<Map<String, String>>() {}),
        model == null ? null : new Job.ModelVersion(model, row.getInt("model_version")),
        callback == null
            ? null
            : new Job.Callback(
                callback,
                Job.Callback.State.valueOf(row.getString("callback_state")),
                row.getInt("callback_attempts"),
                row.getString("callback_error")));
  }

  private static @Nullable Instant time(ResultSet row, String column) throws SQLException {
    long millis = row.getLong(column);
    return row.wasNull() ? null : Instant.ofEpochMilli(millis);
  }
}

package dev.switchback.job.state;

import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * What an unfinished job has achieved: its checkpoint, and a sweep's ended runs. Writes join the
 * transaction of a {@link Transitions transition}, which checks the fence.
 */
@Component
public class SavedWork {
  private final JdbcClient sql;

  SavedWork(JdbcClient sql) {
    this.sql = sql;
  }

  public Optional<byte[]> checkpoint(String jobId, int run) {
    return sql.sql("SELECT content FROM job_checkpoint WHERE job_id = ? AND run = ?")
        .params(jobId, run)
        .query((row, number) -> row.getBytes(1))
        .optional();
  }

  public List<byte[]> endedRuns(String jobId) {
    return sql.sql("SELECT result FROM job_run WHERE job_id = ? ORDER BY run")
        .param(jobId)
        .query((row, number) -> row.getBytes(1))
        .list();
  }

  public int countEndedRuns(String jobId) {
    return sql.sql("SELECT COUNT(*) FROM job_run WHERE job_id = ?")
        .param(jobId)
        .query(Integer.class)
        .single();
  }

  public boolean exists(String jobId) {
    return sql.sql(
            """
            SELECT EXISTS (SELECT 1 FROM job_checkpoint WHERE job_id = :id)
              OR EXISTS (SELECT 1 FROM job_run WHERE job_id = :id)""")
        .param("id", jobId)
        .query(Boolean.class)
        .single();
  }

  void saveCheckpoint(String jobId, int run, byte[] content) {
    sql.sql(
            """
            INSERT INTO job_checkpoint VALUES (?, ?, ?)
            ON CONFLICT (job_id) DO UPDATE SET run = excluded.run, content = excluded.content""")
        .params(jobId, run, content)
        .update();
  }

  /** A repeat, after a commit whose answer was lost, changes nothing. */
  void saveRun(String jobId, int run, byte[] result) {
    sql.sql("INSERT INTO job_run VALUES (?, ?, ?) ON CONFLICT DO NOTHING")
        .params(jobId, run, result)
        .update();
  }

  void discard(String jobId) {
    sql.sql("DELETE FROM job_checkpoint WHERE job_id = ?").param(jobId).update();
    sql.sql("DELETE FROM job_run WHERE job_id = ?").param(jobId).update();
  }
}

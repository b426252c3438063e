package dev.switchback.study;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.solve.Evaluation;
import dev.switchback.store.Expiry;
import dev.switchback.tenant.Quotas;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** The SQL of studies. Each change is one transaction. */
@Component
class StudyStore {
  /** The version of the JSON and the bytes that this release stores. */
  private static final int FORMAT = 1;

  private static final String COLUMNS =
      "id, name, next_round, finished, status, created_at, updated_at";

  private final JdbcClient sql;
  private final TransactionTemplate transactions;
  private final DatasetAccess datasets;
  private final Quotas quotas;

  /** A method's state, as it was saved before the given round. */
  record Saved(long nextRound, byte[] state) {}

  StudyStore(
      JdbcClient sql, TransactionTemplate transactions, DatasetAccess datasets, Quotas quotas) {
    this.quotas = quotas;
    this.sql = sql;
    this.transactions = transactions;
    this.datasets = datasets;
  }

  void insert(
      Tenant tenant,
      Position first,
      byte[] problem,
      Collection<String> datasetIds,
      byte @Nullable [] state) {
    Study study = first.study();
    transactions.executeWithoutResult(
        each -> {
          quotas.lock(tenant);
          quotas.checkStored(tenant, problem.length);
          bind(
                  """
                  INSERT INTO study (id, format, tenant, name, next_round, finished, status,
                    created_at, updated_at, seconds, fingerprint, x, result, stored_bytes)
                  VALUES (:id, :format, :tenant, :name, :round, :finished, :status,
                    :now, :now, :seconds, :fingerprint, :x, :result, :bytes)""",
                  first)
              .param("format", FORMAT)
              .param("bytes", problem.length)
              .param("tenant", tenant.name())
              .param("name", study.name())
              .update();
          sql.sql("INSERT INTO study_problem VALUES (?, ?)").params(study.id(), problem).update();
          datasets.hold(tenant, datasetIds, study.id());
          finishChange(study, state);
        });
  }

  /** Stores a round with its answer, unless the study has moved on or is gone. */
  boolean advance(Tenant tenant, Evaluation played, Position next, byte @Nullable [] state) {
    Study study = next.study();
    Tape tape = Tape.writer();
    played.write(tape);
    byte[] round = tape.bytes();
    return Boolean.TRUE.equals(
        transactions.execute(
            each -> {
              quotas.lock(tenant);
              quotas.checkStored(tenant, round.length);
              String update =
                  """
                  UPDATE study SET next_round = :round, finished = :finished, status = :status,
                    updated_at = :now, seconds = :seconds, fingerprint = :fingerprint, x = :x,
                    result = :result, stored_bytes = stored_bytes + :bytes
                  WHERE id = :id AND next_round = :played""";
              if (bind(update, next)
                      .param("played", played.round())
                      .param("bytes", round.length)
                      .update()
                  == 0) {
                return false;
              }
              sql.sql("INSERT INTO study_round VALUES (?, ?, ?)")
                  .params(study.id(), played.round(), round)
                  .update();
              finishChange(study, state);
              return true;
            }));
  }

  private JdbcClient.StatementSpec bind(String statement, Position position) {
    Study study = position.study();
    Tape x = Tape.writer();
    x.numbers(Objects.requireNonNull(study.x()));
    return sql.sql(statement)
        .param("id", study.id())
        .param("round", study.round())
        .param("finished", study.finished())
        .param("status", study.status() == null ? null : study.status().name())
        .param("now", study.updatedAt().toEpochMilli())
        .param("seconds", position.seconds())
        .param("fingerprint", position.fingerprint())
        .param("x", x.bytes())
        .param("result", study.result());
  }

  private void finishChange(Study study, byte @Nullable [] state) {
    if (state != null) {
      sql.sql(
              """
              INSERT INTO study_state VALUES (?, ?, ?) ON CONFLICT (study_id)
              DO UPDATE SET next_round = excluded.next_round, state = excluded.state""")
          .params(study.id(), study.round(), state)
          .update();
    }
    if (study.finished()) {
      datasets.release(study.id());
    }
  }

  Optional<Position> find(Tenant tenant, String id) {
    return sql.sql(
            "SELECT "
                + COLUMNS
                + ", x, result, fingerprint, seconds FROM study WHERE id = ? AND tenant = ?")
        .params(id, tenant.name())
        .query(
            (row, number) ->
                new Position(study(row), row.getBytes("fingerprint"), row.getDouble("seconds")))
        .optional();
  }

  List<Study> list(Tenant tenant, Paging paging) {
    return sql.sql(
            "SELECT "
                + COLUMNS
                + ", NULL AS x, NULL AS result FROM study WHERE tenant = ? AND id < ?"
                + " ORDER BY id DESC LIMIT ?")
        .params(tenant.name(), paging.before(), paging.fetchSize())
        .query((row, number) -> study(row))
        .list();
  }

  Optional<byte[]> problem(String id) {
    return sql.sql("SELECT problem FROM study_problem WHERE study_id = ?")
        .param(id)
        .query((row, number) -> row.getBytes(1))
        .optional();
  }

  /** The saved state, unless it is older than the given round. */
  Optional<Saved> saved(String id, long round) {
    return sql.sql(
            "SELECT next_round, state FROM study_state WHERE study_id = ? AND next_round >= ?")
        .params(id, round)
        .query((row, number) -> new Saved(row.getLong(1), row.getBytes(2)))
        .optional();
  }

  Optional<Evaluation> round(String id, long round) {
    return sql.sql("SELECT evaluation FROM study_round WHERE study_id = ? AND round = ?")
        .params(id, round)
        .query((row, number) -> Evaluation.read(Tape.reader(row.getBytes(1))))
        .optional();
  }

  void delete(String id) {
    deleteUnlessUsedSince(id, Long.MAX_VALUE);
  }

  @EventListener
  void expire(Expiry expiry) {
    long before = expiry.before().toEpochMilli();
    sql.sql("SELECT id FROM study WHERE updated_at < ?")
        .param(before)
        .query((row, number) -> row.getString(1))
        .list()
        .forEach(id -> deleteUnlessUsedSince(id, before));
  }

  private void deleteUnlessUsedSince(String id, long millis) {
    transactions.executeWithoutResult(
        each -> {
          String delete = "DELETE FROM study WHERE id = ? AND updated_at < ?";
          if (sql.sql(delete).params(id, millis).update() == 1) {
            datasets.release(id);
          }
        });
  }

  private static Study study(ResultSet row) throws SQLException {
    String status = row.getString("status");
    byte[] bytes = row.getBytes("x");
    double[] x = null;
    if (bytes != null) {
      x = new double[bytes.length / Double.BYTES];
      Tape.reader(bytes).numbers(x);
    }
    return new Study(
        row.getString("id"),
        row.getString("name"),
        row.getLong("next_round"),
        x,
        row.getBoolean("finished"),
        status == null ? null : Status.valueOf(status),
        row.getString("result"),
        Instant.ofEpochMilli(row.getLong("created_at")),
        Instant.ofEpochMilli(row.getLong("updated_at")));
  }
}

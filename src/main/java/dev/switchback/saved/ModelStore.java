package dev.switchback.saved;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.store.Expiry;
import dev.switchback.store.Ids;
import dev.switchback.tenant.Quotas;
import dev.switchback.web.ApiException;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/** The versions of each tenant's models. */
@Component
class ModelStore {
  /** The version of the JSON that this release stores. */
  private static final int FORMAT = 1;

  private static final String COLUMNS = "id, name, version, created_at, description, interface";

  private final JdbcClient sql;
  private final TransactionTemplate transactions;
  private final DatasetAccess datasets;
  private final Quotas quotas;

  /** A version without its document. */
  record Row(
      String id,
      String name,
      int version,
      Instant createdAt,
      @Nullable String description,
      ModelInterface face) {}

  /** A version that has been checked, and has no number yet. */
  record Draft(
      byte[] document,
      byte[] digest,
      @Nullable String description,
      ModelInterface face,
      Set<String> datasetIds) {}

  private record Key(Tenant tenant, String name, int version, String id) {
    /** As a dataset's refusal names it. */
    String holder() {
      return "the model %s, version %s (%s)".formatted(name, version, id);
    }
  }

  ModelStore(
      JdbcClient sql, TransactionTemplate transactions, DatasetAccess datasets, Quotas quotas) {
    this.sql = sql;
    this.transactions = transactions;
    this.datasets = datasets;
    this.quotas = quotas;
  }

  /** The id of the given version, or of the latest. */
  Optional<String> find(Tenant tenant, String name, @Nullable Integer version) {
    return sql.sql(
            "SELECT id FROM model_version WHERE tenant = ? AND name = ? AND version BETWEEN ? AND ? ORDER BY version DESC LIMIT 1")
        .params(
            tenant.name(),
            name,
            version == null ? 1 : version,
            version == null ? Integer.MAX_VALUE : version)
        .query((row, number) -> row.getString(1))
        .optional();
  }

  /** The id of the latest version, if it has this digest. That counts as a use. */
  Optional<String> unchanged(Tenant tenant, String name, byte[] digest) {
    return find(tenant, name, null)
        .filter(
            id ->
                sql.sql("UPDATE model_version SET used_at = ? WHERE id = ? AND digest = ?")
                        .params(System.currentTimeMillis(), id, digest)
                        .update()
                    == 1);
  }

  Optional<Row> row(String id) {
    return sql.sql("SELECT " + COLUMNS + " FROM model_version WHERE id = ?")
        .param(id)
        .query(ModelStore::row)
        .optional();
  }

  long documentBytes(String id) {
    return sql.sql("SELECT stored_bytes FROM model_version WHERE id = ?")
        .param(id)
        .query(Long.class)
        .optional()
        .orElse(0L);
  }

  Optional<byte[]> document(String id) {
    return sql.sql("SELECT document FROM model_document WHERE version_id = ?")
        .param(id)
        .query((row, number) -> row.getBytes(1))
        .optional();
  }

  /** The latest version of each model, the newest first. */
  List<Row> list(Tenant tenant, Paging paging) {
    return sql.sql(
            "SELECT "
                + COLUMNS
                + """
                 FROM model_version v WHERE tenant = ? AND id < ? AND NOT EXISTS (
                  SELECT 1 FROM model_version WHERE tenant = v.tenant AND name = v.name AND version > v.version)
                ORDER BY id DESC LIMIT ?""")
        .params(tenant.name(), paging.before(), paging.fetchSize())
        .query(ModelStore::row)
        .list();
  }

  List<Integer> versions(Tenant tenant, String name) {
    return keys(tenant, name).stream().map(Key::version).toList();
  }

  /** The new version's id. Empty if the latest version has the draft's digest by now. */
  Optional<String> add(Tenant tenant, String name, Draft draft) {
    return transactions.<Optional<String>>execute(
        transaction -> {
          quotas.lock(tenant);
          lock(tenant, name);
          if (unchanged(tenant, name, draft.digest()).isPresent()) {
            return Optional.empty();
          }
          quotas.checkStored(tenant, draft.document().length);
          int version =
              sql.sql(
                      "UPDATE model SET last_version = last_version + 1 WHERE tenant = ? AND name = ? RETURNING last_version")
                  .params(tenant.name(), name)
                  .query(Integer.class)
                  .single();
          Key key = new Key(tenant, name, version, Ids.next());
          insert(key, draft);
          datasets.hold(tenant, draft.datasetIds(), key.holder());
          return Optional.of(key.id());
        });
  }

  private void insert(Key key, Draft draft) {
    long now = System.currentTimeMillis();
    sql.sql(
            """
            INSERT INTO model_version (id, format, tenant, name, version, digest, created_at, used_at, stored_bytes,
              description, interface) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""")
        .params(
            key.id(),
            FORMAT,
            key.tenant().name(),
            key.name(),
            key.version(),
            draft.digest(),
            now,
            now,
            draft.document().length)
        .param(draft.description())
        .param(JsonMapper.shared().writeValueAsString(draft.face()))
        .update();
    sql.sql("INSERT INTO model_document VALUES (?, ?)").params(key.id(), draft.document()).update();
  }

  /**
   * Notes a use, and tells whether the version exists. In a transaction, a deletion comes wholly
   * before or after.
   */
  boolean touch(String id) {
    return sql.sql("UPDATE model_version SET used_at = ? WHERE id = ?")
            .params(System.currentTimeMillis(), id)
            .update()
        == 1;
  }

  /** Deletes one version or all, and gives their ids. Refuses if an unfinished job runs one. */
  List<String> delete(Tenant tenant, String name, @Nullable Integer version) {
    return transactions.execute(
        transaction -> {
          lock(tenant, name);
          List<Key> keys =
              keys(tenant, name).stream()
                  .filter(key -> version == null || key.version() == version)
                  .toList();
          keys.forEach(key -> touch(key.id()));
          List<String> jobs =
              keys.stream().flatMap(key -> unfinishedJobs(key).stream()).limit(5).toList();
          if (!jobs.isEmpty()) {
            throw ApiException.conflict(
                "Unfinished jobs run this model, among them %s. Let them end, or cancel them."
                    .formatted(String.join(", ", jobs)));
          }
          keys.forEach(this::remove);
          return keys.stream().map(Key::id).toList();
        });
  }

  /**
   * A model's latest version stays while any other is used, so that its name never falls back to an
   * older one.
   */
  @EventListener
  void expire(Expiry expiry) {
    long before = expiry.before().toEpochMilli();
    List<Key> idle =
        sql.sql(
                "SELECT tenant, name, version, id FROM model_version WHERE used_at < ? ORDER BY version")
            .param(before)
            .query(ModelStore::key)
            .list();
    for (Key key : idle) {
      transactions.executeWithoutResult(
          transaction -> {
            lock(key.tenant(), key.name());
            List<Integer> versions = versions(key.tenant(), key.name());
            boolean shields =
                versions.size() > 1 && versions.get(versions.size() - 1) == key.version();
            if (!shields
                && sql.sql(
                            "UPDATE model_version SET used_at = used_at WHERE id = ? AND used_at < ?")
                        .params(key.id(), before)
                        .update()
                    == 1
                && unfinishedJobs(key).isEmpty()) {
              remove(key);
            }
          });
    }
  }

  private void lock(Tenant tenant, String name) {
    sql.sql(
            "INSERT INTO model VALUES (?, ?, 0) ON CONFLICT (tenant, name) DO UPDATE SET last_version = model.last_version")
        .params(tenant.name(), name)
        .update();
  }

  private List<Key> keys(Tenant tenant, String name) {
    return sql.sql(
            "SELECT tenant, name, version, id FROM model_version WHERE tenant = ? AND name = ? ORDER BY version")
        .params(tenant.name(), name)
        .query(ModelStore::key)
        .list();
  }

  private List<String> unfinishedJobs(Key key) {
    return sql.sql(
            "SELECT id FROM job WHERE tenant = ? AND model_name = ? AND model_version = ? AND finished_at IS NULL ORDER BY id LIMIT 5")
        .params(key.tenant().name(), key.name(), key.version())
        .query((row, number) -> row.getString(1))
        .list();
  }

  private void remove(Key key) {
    sql.sql("DELETE FROM model_version WHERE id = ?").param(key.id()).update();
    datasets.release(key.holder());
  }

  private static Key key(ResultSet row, int number) throws SQLException {
    return new Key(new Tenant(row.getString(1)), row.getString(2), row.getInt(3), row.getString(4));
  }

  private static Row row(ResultSet row, int number) throws SQLException {
    return new Row(
        row.getString("id"),
        row.getString("name"),
        row.getInt("version"),
        Instant.ofEpochMilli(row.getLong("created_at")),
        row.getString("description"),
        JsonMapper.shared().readValue(row.getString("interface"), ModelInterface.class));
  }
}

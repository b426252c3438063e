package dev.switchback.dataset.storage;

import dev.switchback.format.Table;
import dev.switchback.problem.Spelling;
import dev.switchback.tenant.Quotas;
import dev.switchback.web.ApiException;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Which datasets exist, whose they are and who needs them. */
@Repository
public class Catalogue {
  /**
   * Version 2 added date columns, and 3 infinite cells and JSON. An earlier one reads as a table
   * without them.
   */
  private static final int DESCRIPTION_VERSION = 3;

  private static final String SUMMARY =
      "SELECT id, name, row_count, column_count, created_at FROM dataset WHERE tenant = ? AND ";

  private static final String REGISTRATION = "registration";

  private final JdbcClient sql;
  private final TransactionTemplate transactions;
  private final ChunkStore contents;
  private final Quotas quotas;

  Catalogue(JdbcClient sql, TransactionTemplate transactions, ChunkStore contents, Quotas quotas) {
    this.sql = sql;
    this.transactions = transactions;
    this.contents = contents;
    this.quotas = quotas;
  }

  /** A provisional dataset is not listed until something holds it. */
  public void add(Tenant tenant, DatasetSummary dataset, Table table, boolean provisional) {
    add(tenant, dataset, table, provisional, null);
  }

  /**
   * The same with what {@link #registration} returns, for a dataset whose files stay where they
   * are.
   */
  public void add(
      Tenant tenant,
      DatasetSummary dataset,
      Table table,
      boolean provisional,
      @Nullable Record registration) {
    ObjectNode tree = JsonMapper.shared().valueToTree(table);
    String description =
        JsonMapper.shared()
            .writeValueAsString(
                registration == null ? tree : tree.putPOJO(REGISTRATION, registration));
    long now = dataset.createdAt().toEpochMilli();
    transactions.executeWithoutResult(
        status -> {
          quotas.lock(tenant);
          contents.keep(dataset.id());
          sql.sql(
                  "INSERT INTO dataset (id, tenant, name, row_count, column_count, created_at, used_at, description_version, description, provisional) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
              .params(dataset.id(), tenant.name())
              .param(dataset.name())
              .params(
                  table.rows(),
                  table.columns(),
                  now,
                  now,
                  DESCRIPTION_VERSION,
                  description,
                  provisional)
              .update();
          quotas.checkStored(tenant, 0);
        });
  }

  public Optional<DatasetSummary> find(Tenant tenant, String id) {
    // PostgreSQL refuses text that holds a NUL.
    return id.indexOf(0) >= 0
        ? Optional.empty()
        : sql.sql(SUMMARY + "id = ?")
            .params(tenant.name(), id)
            .query(Catalogue::summary)
            .optional();
  }

  public Page<DatasetSummary> list(Tenant tenant, Paging paging, @Nullable String name) {
    // No stored name holds a control character, and PostgreSQL refuses a NUL.
    List<String> named = name == null ? List.of() : List.of(name.replace('\0', '\1'));
    return paging.page(
        sql.sql(
                SUMMARY
                    + (name == null ? "" : "name = ? AND ")
                    + "NOT provisional AND id < ? ORDER BY id DESC LIMIT ?")
            .param(tenant.name())
            .params(named)
            .params(paging.before(), paging.fetchSize())
            .query(Catalogue::summary)
            .list(),
        DatasetSummary::id);
  }

  private static DatasetSummary summary(ResultSet row, int index) throws SQLException {
    return new DatasetSummary(
        row.getString(1),
        row.getString(2),
        row.getInt(3),
        row.getInt(4),
        Instant.ofEpochMilli(row.getLong(5)));
  }

  public Optional<Table> describe(String id) {
    return sql.sql("SELECT description_version, description FROM dataset WHERE id = ?")
        .param(id)
        .query(
            (row, index) -> {
              if (row.getInt(1) > DESCRIPTION_VERSION) {
                throw new IllegalStateException("A dataset was stored by a later release");
              }
              return JsonMapper.shared().readValue(row.getString(2), Table.class);
            })
        .optional();
  }

  public <T extends Record> Optional<T> registration(String id, Class<T> type) {
    return sql.sql("SELECT description FROM dataset WHERE id = ?")
        .param(id)
        .query(String.class)
        .optional()
        .map(
            description ->
                JsonMapper.shared()
                    .treeToValue(
                        JsonMapper.shared().readTree(description).required(REGISTRATION), type));
  }

  /** The update locks the dataset's row, so that a deletion comes wholly before or after. */
  public void hold(Tenant tenant, String id, String holder) {
    if (sql.sql("UPDATE dataset SET used_at = ?, provisional = FALSE WHERE id = ? AND tenant = ?")
            .params(System.currentTimeMillis(), id, tenant.name())
            .update()
        == 0) {
      throw ApiException.invalid(
          "", "The dataset " + Spelling.quote(id) + " has just been deleted. Upload it again.");
    }
    sql.sql("INSERT INTO dataset_use (holder, dataset_id) VALUES (?, ?) ON CONFLICT DO NOTHING")
        .params(holder, id)
        .update();
  }

  public void release(String holder) {
    for (String id :
        sql.sql("SELECT dataset_id FROM dataset_use WHERE holder = ? ORDER BY dataset_id")
            .param(holder)
            .query(String.class)
            .list()) {
      sql.sql("UPDATE dataset SET used_at = ? WHERE id = ?")
          .params(System.currentTimeMillis(), id)
          .update();
      sql.sql("DELETE FROM dataset_use WHERE holder = ? AND dataset_id = ?")
          .params(holder, id)
          .update();
    }
  }

  /** Removes the dataset if it was last used before the time. Returns some of those who keep it. */
  public List<String> remove(String id, long usedBefore) {
    return transactions.execute(
        status -> {
          if (sql.sql("UPDATE dataset SET used_at = used_at WHERE id = ? AND used_at < ?")
                  .params(id, usedBefore)
                  .update()
              == 0) {
            return List.of();
          }
          List<String> holders =
              sql.sql("SELECT holder FROM dataset_use WHERE dataset_id = ? ORDER BY holder LIMIT 5")
                  .param(id)
                  .query(String.class)
                  .list();
          if (holders.isEmpty()) {
            sql.sql("DELETE FROM dataset WHERE id = ?").param(id).update();
            contents.abandon(id);
          }
          return holders;
        });
  }

  public List<String> provisionalSince(Instant time) {
    return sql.sql("SELECT id FROM dataset WHERE provisional AND created_at < ?")
        .param(time.toEpochMilli())
        .query(String.class)
        .list();
  }

  public List<String> idleSince(Instant time) {
    return sql.sql(
            "SELECT id FROM dataset WHERE used_at < ? AND id NOT IN (SELECT dataset_id FROM dataset_use)")
        .param(time.toEpochMilli())
        .query(String.class)
        .list();
  }
}

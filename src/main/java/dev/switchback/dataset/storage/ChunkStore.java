package dev.switchback.dataset.storage;

import dev.switchback.store.Flushing;
import dev.switchback.web.ApiException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.support.TransactionTemplate;

/** The stored chunks. No transaction writes more than a few, so other writers never wait long. */
@Repository
public class ChunkStore {
  private static final int CHUNKS_A_DELETE = 8;

  private final JdbcClient sql;
  private final TransactionTemplate transactions;

  ChunkStore(JdbcClient sql, TransactionTemplate transactions) {
    this.sql = sql;
    this.transactions = transactions;
  }

  /** The meter hears of the chunk's size first, and may refuse it. */
  public void write(String id, int number, Chunk chunk, LongConsumer meter) {
    byte[] bytes = chunk.encode();
    meter.accept(bytes.length);
    // The commit that makes the dataset waits for these too.
    Flushing.deferred(() -> transactions.execute(status -> insert(id, number, bytes)));
  }

  private int insert(String id, int number, byte[] bytes) {
    long now = System.currentTimeMillis();
    if (number == 0) {
      sql.sql("INSERT INTO dataset_content (id, heartbeat) VALUES (?, ?)").params(id, now).update();
    } else {
      requireAlive(
          sql.sql("UPDATE dataset_content SET heartbeat = ? WHERE id = ? AND heartbeat > 0")
              .params(now, id)
              .update());
    }
    return sql.sql("INSERT INTO dataset_chunk (content_id, number, content) VALUES (?, ?, ?)")
        .params(id, number, bytes)
        .update();
  }

  /** Ends an upload, in the transaction that makes its dataset. */
  void keep(String id) {
    requireAlive(
        sql.sql("UPDATE dataset_content SET heartbeat = NULL WHERE id = ? AND heartbeat > 0")
            .param(id)
            .update());
  }

  private static void requireAlive(int updated) {
    if (updated == 0) {
      throw new ApiException(
          HttpStatus.SERVICE_UNAVAILABLE,
          "The upload stood still for so long that it was given up. Send the file again.");
    }
  }

  public Optional<Chunk> read(String id, int number) {
    return sql.sql("SELECT content FROM dataset_chunk WHERE content_id = ? AND number = ?")
        .params(id, number)
        .query((row, index) -> row.getBytes(1))
        .optional()
        .map(Chunk::decode);
  }

  /**
   * Marks chunks that no dataset has, so that {@link #sweep} finishes what {@link #purge} cannot.
   */
  public void abandon(String id) {
    sql.sql(
            "UPDATE dataset_content SET heartbeat = 0 WHERE id = :id AND NOT EXISTS (SELECT 1 FROM dataset WHERE id = :id)")
        .param("id", id)
        .update();
  }

  /** Removes the chunks if they are abandoned. */
  public void purge(String id) {
    if (sql.sql("SELECT 1 FROM dataset_content WHERE id = ? AND heartbeat = 0")
        .param(id)
        .query()
        .listOfRows()
        .isEmpty()) {
      return;
    }
    int removed;
    do {
      removed =
          sql.sql(
                  "DELETE FROM dataset_chunk WHERE content_id = :id AND number IN (SELECT number FROM dataset_chunk WHERE content_id = :id ORDER BY number LIMIT :most)")
              .param("id", id)
              .param("most", CHUNKS_A_DELETE)
              .update();
    } while (removed > 0);
    sql.sql(
            "DELETE FROM dataset_content WHERE id = :id AND NOT EXISTS (SELECT 1 FROM dataset_chunk WHERE content_id = :id)")
        .param("id", id)
        .update();
  }

  /** Removes what was abandoned, and the uploads that have written nothing since the given time. */
  public void sweep(Instant silentSince) {
    long time = silentSince.toEpochMilli();
    for (String id :
        sql.sql("SELECT id FROM dataset_content WHERE heartbeat < ?")
            .param(time)
            .query(String.class)
            .list()) {
      sql.sql("UPDATE dataset_content SET heartbeat = 0 WHERE id = ? AND heartbeat < ?")
          .params(id, time)
          .update();
      purge(id);
    }
  }
}

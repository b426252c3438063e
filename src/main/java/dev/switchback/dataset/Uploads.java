package dev.switchback.dataset;

import dev.switchback.dataset.registered.Registration;
import dev.switchback.dataset.registered.RemoteTables;
import dev.switchback.dataset.registered.Surveyor;
import dev.switchback.dataset.storage.Catalogue;
import dev.switchback.dataset.storage.ChunkStore;
import dev.switchback.dataset.storage.ChunkWriter;
import dev.switchback.dataset.storage.DatasetSummary;
import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.RowSink;
import dev.switchback.format.Table;
import dev.switchback.format.Tables;
import dev.switchback.store.Ids;
import dev.switchback.tenant.Quotas;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.Tenant;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Service;

/** Takes a file into the store. The dataset exists only once its last chunk is committed. */
@Service
class Uploads {
  private static final Logger LOG = LoggerFactory.getLogger(Uploads.class);
  private static final int LONGEST_NAME = 200;

  private final DatasetSettings settings;
  private final MemoryBudget budget;
  private final ChunkStore contents;
  private final Catalogue catalogue;
  private final Quotas quotas;
  private final RemoteTables remote;

  Uploads(
      DatasetSettings settings,
      MemoryBudget budget,
      ChunkStore contents,
      Catalogue catalogue,
      Quotas quotas,
      RemoteTables remote) {
    this.remote = remote;
    this.settings = settings;
    this.budget = budget;
    this.contents = contents;
    this.catalogue = catalogue;
    this.quotas = quotas;
  }

  Dataset store(
      Tenant tenant,
      InputStream file,
      @Nullable String name,
      ReadOptions options,
      boolean provisional)
      throws IOException {
    return store(
        tenant,
        name,
        provisional,
        (limits, rows) -> new Read(Tables.read(file, options, limits, rows), null));
  }

  /** Describes files that stay where they are. Only the rows of the preview are stored. */
  Dataset register(Tenant tenant, String uri, @Nullable String name, ReadOptions options)
      throws IOException {
    return store(
        tenant,
        name,
        false,
        (limits, rows) -> {
          Surveyor.Found found = remote.survey(tenant, uri, options, limits);
          found.preview().forEach(rows::dense);
          return new Read(found.table(), found.registration());
        });
  }

  private record Read(Table table, @Nullable Registration registration) {}

  private interface Source {
    Read read(ReadLimits limits, RowSink rows) throws IOException;
  }

  private Dataset store(Tenant tenant, @Nullable String name, boolean provisional, Source source)
      throws IOException {
    String id = Ids.next();
    boolean stored = false;
    try (MemoryReservation memory = new MemoryReservation(budget)) {
      LongConsumer meter = quotas.storageMeter(tenant);
      ChunkWriter chunks =
          new ChunkWriter((chunk, number) -> contents.write(id, number, chunk, meter));
      Read read = source.read(settings.readLimits(memory::add), chunks);
      Table table = read.table;
      chunks.flush();
      DatasetSummary summary =
          new DatasetSummary(
              id,
              shortened(name),
              table.rows(),
              table.columns(),
              Instant.now().truncatedTo(ChronoUnit.MILLIS));
      Dataset dataset = Dataset.of(summary, new StoredDataset(id, table, contents));
      catalogue.add(tenant, summary, table, provisional, read.registration);
      stored = true;
      return dataset;
    } finally {
      if (!stored) {
        discard(id);
      }
    }
  }

  private void discard(String id) {
    try {
      contents.abandon(id);
      contents.purge(id);
    } catch (DataAccessException e) {
      LOG.warn("The chunks of the failed upload {} are left for the next sweep", id, e);
    }
  }

  private static @Nullable String shortened(@Nullable String name) {
    return name == null || name.isBlank()
        ? null
        : name.codePoints()
            .filter(c -> !Character.isISOControl(c))
            .limit(LONGEST_NAME)
            .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
            .toString();
  }
}

package dev.switchback.remote;

import de.siegmar.fastcsv.reader.CsvReader;
import dev.switchback.remote.driver.Wire;
import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Fold;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.DataTable;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.parquet.column.values.bitpacking.Packer;
import org.springframework.context.annotation.Primary;

/**
 * Stands in for Spark where only the folds matter: each file is a partition, read as CSV in this
 * process. Every fold and result passes through the wire's encoding.
 */
@Primary
public final class LoopCluster implements Cluster {
  final AtomicInteger passes = new AtomicInteger();
  final Map<String, List<? extends List<?>>> cached = new ConcurrentHashMap<>();

  /** Runs after each pass. */
  volatile Runnable afterPass = () -> {};

  @Override
  public Listing list(Folder folder) {
    return folder.listLocal();
  }

  @Override
  public byte[] head(String path, int bytes) {
    try (InputStream in = Files.newInputStream(Path.of(URI.create(path)))) {
      return in.readNBytes(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Schema schema(TableFiles files) {
    return new Schema(
        Collections.nCopies(
            files.csv().columns(), new TableColumn("", DataTable.Kind.TEXT, List.of(), 0)),
        List.of(),
        List.of(),
        List.of(),
        Map.of());
  }

  @Override
  public <R extends Serializable> R scan(
      TableScan scan, Fold<Batch, R> fold, BooleanSupplier interrupted) {
    return fold(read(scan, batch -> batch), fold);
  }

  @Override
  @SuppressWarnings("unchecked")
  public <T, R extends Serializable> R pass(
      String key, TableScan scan, Packer<T> packer, Fold<T, R> fold, BooleanSupplier interrupted) {
    passes.incrementAndGet();
    R result =
        fold((List<List<T>>) cached.computeIfAbsent(key, absent -> read(scan, copy(packer))), fold);
    afterPass.run();
    return result;
  }

  @Override
  public void release(String key) {
    cached.remove(key);
  }

  private static <T, R extends Serializable> R fold(List<List<T>> partitions, Fold<T, R> fold) {
    Fold<T, R> sent = copy(fold);
    return IntStream.range(0, partitions.size())
        .mapToObj(k -> copy(sent.over(partitions.get(k).iterator(), k)))
        .reduce(sent::merge)
        .orElseThrow();
  }

  @SuppressWarnings("unchecked")
  private static <T> T copy(T message) {
    return (T) Wire.decode(Wire.encode(message));
  }

  private <T> List<List<T>> read(TableScan scan, Packer<T> packer) {
    TableFiles.Csv csv = scan.files().csv();
    List<List<T>> partitions = new ArrayList<>();
    for (Listing.Entry file : list(scan.files().folder()).files()) {
      List<String[]> lines =
          CsvReader.builder()
              .fieldSeparator(csv.delimiter())
              .ofCsvRecord(new String(head(file.path(), Integer.MAX_VALUE), StandardCharsets.UTF_8))
              .stream()
              .skip(csv.header() ? 1 : 0)
              .map(line -> line.getFields().toArray(String[]::new))
              .toList();
      List<T> blocks = new ArrayList<>();
      for (int from = 0; from < lines.size(); from += scan.batchRows()) {
        List<String[]> rows = lines.subList(from, Math.min(lines.size(), from + scan.batchRows()));
        Map<Integer, Object> cells = new HashMap<>();
        scan.columns()
            .keySet()
            .forEach(j -> cells.put(j, rows.stream().map(row -> row[j]).toArray(String[]::new)));
        blocks.add(packer.pack(new Batch(copy(scan).rules().decoder(scan), rows.size(), cells)));
      }
      partitions.add(blocks);
    }
    return partitions;
  }
}

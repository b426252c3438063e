package dev.switchback.dataset.registered;

import dev.switchback.remote.table.TableFiles;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How to read a registered dataset's files. The store keeps this as JSON, so the names are fixed.
 *
 * @param fingerprint of the files' names, sizes and times
 * @param csv null for Parquet
 * @param markers the texts that mean "no value"
 */
public record Registration(
    String uri, String fingerprint, TableFiles.@Nullable Csv csv, Set<String> markers) {}

package dev.switchback.dataset.storage;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A dataset in a list. */
public record DatasetSummary(
    String id, @Nullable String name, int rows, int columnCount, Instant createdAt) {}

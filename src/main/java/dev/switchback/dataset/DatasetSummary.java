package dev.switchback.dataset;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A dataset in a list. */
record DatasetSummary(
    String id, @Nullable String name, int rows, int columnCount, Instant createdAt) {}

package dev.switchback.dataset;

import dev.switchback.format.ReadLimits;
import dev.switchback.web.MemoryPlan;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** The limits on datasets; see docs/datasets.md. */
@ConfigurationProperties("switchback.datasets")
record DatasetSettings(
    @DefaultValue("4GB") DataSize maxBytes,
    @DefaultValue("50000000") int maxRows,
    @DefaultValue("100000") int maxColumns,
    @DefaultValue("5000000") int maxSparseColumns,
    @DefaultValue("500000000") int maxEntries,
    @DefaultValue("10000") int maxLevels,
    @Nullable DataSize cache) {

  ReadLimits readLimits(LongConsumer reserve) {
    return new ReadLimits(
        maxRows, maxColumns, maxSparseColumns, maxEntries, maxLevels, reserve, maxBytes.toBytes());
  }

  long cacheBytes(MemoryPlan plan) {
    return cache == null ? plan.cache() : cache.toBytes();
  }
}

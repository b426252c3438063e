package dev.switchback.dataset;

import dev.switchback.dataset.storage.ChunkStore;
import dev.switchback.dataset.storage.SharedCache;
import dev.switchback.store.Chore;
import dev.switchback.web.MemoryPlan;
import java.time.Duration;
import java.time.Instant;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class DatasetConfiguration {
  /** An upload writes a chunk every few milliseconds, and waits at most a minute for the store. */
  private static final Duration SILENCE = Duration.ofMinutes(2);

  /** No form takes so long from its first file to its end. */
  private static final Duration LONGEST_FORM = Duration.ofHours(6);

  private static final Duration SWEEP_PAUSE = Duration.ofSeconds(20);

  @Bean
  SharedCache datasetCache(DatasetSettings settings, MemoryPlan plan) {
    return new SharedCache(settings.cacheBytes(plan));
  }

  /** Removes what killed uploads left. The embedded store has no other process to wait for. */
  @Bean
  Chore datasetSweeper(ChunkStore contents, DatasetService datasets, DataSourceProperties store) {
    String url = store.getUrl();
    if (url == null || url.isBlank() || url.startsWith("jdbc:sqlite:")) {
      contents.sweep(Instant.now());
      datasets.removeProvisional(Instant.now());
    }
    return new Chore(
        "dataset-sweeper",
        SWEEP_PAUSE,
        () -> {
          contents.sweep(Instant.now().minus(SILENCE));
          datasets.removeProvisional(Instant.now().minus(LONGEST_FORM));
        });
  }
}

package dev.switchback.job.state;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.util.Assert;

/** The limits on jobs; see docs/operations.md. */
@ConfigurationProperties("switchback")
public record JobSettings(
    @Nullable Integer workers,
    @DefaultValue("1000") int maxQueue,
    @DefaultValue("1h") @DurationUnit(ChronoUnit.SECONDS) Duration maxWait,
    @DefaultValue("1000") int maxWaiting,
    @DefaultValue("200") int maxStreams,
    @DefaultValue("4") int maxCrashes,
    @DefaultValue("0") int threadsPerJob) {

  public JobSettings {
    Assert.isTrue(workers == null || workers >= 0, "switchback.workers must be at least 0");
    Assert.isTrue(maxQueue >= 1, "switchback.max-queue must be at least 1");
    Assert.isTrue(maxCrashes >= 1, "switchback.max-crashes must be at least 1");
    Assert.isTrue(threadsPerJob >= 0, "switchback.threads-per-job must be at least 0");
  }

  /** One a core unless set. A replica with none only answers requests. */
  public int workerCount() {
    return Objects.requireNonNullElse(workers, Runtime.getRuntime().availableProcessors());
  }
}

package dev.switchback.saved;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;

/** The limits on solving at once; see docs/operations.md. */
@ConfigurationProperties("switchback.solve")
record SolveSettings(
    @Nullable Integer workers,
    @DefaultValue("10") double maxSeconds,
    @DefaultValue("32") int maxWaiting) {

  SolveSettings {
    Assert.isTrue(workers == null || workers >= 1, "switchback.solve.workers must be at least 1");
    Assert.isTrue(maxSeconds > 0, "switchback.solve.max-seconds must be positive");
    Assert.isTrue(maxWaiting >= 1, "switchback.solve.max-waiting must be at least 1");
  }
}

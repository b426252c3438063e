package dev.switchback.spark;

import dev.switchback.remote.table.RemoteFailure;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;

/**
 * How Spark is run. See docs/spark.md.
 *
 * @param master such as local[2] or spark://host:7077; without one, no dataset can be registered
 * @param roots the only places that may be read: a URI, or with keys tenant=URI
 * @param home an installation of Spark 4; by default the one that the build leaves beside the jar
 * @param application the folder of the jars that run in Spark; by default beside the jar too
 * @param properties Spark's own, such as spark.executor.memory
 * @param idleTimeout how long a driver that nothing uses waits for more work
 * @param scanTimeout how long registering a table, or a statistic that a problem asks for, may take
 * @param keptRows how many of a term's rows a pass brings back at first, for up to 50 columns
 */
@ConfigurationProperties("switchback.spark")
public record SparkSettings(
    @Nullable String master,
    @DefaultValue List<String> roots,
    @Nullable String home,
    @Nullable String application,
    @DefaultValue Map<String, String> properties,
    @DefaultValue("20s") Duration idleTimeout,
    @DefaultValue("1h") Duration scanTimeout,
    @DefaultValue("20000") int keptRows) {
  public SparkSettings {
    Assert.isTrue(keptRows >= 100, "kept-rows must be at least 100");
  }

  /** Throws a {@link RemoteFailure} that says how to set Spark up, unless there is a master. */
  void requireMaster() {
    if (master == null || master.isBlank()) {
      throw RemoteFailure.invalid(
          "A dataset that is registered by uri needs Spark, and switchback.spark.master is not set. "
              + SparkInstallation.HOW);
    }
  }

  @Override
  public String toString() {
    return "SparkSettings[the properties may be secret]";
  }
}

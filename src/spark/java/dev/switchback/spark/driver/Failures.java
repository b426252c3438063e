package dev.switchback.spark.driver;

import dev.switchback.remote.table.RemoteFailure;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.AnalysisException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells faults in the files from faults in the cluster. */
final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);
  private static final Pattern OF_FILES =
      Pattern.compile("FAILED_READ_FILE|MALFORMED|CANNOT_MERGE|CANNOT_READ|CONFLICTING|PARQUET");
  private static final int LONGEST = 400;

  private Failures() {}

  static RemoteFailure explain(Throwable failure) {
    List<Throwable> chain = ExceptionUtils.getThrowableList(failure);
    Throwable root = chain.get(chain.size() - 1);
    if (root instanceof RemoteFailure own) {
      return own;
    }
    LOG.warn("A call failed: {}", firstLine(root), failure);
    for (Throwable cause : chain) {
      if (!(root instanceof Error) && ofFiles(cause)) {
        return RemoteFailure.malformed(
            "Spark cannot read the files as one table. All must be whole, and have the same columns. It says: "
                + firstLine(cause)
                + (cause.equals(root) ? "" : " " + firstLine(root)));
      }
    }
    return RemoteFailure.unavailable("Spark failed. It says: " + firstLine(root));
  }

  private static boolean ofFiles(Throwable cause) {
    return cause instanceof AnalysisException
        || (cause instanceof SparkThrowable spark
            && OF_FILES.matcher(String.valueOf(spark.getCondition())).lookingAt());
  }

  private static String firstLine(Throwable cause) {
    String line =
        Objects.requireNonNullElse(cause.getMessage(), cause.toString())
            .lines()
            .findFirst()
            .orElse("");
    return line.length() > LONGEST ? line.substring(0, LONGEST) + "…" : line;
  }
}

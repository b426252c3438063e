package dev.switchback.job.queue;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.diagnostics.FailureAnalyzedException;

/** What the bundled native libraries need of a Linux system, and the message when it is missing. */
final class NativeRequirements {
  /** The newest symbol version that any of them uses. NativeRequirementsTest reads it from them. */
  static final String GLIBC = "2.35";

  private NativeRequirements() {}

  /** A refusal to start that names the needs, if the failure comes from loading a library. */
  static Optional<RuntimeException> explain(Throwable failure) {
    List<String> reasons = new ArrayList<>();
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnsatisfiedLinkError) {
        reasons.add(cause.getMessage());
      }
    }
    if (reasons.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new FailureAnalyzedException(
            "The native libraries for linear algebra cannot be loaded on %s (%s): %s"
                .formatted(
                    System.getProperty("os.name"),
                    System.getProperty("os.arch"),
                    reasons.get(reasons.size() - 1)),
            "On Linux they need glibc %s or later (Ubuntu 22.04, Debian 12; not Alpine) and libstdc++6, and on ARM also libgomp1. Build the jar on the platform that runs it. The libraries are unpacked into ~/.javacpp, which must allow execution; -Dorg.bytedeco.javacpp.cachedir names another folder."
                .formatted(GLIBC),
            failure));
  }
}

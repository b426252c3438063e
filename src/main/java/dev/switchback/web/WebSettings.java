package dev.switchback.web;

import dev.switchback.problem.SizeLimits;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The limits that all routes share; see docs/operations.md. Those on memory follow the heap's size
 * unless they are set.
 */
@ConfigurationProperties("switchback")
record WebSettings(
    @Nullable DataSize maxBody,
    @Nullable DataSize memory,
    @Nullable Integer maxNesting,
    @Nullable Integer maxVariables,
    @Nullable Integer maxRows,
    @Nullable Double maxSeconds,
    @Nullable Double maxCompileSeconds) {
  private static final long HEAP = Runtime.getRuntime().maxMemory();
  private static final long MEGABYTE = 1 << 20;

  long maxBodyBytes() {
    return maxBody == null ? Math.min(256, HEAP / 24 / MEGABYTE) * MEGABYTE : maxBody.toBytes();
  }

  /** The heap for bodies that are being read, with their parsed forms. */
  long bodyMemoryBytes() {
    return HEAP / 4;
  }

  /** The memory for solving, on and off the heap together. */
  long memoryBytes() {
    return memory == null ? HEAP : memory.toBytes();
  }

  /** The operator's figure holds as given, in a container too. */
  MemoryPlan memoryPlan() {
    MemoryPlan plan = MemoryPlan.ofThisProcess();
    return memory == null
        ? plan
        : new MemoryPlan(memory.toBytes(), plan.cache(), memory.toBytes(), plan.reuse());
  }

  /** The part of that memory which may lie on the heap. */
  long heapBytes() {
    return Math.min(memoryBytes(), HEAP / 5 * 2);
  }

  double compileSeconds() {
    return Objects.requireNonNullElse(maxCompileSeconds, 3.0);
  }

  SizeLimits sizeLimits() {
    SizeLimits defaults = SizeLimits.DEFAULT;
    return new SizeLimits(
        Objects.requireNonNullElse(maxNesting, defaults.nesting()),
        Objects.requireNonNullElse(maxVariables, defaults.variables()),
        Objects.requireNonNullElse(maxRows, defaults.rows()),
        memoryBytes(),
        Objects.requireNonNullElse(maxSeconds, defaults.seconds()));
  }
}

package dev.switchback.web;

import dev.switchback.store.Chore;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * In a container, has glibc return its free memory to the system every second. It would otherwise
 * keep each thread's peak, which counts against the limit.
 */
@Component
class NativeHeapTrimmer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(NativeHeapTrimmer.class);

  private final @Nullable Chore chore;

  NativeHeapTrimmer() {
    chore =
        MemoryPlan.containerLimit().isPresent() && trim()
            ? new Chore("native-heap-trim", Duration.ofSeconds(1), NativeHeapTrimmer::trim)
            : null;
  }

  /** Runs the JVM's command System.trim_native_heap, and returns whether it has one. */
  private static boolean trim() {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(
              new ObjectName("com.sun.management:type=DiagnosticCommand"),
              "systemTrimNativeHeap",
              null,
              null);
      return true;
    } catch (JMException e) {
      LOG.warn("This JVM cannot trim the native heap. Set MALLOC_ARENA_MAX=2: {}", e.toString());
      return false;
    }
  }

  @Override
  public void close() {
    if (chore != null) {
      chore.close();
    }
  }
}

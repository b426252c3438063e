package dev.switchback.web;

import com.sun.jna.Function;
import com.sun.jna.Platform;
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

  /** From glibc's malloc.h. */
  private static final int M_MMAP_THRESHOLD = -3;

  private static final int LARGE_BLOCK_BYTES = 1 << 20;

  private final @Nullable Chore chore;

  NativeHeapTrimmer() {
    boolean limited = MemoryPlan.containerLimit().isPresent();
    if (limited) {
      mapLargeBlocks();
    }
    chore =
        limited && trim()
            ? new Chore("native-heap-trim", Duration.ofSeconds(1), NativeHeapTrimmer::trim)
            : null;
  }

  /**
   * Gives each large block a mapping of its own, which ends when it is freed. By default glibc
   * raises this threshold as it goes, and then keeps up to 64 MB in each arena that no trim frees.
   */
  private static void mapLargeBlocks() {
    try {
      Function.getFunction(Platform.C_LIBRARY_NAME, "mallopt")
          .invokeInt(new Object[] {M_MMAP_THRESHOLD, LARGE_BLOCK_BYTES});
    } catch (LinkageError e) {
      LOG.warn(
          "The allocator cannot be tuned. Set MALLOC_MMAP_THRESHOLD_=1048576: {}", e.toString());
    }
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

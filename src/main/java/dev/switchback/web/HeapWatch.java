package dev.switchback.web;

import dev.switchback.Internal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.LockSupport;
import org.apache.tomcat.util.threads.TaskThread;
import org.slf4j.LoggerFactory;

/**
 * Ends a process that the lack of heap has left unable to answer. A request or a job that runs out
 * recovers by itself, since what it allocated is then free. Other threads are not replaced, and a
 * heap that stays full lets nothing run. The store has every job, so a restart loses none.
 */
@Internal
public final class HeapWatch {
  /** As with -XX:+ExitOnOutOfMemoryError. */
  private static final int EXIT_STATUS = 3;

  private static final long PAUSE_MILLIS = 1000;

  /** So long in a row, collecting takes this share of the time and leaves the heap this full. */
  private static final long STALLED_MILLIS = 20_000;

  private static final double SHARE = 0.9;

  /** Made in advance, since nothing can be allocated by then. */
  private static final byte[] LAST_WORDS =
      "The heap is exhausted, so the service exits. Raise it with -Xmx.\n"
          .getBytes(StandardCharsets.UTF_8);

  private static final FileOutputStream ERRORS = new FileOutputStream(FileDescriptor.err);

  private HeapWatch() {}

  /** For the service's own process alone. */
  public static void install() {
    // The first hook loads the classes that halting needs.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> {}));
    Thread.setDefaultUncaughtExceptionHandler(HeapWatch::died);
    GarbageCollectorMXBean[] collectors =
        ManagementFactory.getGarbageCollectorMXBeans().toArray(GarbageCollectorMXBean[]::new);
    Thread watch = new Thread(() -> watch(collectors), "heap-watch");
    watch.setDaemon(true);
    watch.start();
  }

  private static void died(Thread thread, Throwable cause) {
    // Tomcat replaces the threads that serve requests.
    if (cause instanceof OutOfMemoryError && !(thread instanceof TaskThread)) {
      exit();
    }
    LoggerFactory.getLogger(HeapWatch.class)
        .error("The thread {} has ended", thread.getName(), cause);
  }

  private static void watch(GarbageCollectorMXBean[] collectors) {
    Runtime runtime = Runtime.getRuntime();
    long stalled = 0;
    while (stalled < STALLED_MILLIS) {
      long began = System.nanoTime();
      long before = collecting(collectors);
      LockSupport.parkNanos(PAUSE_MILLIS * 1_000_000);
      long millis = (System.nanoTime() - began) / 1_000_000;
      boolean full =
          runtime.totalMemory() - runtime.freeMemory() > SHARE * (double) runtime.maxMemory();
      stalled =
          full && collecting(collectors) - before > SHARE * (double) millis ? stalled + millis : 0;
    }
    exit();
  }

  private static long collecting(GarbageCollectorMXBean[] collectors) {
    long millis = 0;
    for (GarbageCollectorMXBean collector : collectors) {
      millis += collector.getCollectionTime();
    }
    return millis;
  }

  private static void exit() {
    try {
      ERRORS.write(LAST_WORDS);
    } catch (IOException e) {
      // The exit status says it too.
    } finally {
      Runtime.getRuntime().halt(EXIT_STATUS);
    }
  }
}

package dev.switchback.web;

import com.sun.management.HotSpotDiagnosticMXBean;
import com.sun.management.OperatingSystemMXBean;
import com.sun.management.VMOption;
import dev.switchback.Internal;
import dev.switchback.highs.Highs;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The default shares of the memory outside the heap. In a container they divide what its limit
 * leaves beside the heap and the process itself. Elsewhere they follow the heap's size.
 *
 * @param solving for the matrices of running work
 * @param cache for datasets that are kept for the next job
 * @param checking for the one problem that is built beyond the budget, to be checked
 * @param reuse for freed buffers that are kept for the next matrix
 */
@Internal
public record MemoryPlan(long solving, long cache, long checking, long reuse) {
  private static final Logger LOG = LoggerFactory.getLogger(MemoryPlan.class);
  private static final long MEGABYTE = 1 << 20;

  /**
   * Classes, compiled code, native libraries, threads and the store's buffers, as ContainerTest
   * measures them, and the one idle process of HiGHS.
   */
  private static final long PROCESS_BYTES = 280 * MEGABYTE + Highs.PROCESS_BYTES;

  /** The garbage collector's tables take up to this share of the heap's size. */
  private static final int HEAP_PER_COLLECTOR_BYTE = 16;

  /** So much is allowed even if the limit leaves less, so that small problems still solve. */
  private static final long LEAST_ROOM = 8 * MEGABYTE;

  static MemoryPlan ofThisProcess() {
    long heap = Runtime.getRuntime().maxMemory();
    OptionalLong limit = containerLimit();
    if (limit.isEmpty()) {
      return new MemoryPlan(heap, heap / 4, heap, heap);
    }
    if (room(limit.getAsLong(), heap) < LEAST_ROOM) {
      LOG.warn(
          "The container's {} MB cannot hold a full heap of {} MB and {} MB for the process itself. Raise its limit, or lower the heap.",
          limit.getAsLong() / MEGABYTE,
          heap / MEGABYTE,
          PROCESS_BYTES / MEGABYTE);
    }
    return within(limit.getAsLong(), heap);
  }

  static MemoryPlan within(long limit, long heap) {
    long room = Math.max(LEAST_ROOM, room(limit, heap));
    long solving = Math.min(heap, room / 8 * 5);
    long cache = Math.min(heap / 4, room / 8);
    long reuse = room / 16;
    return new MemoryPlan(solving, cache, room - solving - cache - reuse, reuse);
  }

  private static long room(long limit, long heap) {
    return limit - heap - heap / HEAP_PER_COLLECTOR_BYTE - PROCESS_BYTES;
  }

  /** The control group's limit, or that of -XX:MaxRAM, which the heap's default follows too. */
  static OptionalLong containerLimit() {
    long visible =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    OptionalLong given = maxRam();
    if (given.isPresent()) {
      return OptionalLong.of(Math.min(visible, given.getAsLong()));
    }
    return visible < machineBytes() ? OptionalLong.of(visible) : OptionalLong.empty();
  }

  private static OptionalLong maxRam() {
    try {
      VMOption option =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class).getVMOption("MaxRAM");
      return Set.of(VMOption.Origin.DEFAULT, VMOption.Origin.ERGONOMIC).contains(option.getOrigin())
          ? OptionalLong.empty()
          : OptionalLong.of(Long.parseLong(option.getValue()));
    } catch (IllegalArgumentException noSuchOption) {
      return OptionalLong.empty();
    }
  }

  /** The whole machine's memory on Linux. Other systems have no control groups, and give 0. */
  private static long machineBytes() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/meminfo"))) {
      return lines
          .filter(line -> line.startsWith("MemTotal:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}

package dev.switchback.method.newton.step;

import dev.switchback.method.engine.Task;
import java.util.function.BooleanSupplier;

/** What a run may use. Its models replace one another, so only their largest size is reserved. */
public final class Resources {
  private final Task task;
  private long modelBytes;

  public Resources(Task task) {
    this.task = task;
  }

  public BooleanSupplier interrupted() {
    return task.interrupted();
  }

  /** Whether there is room for a model of this size. */
  public boolean fits(long bytes) {
    long more = bytes + bytes / 4 - modelBytes;
    if (bytes > modelBytes && task.memory().reserve(more - more / 5, more / 5)) {
      modelBytes += more;
    }
    return bytes <= modelBytes;
  }

  /** Whether there is room for this much more outside the heap. */
  public boolean fitsOffHeap(long bytes) {
    return bytes == 0 || task.memory().reserve(0, bytes);
  }
}

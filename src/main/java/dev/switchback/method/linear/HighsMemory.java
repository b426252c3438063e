package dev.switchback.method.linear;

import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.method.engine.Task;
import java.util.Locale;

/** Counts a helper process in its job's memory: by estimate first, and then as it grows. */
public final class HighsMemory {
  /** The copies that presolve and the simplex method keep, and the messages that bring them. */
  private static final int ENTRY_BYTES = 150;

  private static final int UNKNOWN_BYTES = 600;
  private static final long STEP_BYTES = 8 << 20;
  private static final long PERIOD_NANOS = 100_000_000;

  private final Task.MemoryGrant grant;
  private final Highs highs;

  /** The service's plan holds one idle process, so the first in use reserves only its growth. */
  private long covered;

  private long lastLook = System.nanoTime();

  /** HiGHS needs more memory than the job was granted. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Exceeded(long bytes) {
      super(
          String.format(
              Locale.ROOT,
              "The solver HiGHS needs at least %,d MB for this problem, which is more than the service has free. Give the service more memory, or use fewer or sparser rows.",
              bytes / 1_000_000),
          null,
          false,
          false);
    }
  }

  public HighsMemory(Task.MemoryGrant grant, Highs highs) {
    this.grant = grant;
    this.highs = highs;
    covered = highs.isFirstInUse() ? Highs.PROCESS_BYTES : 0;
  }

  /** Reserves what the program should take. */
  public void admit(LinearProgram program) {
    cover(
        Highs.PROCESS_BYTES
            + ENTRY_BYTES * program.matrix().entries()
            + UNKNOWN_BYTES * ((long) program.rows() + program.columns()));
  }

  /** Reserves what the process holds now, ten times a second at most. */
  public void follow() {
    if (System.nanoTime() - lastLook > PERIOD_NANOS) {
      lastLook = System.nanoTime();
      long resident = highs.residentBytes();
      cover(resident > covered ? resident + STEP_BYTES : 0);
    }
  }

  private void cover(long bytes) {
    if (bytes > covered && !grant.reserve(0, bytes - covered)) {
      throw new Exceeded(bytes);
    }
    covered = Math.max(covered, bytes);
  }
}

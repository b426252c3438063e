package dev.switchback.bench;

import dev.switchback.bench.race.Meeting;
import java.io.IOException;
import java.util.List;

/** Switchback against other solvers on seeded problems. docs/performance.md has the arguments. */
public final class Race {
  private Race() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    System.exit(Meeting.of(List.of(arguments)).run() ? 0 : 1);
  }
}

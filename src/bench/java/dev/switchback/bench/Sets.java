package dev.switchback.bench;

import dev.switchback.method.interior.PublicSets;
import java.io.IOException;

/** Runs {@link PublicSets} with the benchmarks' command. */
public final class Sets {
  private Sets() {}

  public static void main(String[] args) throws IOException {
    PublicSets.main(args);
  }
}

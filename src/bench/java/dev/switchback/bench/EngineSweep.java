package dev.switchback.bench;

import dev.switchback.bench.sweep.ChainTable;
import dev.switchback.bench.sweep.EngineTable;
import dev.switchback.bench.sweep.SweepOptions;
import java.util.List;

/**
 * Times the engines and {@code auto} over shapes of problems, and chain problems at two sizes.
 *
 * <ul>
 *   <li>{@code --only=REGEX}: the problems whose titles match.
 *   <li>{@code --scale=0.1}: a tenth of every dimension.
 *   <li>{@code --cpu}: solve on one thread, and report its CPU time. Limits stay in wall time.
 *   <li>{@code --cap=4}: the seconds that a run may take.
 *   <li>{@code --patience=3}: an engine is stopped at this multiple of the best time so far.
 *   <li>{@code --seed=1}: the data's seed.
 * </ul>
 *
 * It fails if two optimal answers disagree.
 */
public final class EngineSweep {
  private EngineSweep() {}

  public static void main(String[] arguments) {
    SweepOptions options = SweepOptions.parse(List.of(arguments));
    boolean agreed = new EngineTable(options).print();
    new ChainTable(options).print();
    System.exit(agreed ? 0 : 1);
  }
}

package dev.switchback.highs;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HighsTest {
  /** Maximise 3x + 5y with 2x + y ≤ 100 and x + 3y ≤ 91. */
  private static LinearProgram bakery(int... integers) {
    return new LinearProgram(
        new double[] {-3, -5},
        7,
        new double[2],
        Vectors.filled(2, POSITIVE_INFINITY),
        SparseMatrix.ofRows(
            2, new int[] {0, 2, 4}, new int[] {0, 1, 0, 1}, new double[] {2, 1, 1, 3}),
        Vectors.filled(2, NEGATIVE_INFINITY),
        new double[] {100, 91},
        integers);
  }

  /** Cornuéjols and Dawande's market split with slacks, which no search finishes. */
  private static LinearProgram marketSplit() {
    int m = 6;
    int n = 50 + 2 * m;
    SplittableRandom random = new SplittableRandom(1);
    double[] values = new double[m * n];
    double[] halves = new double[m];
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < 50; j++) {
        values[i * n + j] = 2 * random.nextInt(50);
        halves[i] += values[i * n + j] / 2;
      }
      values[i * n + 50 + 2 * i] = 1;
      values[i * n + 51 + 2 * i] = -1;
    }
    return new LinearProgram(
        IntStream.range(0, n).mapToDouble(j -> j < 50 ? 0 : 1).toArray(),
        0,
        new double[n],
        IntStream.range(0, n).mapToDouble(j -> j < 50 ? 1 : POSITIVE_INFINITY).toArray(),
        SparseMatrix.ofTriplets(
            m,
            n,
            IntStream.range(0, m * n).map(k -> k / n).toArray(),
            IntStream.range(0, m * n).map(k -> k % n).toArray(),
            values),
        halves,
        halves,
        IntStream.range(0, 50).toArray());
  }

  private static List<double[]> searchUntilFound(Highs highs) {
    List<double[]> found = new ArrayList<>();
    highs.load(marketSplit());
    highs.start();
    while (found.isEmpty()) {
      boolean ended =
          highs.poll(
              20,
              new Highs.Listener() {
                @Override
                public void found(double[] x) {
                  found.add(x);
                }
              });
      assertThat(ended).isFalse();
    }
    return found;
  }

  @Test
  void aLinearProgramGivesItsVertexMultipliersAndRanges() {
    try (Highs highs = Highs.open(() -> false)) {
      highs.load(bakery());
      assertThat(highs.run()).isEqualTo(Highs.Ending.OPTIMAL);
      assertThat(highs.solution().x()).containsExactly(new double[] {41.8, 16.4}, within(1e-9));
      assertThat(highs.solution().rowDuals())
          .containsExactly(new double[] {-0.8, -1.4}, within(1e-9));
      assertThat(highs.figure("objective_function_value")).isCloseTo(-200.4, within(1e-9));
      Highs.Ranging ranging = highs.ranging();
      assertThat(ranging.costDown()).containsExactly(new double[] {-10, -9}, within(1e-9));
      assertThat(ranging.costUp()).containsExactly(new double[] {-5. / 3, -1.5}, within(1e-9));
      assertThat(ranging.rowDown()).containsExactly(new double[] {91. / 3, 50}, within(1e-9));
      assertThat(ranging.rowUp()).containsExactly(new double[] {182, 300}, within(1e-9));
      assertThat(highs.residentBytes()).isLessThan(2 * Highs.PROCESS_BYTES);
    }
  }

  @Test
  void wholeNumbersAndLaterRowsAreHeld() {
    try (Highs highs = Highs.open(() -> false)) {
      highs.load(bakery(0, 1));
      assertThat(highs.run()).isEqualTo(Highs.Ending.OPTIMAL);
      assertThat(highs.solution().x()).containsExactly(new double[] {42, 16}, within(1e-6));
      highs.addRows(SparseMatrix.identity(2), new double[] {43, 15}, new double[] {99, 99});
      assertThat(highs.run()).isEqualTo(Highs.Ending.INFEASIBLE);
    }
  }

  @Test
  void aSearchReportsItsPointsAndStopsWhenAsked() {
    try (Highs highs = Highs.open(() -> false)) {
      assertThat(searchUntilFound(highs).get(0)).hasSize(62);
      highs.stopSearch();
      assertThat(highs.ending()).isEqualTo(Highs.Ending.STOPPED);
      highs.load(bakery(0, 1));
      assertThat(highs.run()).isEqualTo(Highs.Ending.OPTIMAL);
    }
  }

  @Test
  void anInterruptedCallThrowsAndTheNextSolveHasANewProcess() {
    boolean[] interrupted = {false};
    try (Highs highs = Highs.open(() -> interrupted[0])) {
      searchUntilFound(highs);
      interrupted[0] = true;
      assertThatThrownBy(highs::ending).isInstanceOf(CancellationException.class);
    }
    aLinearProgramGivesItsVertexMultipliersAndRanges();
  }

  @Test
  void aRefusedCallIsAFailure() {
    try (Highs highs = Highs.open(() -> false)) {
      highs.option("no_such_option", 1);
      assertThatThrownBy(highs::ending).isInstanceOf(HighsFailure.class);
    }
  }

  @Test
  void oneProcessServesOneSolveAfterAnother() {
    aLinearProgramGivesItsVertexMultipliersAndRanges();
    List<ProcessHandle> before = ProcessHandle.current().children().toList();
    Highs.open(() -> false).option("presolve", "off").close();
    aLinearProgramGivesItsVertexMultipliersAndRanges();
    assertThat(ProcessHandle.current().children()).isSubsetOf(before);
  }
}

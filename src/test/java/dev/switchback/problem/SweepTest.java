package dev.switchback.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.method.Status;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import dev.switchback.solve.RunLog;
import dev.switchback.solve.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SweepTest {
  /** The minimum of |x − a| + b·x², with b ≥ 1 and a ≥ 1, is at x = 1/(2b). */
  private static final String SWEEP =
      """
      {'model': ['parameter a = 1', 'parameter b = 1', 'variable x', 'minimize abs(x - a) + b * x^2'],
       'sweep': {'a': [1, 2], 'b': [1, 2, 4]}""";

  /** Keeps the runs, and cancels once it has so many. */
  private static final class Log implements Monitor, RunLog {
    private final List<byte[]> runs = new ArrayList<>();
    private int cancelAt = Integer.MAX_VALUE;

    @Override
    public boolean cancelled() {
      return runs.size() >= cancelAt;
    }

    @Override
    public RunLog runLog() {
      return this;
    }

    @Override
    public List<byte[]> ended() {
      return List.copyOf(runs);
    }

    @Override
    public void add(byte[] result) {
      runs.add(result);
    }
  }

  private static Solution solve(String json, Monitor monitor) {
    try (OpenProblem opened = Documents.open(json)) {
      return opened.solve(monitor);
    }
  }

  @Test
  void everyCombinationIsSolvedInOrder() {
    Solution solution = solve(SWEEP + "}", Monitor.NONE);
    List<Result> runs = solution.result().runs();

    assertThat(solution.result().status()).isEqualTo(Status.OPTIMAL);
    assertThat(runs).hasSize(6);
    for (int k = 0; k < 6; k++) {
      double a = 1 + k / 3;
      double b = 1 << (k % 3);
      assertThat(runs.get(k).parameters()).isEqualTo(Map.of("a", a, "b", b));
      assertThat(runs.get(k).objective()).isCloseTo(a - 1 / (4 * b), within(1e-5));
    }
    assertThat(solution.result().iterations())
        .isEqualTo(runs.stream().mapToLong(Result::iterations).sum());
    assertThat(solution.trace()).allMatch(moment -> moment.fraction() >= 5.0 / 6);
  }

  @Test
  void aLaterAttemptKeepsTheRunsThatHaveEnded() {
    Log log = new Log();
    log.cancelAt = 2;
    Result cut = solve(SWEEP + "}", log).result();
    log.cancelAt = Integer.MAX_VALUE;
    Result whole = solve(SWEEP + "}", log).result();

    assertThat(cut.limit()).isEqualTo(Result.Limit.CANCELLED);
    assertThat(cut.runs())
        .extracting(Result::status)
        .containsExactly(Status.OPTIMAL, Status.OPTIMAL, Status.LIMIT_REACHED);
    assertThat(cut.warnings()).anyMatch(warning -> warning.contains("3 of its 6"));
    assertThat(whole.status()).isEqualTo(Status.OPTIMAL);
    assertThat(log.runs).hasSize(6);
    // A run that was solved again would not take the same time to the nanosecond.
    assertThat(whole.runs().get(1).seconds()).isEqualTo(cut.runs().get(1).seconds());
    assertThat(whole.runs().get(2).objective()).isCloseTo(1 - 1.0 / 16, within(1e-5));
  }

  @Test
  void theTimeLimitEndsTheSweepAndAnIterationLimitOnlyARun() {
    Result timed = solve(SWEEP + ", 'limits': {'seconds': 1e-9}}", Monitor.NONE).result();
    Result counted = solve(SWEEP + ", 'limits': {'iterations': 1}}", Monitor.NONE).result();

    assertThat(timed.limit()).isEqualTo(Result.Limit.TIME);
    assertThat(timed.runs()).hasSize(1);
    assertThat(counted.runs()).hasSize(6);
  }
}

package dev.switchback.solve.run;

import static dev.switchback.SampleJobs.assertNoWorse;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.Synthetic;
import dev.switchback.method.Status;
import dev.switchback.method.Tape;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Progress;
import dev.switchback.solve.Result;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class ResumptionTest {
  private static final String LEVEL = "\"method\": {\"type\": \"level\"}";
  private static final String INTERIOR = "\"method\": {\"type\": \"interior\"}";
  private static final String SWITCHING =
      "\"epsilon\": 0.001, \"method\": {\"type\": \"switching\", \"stop\": \"theorem\"}";

  /** Stops at its first report from the given step on, and keeps that report's checkpoint. */
  private static final class Attempt implements Monitor {
    private final byte[] from;
    private final int steps;
    private Progress reported;
    private byte[] checkpoint;
    private boolean justReported;

    Attempt(byte[] from, int steps) {
      this.from = from;
      this.steps = steps;
    }

    @Override
    public boolean cancelled() {
      if (justReported && steps != Integer.MAX_VALUE) {
        // Reports are a tenth of a second apart, so this makes the next step report on any machine.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(110));
        justReported = false;
      }
      return steps == 0 || (reported != null && reported.iteration() >= steps);
    }

    @Override
    public byte[] resumeFrom() {
      return from;
    }

    @Override
    public void progress(Progress progress, List<Progress> trace, Supplier<byte[]> encoded) {
      reported = progress;
      justReported = true;
      checkpoint = encoded.get();
    }
  }

  /** A least-absolute-deviations fit in a box. */
  private static String fit(String method, int variables) {
    Synthetic data = new Synthetic(new Random(1));
    JsonMapper json = JsonMapper.shared();
    return """
        {"objective": [{"type": "absolute", "A": %s, "b": %s}],
         "domain": {"type": "box", "lower": -1, "upper": 1}, %s}"""
        .formatted(
            json.writeValueAsString(data.normal(4 * variables, variables)),
            json.writeValueAsString(data.normal(4 * variables)),
            method);
  }

  private static Result solve(String problem, Monitor monitor) {
    try (OpenProblem open =
        new ProblemReader(SizeLimits.DEFAULT).read(problem.getBytes(UTF_8), Datasets.NONE).open()) {
      return open.solve(monitor).result();
    }
  }

  private static Attempt interrupt(String problem, byte[] from, int steps) {
    Attempt attempt = new Attempt(from, steps);
    solve(problem, attempt);
    return attempt;
  }

  @ParameterizedTest
  @ValueSource(strings = {LEVEL, SWITCHING})
  void neitherLaterReportsNorTheResultFallBehind(String method) {
    String problem = fit(method, 80);
    Attempt first = interrupt(problem, null, 12);
    Attempt second = interrupt(problem, first.checkpoint, 1);
    Result third = solve(problem, new Attempt(second.checkpoint, 0));

    JsonMapper json = JsonMapper.shared();
    assertThat(first.reported.lowerBound()).isNotNull();
    assertNoWorse(json.valueToTree(second.reported), json.valueToTree(first.reported));
    assertNoWorse(json.valueToTree(third), json.valueToTree(first.reported));
    assertThat(third.iterations()).isZero();
    assertThat(third.objective()).isLessThan(solve(problem, new Attempt(null, 0)).objective());
  }

  @Test
  void theLevelMethodGoesOnFromThePointToTheSameOptimum() {
    String problem = fit(LEVEL, 80);
    Attempt first = interrupt(problem, null, 12);
    Result afterOneStep =
        solve(
            problem.replace(LEVEL, LEVEL + ", \"limits\": {\"iterations\": 1}"),
            new Attempt(first.checkpoint, Integer.MAX_VALUE));
    assertThat(afterOneStep.objective()).isLessThanOrEqualTo(first.reported.objective());

    Result whole = solve(problem, Monitor.NONE);
    Result resumed = solve(problem, new Attempt(first.checkpoint, Integer.MAX_VALUE));
    assertThat(resumed.status()).isEqualTo(Status.OPTIMAL);
    assertThat(resumed.objective()).isCloseTo(whole.objective(), withinPercentage(2e-4));
    assertThat(resumed.lowerBound()).isLessThanOrEqualTo(whole.objective());
  }

  @Test
  void aDamagedOrForeignCheckpointIsIgnored() {
    String problem = fit(LEVEL, 5);
    byte[] whole = interrupt(problem, null, 1).checkpoint;
    Result fresh = solve(problem, new Attempt(null, 0));
    List<byte[]> unusable = new ArrayList<>();
    unusable.add(interrupt(fit(LEVEL, 6), null, 1).checkpoint);
    for (int at = 0; at < whole.length; at += 7) {
      byte[] flipped = whole.clone();
      flipped[at] ^= 0x10;
      unusable.addAll(List.of(flipped, Arrays.copyOf(whole, at)));
    }
    for (byte[] checkpoint : unusable) {
      assertThat(solve(problem, new Attempt(checkpoint, 0)))
          .usingRecursiveComparison()
          .ignoringFields("seconds")
          .isEqualTo(fresh);
    }
  }

  /** Someone rewrites any one number of a checkpoint, and mends its checksum. */
  @ParameterizedTest
  @ValueSource(strings = {LEVEL, INTERIOR, SWITCHING})
  void noForgedCheckpointRaisesTheBoundAboveTheOptimum(String method) {
    String problem = fit(method, 3);
    double optimum = solve(fit(INTERIOR, 3), Monitor.NONE).objective();
    byte[] whole = interrupt(problem, null, 2).checkpoint;
    Random random = new Random(1);
    for (int at = 0; at < whole.length - Long.BYTES; at += Long.BYTES) {
      ByteBuffer forged = ByteBuffer.wrap(whole.clone());
      switch (random.nextInt(4)) {
        case 0 -> forged.putDouble(at, 10 * optimum);
        case 1 -> forged.putDouble(at, -3 * forged.getDouble(at));
        case 2 -> forged.putDouble(at, Double.NaN);
        default -> forged.putLong(at, forged.getLong(at) + 1);
      }
      Result result = solve(problem, new Attempt(sealed(forged.array()), 0));
      assertThat(result.status()).isEqualTo(Status.LIMIT_REACHED);
      assertThat(result.lowerBound()).as("byte %d", at).isLessThanOrEqualTo(optimum);
    }
  }

  /** Version 1 stored the bound's value, twice. Here both say that the origin is optimal. */
  @Test
  void aCheckpointOfVersion1GivesItsPointButNotItsBound() {
    String problem = fit(LEVEL, 5);
    double[] x = {0.25, 0, 0, 0, 0};
    double high = 1e3;
    Tape tape = Tape.writer();
    LongStream.of(1, 5, 0, 0).forEach(tape::count);
    tape.numbers(x);
    tape.count(1);
    tape.number(high);
    tape.count(0);
    tape.count(1);
    tape.number(high);
    tape.numbers(new double[15]);
    tape.count(0);
    byte[] forged = sealed(tape.bytes());
    double optimum = solve(problem, Monitor.NONE).objective();

    Result stopped = solve(problem, new Attempt(forged, 0));
    assertThat(stopped.x()).isEqualTo(x);
    assertThat(stopped.lowerBound()).isLessThanOrEqualTo(optimum);
    Result resumed = solve(problem, new Attempt(forged, Integer.MAX_VALUE));
    assertThat(resumed.status()).isEqualTo(Status.OPTIMAL);
    assertThat(resumed.objective()).isCloseTo(optimum, withinPercentage(2e-4));
    assertThat(resumed.lowerBound()).isLessThanOrEqualTo(optimum);
  }

  private static byte[] sealed(byte[] bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes, 0, bytes.length - Long.BYTES);
    return ByteBuffer.wrap(bytes).putLong(bytes.length - Long.BYTES, sum.getValue()).array();
  }
}

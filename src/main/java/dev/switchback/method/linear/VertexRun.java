package dev.switchback.method.linear;

import dev.switchback.function.structure.Piece;
import dev.switchback.highs.Highs;
import dev.switchback.highs.HighsFailure;
import dev.switchback.method.Bound;
import dev.switchback.method.Program;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Sensitivity;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.Verdict;
import dev.switchback.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ends another run at a vertex. An interior method stops in the middle of the optimal face, where
 * an assignment with ties is fractional. If no vertex is found, that answer stays, with a warning.
 */
public final class VertexRun implements EngineRun {
  /** A vertex may take so many times as long as the solve, and always so many seconds. */
  private static final double PATIENCE = 3;

  private static final double LEAST_SECONDS = 2;

  /** What copying one entry to HiGHS and factoring with it takes at the least. */
  private static final double ENTRY_SECONDS = 1e-6;

  /** A dense matrix with more entries than this is data. */
  private static final int FEW_ENTRIES = 2000;

  /** A plan with kinks has no crossover, so a larger one would cost far more than its solve. */
  private static final int KINKED_ROWS = 5000;

  /** Up to so many rows, the simplex method is as quick from nothing. */
  private static final int FEW_ROWS = 100;

  private final Task task;
  private final EngineRun run;
  private final boolean ranges;
  private final long began = System.nanoTime();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Found found;

  /** A vertex, and the verifier that proves it optimal. */
  private record Found(Vertex vertex, Measurement point, Verifier verifier, String step) {}

  private VertexRun(Task task, EngineRun run, boolean ranges) {
    this.task = task;
    this.run = run;
    this.ranges = ranges;
  }

  /**
   * The run, ending at a vertex if the program is linear, or a plan with kinks. A fit to dense data
   * has a vertex too, but its users do not ask for it.
   *
   * @param ranges whether sensitivity is wanted, whatever it costs
   */
  public static EngineRun after(EngineRun run, Task task, boolean ranges) {
    Program program = task.program();
    Linearity linearity = Linearity.of(program);
    if (linearity == Linearity.CURVED || program.integers().length > 0) {
      return run;
    }
    boolean plan =
        linearity == Linearity.LINEAR
            || (!program.constraints().isEmpty()
                && program.rows() <= KINKED_ROWS
                && new Workload(program)
                    .blocks().stream()
                        .noneMatch(
                            block -> block.dense() && block.matrix().entries() > FEW_ENTRIES));
    boolean aimless = Piece.of(program.objective(), program.dimension()).isEmpty();
    return ranges || (plan && !aimless) ? new VertexRun(task, run, ranges) : run;
  }

  /** The last step includes the vertex, so that a limit cannot take the optimum away. */
  @Override
  public void step() {
    run.step();
    if (run.verdict() != Status.OPTIMAL || isAtVertex()) {
      return;
    }
    String reason;
    try {
      reason = Highs.available() ? seek() : "this build lacks the solver HiGHS.";
    } catch (CancellationException e) {
      reason =
          task.interrupted().getAsBoolean()
              ? "the job reached its limit first."
              : "that would take far longer than the solve. To wait for one, set \"sensitivity\": true.";
    } catch (HighsFailure | HighsMemory.Exceeded | Allowance.Exceeded e) {
      reason = "its search failed. " + e.getMessage();
    }
    if (reason != null) {
      warnings.add(
          "The answer is optimal, but was not moved to a vertex%s, as %s"
              .formatted(ranges ? " and has no ranges" : "", reason));
    }
  }

  private boolean isAtVertex() {
    return run.route().equals(SimplexRun.STEPS);
  }

  /** Null if it finds one; otherwise why not. */
  private @Nullable String seek() {
    Program program = task.program();
    double allowed =
        ranges
            ? Double.POSITIVE_INFINITY
            : Math.max(LEAST_SECONDS, PATIENCE * (System.nanoTime() - began) / 1e9);
    // A helper process that is still starting uses none of the time.
    Highs.open(task.interrupted()).close();
    long from = System.nanoTime();
    Task limited =
        new Task(
            task.verifier(),
            task.start(),
            () -> task.interrupted().getAsBoolean() || (System.nanoTime() - from) / 1e9 > allowed,
            task.memory());
    Measurement answer = task.verifier().measure(run.standing().x());
    Bound bound = task.verifier().bound(answer);
    Vertex.Start start =
        bound != null && program.rows() > FEW_ROWS && Linearity.of(program) == Linearity.LINEAR
            ? new Vertex.Start(answer.x(), bound.multipliers())
            : null;
    Vertex near = start == null || ranges ? null : NearFace.find(limited, start);
    if (near != null && accept(near, answer, "crossover")) {
      return null;
    }
    if (ENTRY_SECONDS * new Workload(program).entries() > allowed) {
      throw new CancellationException();
    }
    Vertex vertex = Vertex.find(limited, program, start, ranges);
    if (vertex == null || !accept(vertex, answer, start == null ? Vertex.SIMPLEX : "crossover")) {
      return "none was found that holds to the tolerances. Scale the data nearer to 1.";
    }
    return null;
  }

  /** Ranges speak of the vertex's own multipliers, so these must prove it by themselves. */
  private boolean accept(Vertex vertex, Measurement answer, String step) {
    Verifier verifier =
        ranges ? new Verifier(task.program(), task.verifier().tolerance()) : task.verifier();
    boolean conclusive = task.verifier().assess(answer).conclusive();
    Measurement point = verifier.measure(vertex.x());
    Assessment assessment = verifier.offer(point, vertex.multipliers());
    if (assessment.status() == Status.OPTIMAL && (assessment.conclusive() || !conclusive)) {
      found = new Found(vertex, point, verifier, step);
    }
    return found != null;
  }

  @Override
  public Standing standing() {
    Standing own = run.standing();
    Found at = found;
    return new Standing(
        at == null ? own.x() : at.point.x().clone(),
        at == null ? own.objective() : at.point.objective(),
        at == null ? own.violation() : at.point.violation(),
        at == null ? own.bound() : at.verifier.bound(at.point),
        own.conflict(),
        own.productiveSteps(),
        Stream.concat(own.warnings().stream(), warnings.stream()).toList());
  }

  @Override
  public Verdict conclude(Verifier verifier, Measurement answer, @Nullable Status asked) {
    return run.conclude(found == null ? verifier : found.verifier, answer, asked);
  }

  @Override
  public @Nullable Sensitivity sensitivity() {
    return found == null ? null : found.vertex.sensitivity();
  }

  @Override
  public boolean polishable() {
    return found == null && !isAtVertex() && run.polishable();
  }

  @Override
  public List<String> route() {
    return found == null
        ? run.route()
        : Stream.concat(run.route().stream(), Stream.of(found.step)).toList();
  }

  @Override
  public double[] point() {
    return found == null ? run.point() : found.point.x();
  }

  @Override
  public @Nullable Status verdict() {
    return run.verdict();
  }

  @Override
  public String engine() {
    return run.engine();
  }

  @Override
  public double fraction() {
    return run.fraction();
  }

  @Override
  public void close() {
    run.close();
  }
}

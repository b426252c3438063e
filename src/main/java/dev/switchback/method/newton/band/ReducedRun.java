package dev.switchback.method.newton.band;

import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.WorkingSet;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves a program with kinked losses on working sets of rows and variables. Steps on the rounded
 * program choose the sets, the conic method solves the reduced program, and whatever its answer
 * violates joins them.
 */
public final class ReducedRun extends StageRun {
  /** The share of the gap allowed that the reduced program may use. */
  private static final double GAP_SHARE = 0.5;

  private static final int MOST_ROUNDS = 8;
  private static final int LEAST_JOINING = 30;

  /** If a round multiplies the working rows by more than this, they were badly chosen. */
  private static final int MOST_GROWTH = 4;

  private final KinkedProgram kinked;
  private final Subsolver solver;
  private final Resources resources;

  private @Nullable NarrowingBands bands;
  private boolean cautious;
  private List<WorkingRows> rows = List.of();
  private int[] variables = {};

  /** With the thresholds. */
  private double[] x;

  private long copyBytes;

  private int rounds;

  public ReducedRun(Task task, KinkedProgram kinked, Subsolver solver) {
    super(task);
    this.kinked = kinked;

    this.solver = solver;
    resources = new Resources(task);
    x = Arrays.copyOf(task.start(), kinked.thresholdCosts().length);
  }

  @Override
  protected boolean advance() {
    return (rows.isEmpty() ? narrow() : solveReduced() && ++rounds < MOST_ROUNDS)
        || isProved()
        || startAgain();
  }

  private boolean startAgain() {
    close();
    rows = List.of();
    rounds = 0;
    x = Arrays.copyOf(task.start(), x.length);
    boolean first = !cautious;
    cautious = true;
    return first;
  }

  private boolean narrow() {
    NarrowingBands own = bands == null ? new NarrowingBands(kinked, x, resources, cautious) : bands;
    bands = own;
    boolean more = own.advance();
    if (own.diverged() || !Vectors.isFinite(own.point())) {
      return false;
    }
    x = own.point();
    if (!more) {
      variables = own.variables();
      rows = own.chooseRows();
      close();
    }
    return true;
  }

  private int keptRows() {
    return rows.stream().mapToInt(WorkingRows::count).sum();
  }

  /** Solves on the working sets, and says whether larger ones are left to try. */
  private boolean solveReduced() {
    if (variables.length == 0) {
      variables = WorkingSet.withWholeGroups(firstOnly(), penalty());
    }
    long bytes =
        rows.stream()
            .mapToLong(
                own ->
                    Double.BYTES
                        * (long) own.count()
                        * Math.min(
                            variables.length,
                            own.source.matrix.entries() / Math.max(1, own.source.matrix.rows())
                                + 1))
            .sum();
    if (!resources.fitsOffHeap(Math.max(0, bytes - copyBytes))) {
      return false;
    }
    copyBytes = Math.max(copyBytes, bytes);
    try (ReducedProgram reduced = new ReducedProgram(kinked, x, variables, rows)) {
      Subsolver.Answer answer =
          solver.solve(reduced.program(), solver.tolerance(GAP_SHARE), reduced.start());
      return answer == null
          ? solver.foundUnbounded() && keepMoreRows()
          : check(reduced.lift(answer.point()), reduced.lift(answer.multipliers()));
    }
  }

  /** Too few rows may leave the folded ones' slope unopposed. False once half of them are kept. */
  private boolean keepMoreRows() {
    int before = keptRows();
    rows.forEach(own -> own.widen(x, MOST_GROWTH * own.count() + LEAST_JOINING));
    int all = rows.stream().mapToInt(own -> own.source.matrix.rows()).sum();
    return keptRows() > before && 2 * before < all;
  }

  /** A program needs a variable. */
  private boolean[] firstOnly() {
    boolean[] chosen = new boolean[task.program().dimension()];
    chosen[0] = true;
    return chosen;
  }

  private Penalty penalty() {
    return Objects.requireNonNull(kinked.split().penalty());
  }

  /** Offers the answer unless a held variable should move, and says whether the sets have grown. */
  private boolean check(double[] answer, Multipliers found) {
    double[] point = inDomain(answer);
    int before = variables.length;
    Multipliers multipliers = before < point.length ? price(point, found) : found;
    if (variables.length == before && offer(point, multipliers)) {
      return false;
    }
    int kept = keptRows();
    rows.forEach(own -> own.refold(answer, 0, true));
    int now = keptRows();
    return (now > kept || variables.length > before)
        && (cautious || now <= MOST_GROWTH * (kept + 500));
  }

  /** On a simplex, held variables stay at 0. */
  private double[] inDomain(double[] withThresholds) {
    double[] point = Arrays.copyOf(withThresholds, task.program().dimension());
    if (task.program().domain() instanceof Simplex simplex && Vectors.sum(point) > 0) {
      Vectors.scale(simplex.total() / Vectors.sum(point), point);
    } else {
      task.program().domain().project(point);
    }
    return point;
  }

  /** Completes the penalty's multipliers, and frees the held variables that it cannot hold. */
  private Multipliers price(double[] point, Multipliers found) {
    SplitObjective split = kinked.split();
    Multipliers bare =
        new Multipliers(
            found.anchor(), 1, split.withoutOthers(found.objective()), found.constraints());
    double[] gradient = DualMinorant.of(task.program(), bare).gradient();
    if (task.program().domain() instanceof Simplex) {
      // The multiplier of the sum is the least rate at which a working variable raises the
      // objective.
      double least =
          Arrays.stream(variables)
              .mapToDouble(
                  j -> gradient[j] + penalty().slope(j, Math.max(point[j], Double.MIN_NORMAL)))
              .min()
              .orElseThrow();
      Arrays.setAll(gradient, j -> gradient[j] - least);
    }
    if (WorkingSet.isViolated(variables, penalty(), point, gradient)) {
      variables = WorkingSet.grown(variables, LEAST_JOINING, penalty(), point, gradient);
    }
    return new Multipliers(
        found.anchor(),
        1,
        split.merge(
            split.smoothOf(found.objective()),
            split.penaltyDuals(penalty().restingPoint(), gradient)),
        found.constraints());
  }

  @Override
  public List<String> route() {
    return solver.routeAfter("fold rows");
  }

  @Override
  protected double[] current() {
    return inDomain(x);
  }

  @Override
  public void close() {
    if (bands != null) {
      bands.close();
      bands = null;
    }
  }
}

package dev.switchback.method.newton.band;

import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.Resources;
import dev.switchback.method.newton.step.WorkingSet;
import dev.switchback.method.reduction.Chain;
import dev.switchback.method.reduction.FixedColumns;
import dev.switchback.method.reduction.WorkingSets;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Working sets of rows and variables for a program with kinked losses. Steps on the rounded program
 * choose them, and whatever an answer violates joins them.
 */
final class BandSets implements WorkingSets {
  private static final int LEAST_JOINING = 30;

  /** If a round multiplies the working rows by more than this, they were badly chosen. */
  private static final int MOST_GROWTH = 4;

  private final KinkedProgram kinked;
  private final Task task;
  private final Resources resources;

  private @Nullable NarrowingBands bands;
  private boolean cautious;
  private List<WorkingRows> rows = List.of();
  private int[] variables = {};

  /** With the thresholds. */
  private double[] x;

  private long copyBytes;

  /** The last reduction of the columns, and whether its pricing freed any. */
  private @Nullable FixedColumns fixed;

  private boolean freed;

  BandSets(Task task, KinkedProgram kinked) {
    this.task = task;
    this.kinked = kinked;
    resources = new Resources(task);
    x = Arrays.copyOf(task.start(), kinked.thresholdCosts().length);
  }

  @Override
  public boolean restart() {
    close();
    x = Arrays.copyOf(task.start(), x.length);
    boolean first = !cautious;
    cautious = true;
    return first;
  }

  @Override
  public Choice choose() {
    NarrowingBands own = bands == null ? new NarrowingBands(kinked, x, resources, cautious) : bands;
    bands = own;
    boolean more = own.advance();
    if (own.diverged() || !Vectors.isFinite(own.point())) {
      return Choice.FAILED;
    }
    x = own.point();
    if (more) {
      return Choice.OPEN;
    }
    variables = own.variables();
    rows = own.chooseRows();
    close();
    return Choice.MADE;
  }

  private int keptRows() {
    return rows.stream().mapToInt(WorkingRows::count).sum();
  }

  @Override
  public @Nullable Chain reduce() {
    if (variables.length == 0) {
      variables = WorkingSet.withWholeGroups(firstOnly(), penalty());
    }
    long bytes = rows.stream().mapToLong(this::copyBytes).sum();
    if (!resources.fitsOffHeap(Math.max(0, bytes - copyBytes))) {
      return null;
    }
    copyBytes = Math.max(copyBytes, bytes);
    Chain chain = new Chain(task.program()).then(new FoldedRows(kinked, x, rows));
    int n = task.program().dimension();
    int[] free = IntStream.concat(Arrays.stream(variables), IntStream.range(n, x.length)).toArray();
    fixed = variables.length < n ? new FixedColumns(chain.program(), free, x) : null;
    return fixed == null ? chain : chain.then(fixed);
  }

  /** A copy of the kept rows, and one of their free columns. */
  private long copyBytes(WorkingRows own) {
    long length = own.source.matrix.entries() / Math.max(1, own.source.matrix.rows()) + 1;
    long narrowed =
        variables.length < task.program().dimension() ? Math.min(variables.length, length) : 0;
    return Double.BYTES * (length + narrowed) * own.count();
  }

  /** Too few rows may leave the folded ones' slope unopposed. False once half of them are kept. */
  @Override
  public boolean widen(boolean unbounded) {
    if (!unbounded) {
      return false;
    }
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

  @Override
  public boolean grow(double[] reducedPoint) {
    double[] answer = fixed == null ? reducedPoint : fixed.invertPoint(reducedPoint);
    int kept = keptRows();
    rows.forEach(own -> own.refold(answer, 0, true));
    int now = keptRows();
    return (now > kept || freed) && (cautious || now <= MOST_GROWTH * (kept + 500));
  }

  /** Completes the penalty's multipliers, and frees the held variables that it cannot hold. */
  @Override
  public @Nullable Multipliers price(double[] point, Multipliers found) {
    freed = false;
    if (fixed == null) {
      return found;
    }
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
      freed = true;
      return null;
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
  public double[] point() {
    return FoldedRows.inDomain(task.program(), x);
  }

  @Override
  public void close() {
    if (bands != null) {
      bands.close();
      bands = null;
    }
  }
}

package dev.switchback.method.newton;

import dev.switchback.linalg.Vectors;
import dev.switchback.method.Standing;
import dev.switchback.method.Status;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.newton.objective.KinkedPart;
import dev.switchback.method.newton.objective.Penalty;
import dev.switchback.method.newton.objective.SmoothSum;
import dev.switchback.method.newton.objective.SplitObjective;
import dev.switchback.method.newton.step.Subsolver;
import dev.switchback.verify.Assessment;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves a program with sums of kinked losses on a working set of rows and columns. Newton steps on
 * the rounded losses choose the set, the conic method solves the reduced program, and whatever its
 * answer violates joins the set. Its verdict is OPTIMAL, or NUMERICAL_ERROR when it gives way.
 */
final class ReducedRun implements EngineRun {
  /** The working rows reach this many band widths from the kink. */
  private static final double MARGIN = 2;

  /** The share of the gap allowed that the reduced program may use. */
  private static final double GAP_SHARE = 0.3;

  private static final int MOST_ROUNDS = 12;
  private static final int LEAST_JOINING = 30;

  private final Task task;
  private final String name;
  private final SplitObjective split;
  private final Subsolver solver;
  private final Setting setting;
  private final SmoothSum objective;
  private final NarrowingBands bands;
  private final List<ReducedProgram.WorkingRows> rows = new ArrayList<>();
  private int[] variables = {};
  private double[] x;
  private double value = Double.NaN;
  private long copyBytes;
  private int steps;
  private int rounds;
  private @Nullable Measurement proved;
  private @Nullable Status verdict;

  ReducedRun(Task task, SplitObjective split, String name, Subsolver solver) {
    this.task = task;
    this.split = split;
    this.name = name;
    this.solver = solver;
    setting = Setting.of(task, split, solver);
    objective = split.smooth();
    x = task.start();
    bands =
        new NarrowingBands(
            objective, setting, x, (part, free) -> wantedRows(free, objective.passSeconds()));
  }

  /**
   * A band of a few more rows than variables, or of as many as the conic method solves in a pass's
   * time.
   */
  static double wantedRows(int variables, double passSeconds) {
    return Math.max(1.4 * variables + 20, passSeconds / rowSeconds(variables));
  }

  /** The estimated seconds that a dense row adds to a run of the conic method. */
  static double rowSeconds(double variables) {
    return 15 * (2e-7 + variables * (3e-9 + variables / 40e9));
  }

  @Override
  public void step() {
    try {
      boolean goesOn = rows.isEmpty() ? narrow() : solveReduced() && ++rounds < MOST_ROUNDS;
      verdict = proved != null ? Status.OPTIMAL : goesOn ? null : Status.NUMERICAL_ERROR;
      steps++;
    } catch (CancellationException e) {
      // The driver sees the same interruption, and ends the run.
      return;
    }
  }

  private boolean narrow() {
    boolean more = bands.advance();
    x = bands.point();
    if (more) {
      return true;
    }
    value = bands.value();
    for (KinkedPart part : objective.kinks()) {
      ReducedProgram.WorkingRows own =
          new ReducedProgram.WorkingRows(new BitSet(), part.subgradients());
      part.keepWithin(MARGIN * part.width(), own.kept());
      if (part.isSparse()) {
        part.keepNearestInEachColumn(own.kept());
      }
      rows.add(own);
    }
    variables =
        ReducedProgram.canHoldVariables(split)
            ? WorkingSet.generous(LEAST_JOINING, setting.penalty(), x, bands.gradient())
            : IntStream.range(0, x.length).toArray();
    return Double.isFinite(value);
  }

  /** Solves on the working set, and says whether a larger one is left to try. */
  private boolean solveReduced() {
    long bytes =
        Double.BYTES
            * (long) variables.length
            * rows.stream().mapToLong(own -> own.kept().cardinality()).sum();
    if (variables.length == 0 || !setting.resources().fitsOffHeap(Math.max(0, bytes - copyBytes))) {
      return false;
    }
    copyBytes = Math.max(copyBytes, bytes);
    try (ReducedProgram reduced = new ReducedProgram(task.program(), x, variables, rows)) {
      Subsolver.Answer answer =
          solver.solve(
              reduced.program(value), solver.tolerance(GAP_SHARE), Vectors.pick(x, variables));
      return answer == null
          ? doubleRows()
          : check(reduced.lift(answer.point()), reduced.lift(answer.multipliers()));
    }
  }

  /** Too few rows can leave the reduced program unbounded. */
  private boolean doubleRows() {
    boolean grown = false;
    for (int k = 0; k < rows.size(); k++) {
      KinkedPart part = objective.kinks().get(k);
      BitSet kept = rows.get(k).kept();
      int before = kept.cardinality();
      part.locate(x);
      part.keepWithin(part.distanceOf(2.0 * before + LEAST_JOINING), kept);
      part.keepNearestInEachColumn(kept);
      grown |= kept.cardinality() > before;
    }
    return grown;
  }

  /** Offers the answer unless it plainly violates too much, and says whether the set has grown. */
  private boolean check(double[] point, Multipliers found) {
    int before = size();
    double excess = 0;
    for (int k = 0; k < rows.size(); k++) {
      KinkedPart part = objective.kinks().get(k);
      part.locate(point);
      excess += part.keepMisplaced(rows.get(k).slopes(), rows.get(k).kept());
    }
    int held = x.length - variables.length;
    Multipliers multipliers = held > 0 ? price(point, found) : found;
    if (x.length - variables.length == held
        && excess <= task.verifier().tolerance().gapAllowed(value)) {
      Measurement measured = task.verifier().measure(point);
      Assessment assessment = task.verifier().offer(measured, multipliers);
      proved = assessment.conclusive() && assessment.status() == Status.OPTIMAL ? measured : null;
    }
    return size() > before;
  }

  private int size() {
    return variables.length + rows.stream().mapToInt(own -> own.kept().cardinality()).sum();
  }

  /** Completes the penalty's multipliers, and frees the held variables that it cannot hold. */
  private Multipliers price(double[] point, Multipliers found) {
    Penalty penalty = setting.penalty();
    double[] gradient =
        DualMinorant.of(
                task.program(),
                new Multipliers(
                    found.anchor(), 1, split.withoutOthers(found.objective()), List.of()))
            .gradient();
    if (WorkingSet.isViolated(variables, penalty, point, gradient)) {
      variables = WorkingSet.grown(variables, LEAST_JOINING, penalty, point, gradient);
    }
    return new Multipliers(
        found.anchor(),
        1,
        split.merge(
            split.smoothOf(found.objective()),
            split.penaltyDuals(penalty.restingPoint(), gradient)),
        List.of());
  }

  @Override
  public double[] point() {
    return proved != null ? proved.x() : x;
  }

  @Override
  public @Nullable Status verdict() {
    return verdict;
  }

  @Override
  public Standing standing() {
    double[] at = point().clone();
    return proved != null
        ? new Standing(
            at,
            proved.objective(),
            proved.violation(),
            task.verifier().bound(proved),
            List.of(),
            steps,
            List.of())
        : new Standing(at, Double.NaN, Double.NaN, null, List.of(), steps, List.of());
  }

  @Override
  public String engine() {
    return name;
  }

  @Override
  public void close() {}
}

package dev.switchback.method.integer;

import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.engine.Task;
import dev.switchback.method.linear.HighsMemory;
import dev.switchback.method.linear.RowList;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One search after another by HiGHS's branch and cut. HiGHS's tolerances are absolute, so the
 * objective, what is measured in its units, and rows and columns of small numbers are scaled by
 * powers of two. Everything that goes in or comes out is in the form's own units.
 */
final class Master implements AutoCloseable {
  /** HiGHS's default for rows, integrality and the pruning of nodes. */
  static final double TOLERANCE = 1e-6;

  /** The largest cost is kept within 1 and this, unless the gap needs more. */
  private static final double LARGE_COST = 0x1p20;

  private static final double LARGEST_COST = 0x1p34;

  /** HiGHS refuses a coefficient from 1e15, and can be told to keep those above 1e-12. */
  private static final double LARGEST_ENTRY = 0x1p40;

  private static final double LEAST_ENTRY = 1e-12;

  private static final double SMALL_COLUMN = 0x1p-7;

  /** A cut is scaled up until its least coefficient is 1, or its largest is this. */
  private static final double LARGE_CUT = 1e4;

  private final OuterForm form;
  private final Highs highs;
  private final HighsMemory memory;
  private final Deque<double[]> found = new ArrayDeque<>();

  /** By column, the unit that its own bounds ask for, and the one of the latest search. */
  private final double[] ownUnits;

  private final double[] units;
  private double scale = 1;
  private double bound;
  private boolean lostEntries;

  /**
   * What one search is asked.
   *
   * @param cutoff only points with a lower objective are wanted; +∞ for any
   * @param hint a point to start from, of which the integers are read
   */
  record Goal(
      double relativeGap,
      double absoluteGap,
      double cutoff,
      double tolerance,
      double @Nullable [] hint) {}

  Master(OuterForm form, Task task) {
    this.form = form;
    units = new double[form.linear.columns()];
    ownUnits = new double[units.length];
    for (int j = 0; j < units.length; j++) {
      double reach = Math.max(-form.implied.lower()[j], form.implied.upper()[j]);
      boolean real = form.degrees[j] == 0 && Arrays.binarySearch(form.linear.integers(), j) < 0;
      ownUnits[j] = real && reach < SMALL_COLUMN ? powerOfTwo(reach) : 1;
    }
    highs = Highs.open(task.interrupted());
    memory = new HighsMemory(task.memory(), highs);
    highs.option("small_matrix_value", LEAST_ENTRY);
    if (!form.isLinear()) {
      forGuesses(highs);
    }
  }

  /** For a search that is one of many, and whose points are only guesses. */
  static Highs forGuesses(Highs highs) {
    return highs
        .option("mip_heuristic_run_rins", false)
        .option("mip_heuristic_run_rens", false)
        .option("mip_heuristic_run_root_reduced_cost", false)
        .option("mip_heuristic_run_feasibility_jump", false)
        .option("mip_allow_restart", false)
        .option("mip_pscost_minreliable", 0);
  }

  /** Scales the objective so that HiGHS tells apart values that differ by the gap, if it can. */
  void resolve(double gap) {
    double largest =
        IntStream.range(0, units.length)
            .mapToDouble(j -> Math.abs(form.linear.cost()[j]) * ownUnits[j])
            .max()
            .orElse(0);
    if (largest > 0) {
      double usual = Math.max(1, Math.min(LARGE_COST, largest)) / largest;
      double needed = gap > 0 ? 1e3 * TOLERANCE / gap : 0;
      scale = powerOfTwo(Math.min(LARGEST_COST / largest, Math.max(usual, needed)));
    }
  }

  /** The least difference between objectives that the latest scale lets a search see. */
  double resolution() {
    return TOLERANCE / scale;
  }

  /** Whether a row has lost a coefficient that is over twelve digits below its largest. */
  boolean lostEntries() {
    return lostEntries;
  }

  /** Begins a search of the linear program with the cuts. */
  void start(LinearProgram program, List<Cuts.Cut> cuts, Goal goal) {
    LinearProgram scaled = scaled(program, cuts);
    memory.admit(scaled);
    highs
        .option("mip_rel_gap", goal.relativeGap())
        .option("mip_abs_gap", scale * goal.absoluteGap())
        .option("objective_bound", scale * goal.cutoff())
        .option("mip_feasibility_tolerance", goal.tolerance())
        .load(scaled);
    double[] hint = goal.hint();
    if (hint != null) {
      highs.hint(program.integers(), Vectors.pick(hint, program.integers()));
    }
    bound = Double.NEGATIVE_INFINITY;
    highs.start();
  }

  private LinearProgram scaled(LinearProgram program, List<Cuts.Cut> cuts) {
    Arrays.setAll(units, j -> ownUnits[j] * powerOfTwo(Math.pow(scale, -form.degrees[j])));
    RowList rows = new RowList();
    for (int i = 0; i < program.rows(); i++) {
      Affine row = inUnits(Affine.row(program.matrix(), i, 0));
      double largest = Vectors.maxAbs(row.values());
      double factor = powerOfTwo(Math.max(1, Math.min(LARGEST_ENTRY, largest)) / largest);
      lostEntries |= !add(row, factor, program.atLeast()[i], program.atMost()[i], program, rows);
    }
    for (Cuts.Cut cut : cuts) {
      Affine row = inUnits(cut.row());
      double largest = Vectors.maxAbs(row.values());
      double least = Arrays.stream(row.values()).map(Math::abs).min().orElse(0);
      double wanted = Math.max(1 / least, scale * cut.price());
      double factor = powerOfTwo(Math.min(LARGE_CUT / largest, wanted));
      add(row, factor, -row.constant(), Double.POSITIVE_INFINITY, program, rows);
    }
    double[] cost = new double[units.length];
    double[] lower = new double[units.length];
    double[] upper = new double[units.length];
    Arrays.setAll(cost, j -> scale * program.cost()[j] * units[j]);
    Arrays.setAll(lower, j -> program.lower()[j] / units[j]);
    Arrays.setAll(upper, j -> program.upper()[j] / units[j]);
    return rows.in(program.withCost(cost, scale * program.offset()).withBounds(lower, upper));
  }

  private Affine inUnits(Affine row) {
    double[] values = new double[row.values().length];
    Arrays.setAll(values, k -> row.values()[k] * units[row.columns()[k]]);
    return new Affine(row.columns(), values, row.constant());
  }

  /**
   * An entry that HiGHS would drop widens the row by what it could add, and this says whether that
   * is finite. If not, the entry is just dropped.
   */
  private boolean add(
      Affine row, double factor, double least, double most, LinearProgram program, RowList rows) {
    double widening = 0;
    boolean whole = true;
    for (int k = 0; k < row.values().length; k++) {
      double size = Math.abs(factor * row.values()[k]);
      if (size > 0 && size <= LEAST_ENTRY) {
        int j = row.columns()[k];
        double reach = Math.max(-program.lower()[j], program.upper()[j]) / units[j];
        widening += Double.isFinite(reach) ? size * reach : 0;
        whole &= Double.isFinite(reach);
      }
    }
    int added = rows.add(factor * least - widening, factor * most + widening);
    for (int k = 0; k < row.values().length; k++) {
      rows.set(added, row.columns()[k], factor * row.values()[k]);
    }
    return whole;
  }

  /** The least power of two that is no smaller; 1 for what is no positive number. */
  private static double powerOfTwo(double value) {
    return value > 0 && Double.isFinite(value)
        ? Math.scalb(1.0, Math.getExponent(Math.nextDown(value)) + 1)
        : 1;
  }

  /** Follows the search for up to so many milliseconds, and says whether it has ended. */
  boolean poll(long millis) {
    memory.follow();
    return highs.poll(
        millis,
        new Highs.Listener() {
          @Override
          public void found(double[] x) {
            found.add(unscaled(x));
          }

          @Override
          public void bounded(double value) {
            bound = value / scale;
          }
        });
  }

  private double[] unscaled(double[] x) {
    Arrays.setAll(x, j -> x[j] * units[j]);
    return x;
  }

  /** The points that the search has met since the last call, oldest first. */
  List<double[]> takeFound() {
    List<double[]> taken = List.copyOf(found);
    found.clear();
    return taken;
  }

  /** The bound of a search that goes on. It says nothing of points above the cutoff. */
  double bound() {
    return bound;
  }

  Highs.Ending ending() {
    return highs.ending();
  }

  /** The bound of a search that has ended as optimal. */
  double lastBound() {
    return highs.figure("mip_dual_bound") / scale;
  }

  /** The best point of a search that has ended as optimal. */
  double[] point() {
    return unscaled(highs.solution().x());
  }

  @Override
  public void close() {
    highs.close();
  }
}

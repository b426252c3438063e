package dev.switchback.method.integer;

import static java.lang.Double.POSITIVE_INFINITY;

import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Tolerance;
import dev.switchback.method.engine.Task;
import dev.switchback.verify.Measurement;
import dev.switchback.verify.SearchVerifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Outer approximation (Duran and Grossmann, 1986): search the master, solve at the assignments that
 * it finds, add their cuts, and search again until its bound meets the best point. A linear program
 * needs no cuts, and so as a rule one search.
 *
 * <p>A master may offer the same false point again, if it holds only within HiGHS's tolerance. The
 * tolerance is then tightened, and at last the range of an integer is split in two.
 */
final class Search implements AutoCloseable {
  private static final int POLL_MILLIS = 20;

  /** While a master runs, its best point is solved at so often, for a live answer. */
  private static final long LIVE_NANOS = 1_000_000_000;

  /** So many of a master's best points are solved at. Each adds a cut for every cone and term. */
  private static final int POINTS = 2;

  private static final int POINTS_OF_WHOLE_TERMS = 10;

  private static final double STRICT_TOLERANCE = 1e-9;

  /** The share of the gap that a search uses. The rest is for the last solve at its answer. */
  private static final double GAP_SHARE = 0.9;

  private static final int MOST_BOXES = 30;

  /** From this M, HiGHS's word deserves a warning. */
  private static final double DOUBTFUL_M = 1e8;

  /** How it ended. */
  enum Outcome {
    /** The bound meets the best point; or it is +∞, and there is none. */
    CLOSED,
    /** A master is unbounded, or else infeasible. */
    OPEN_ENDED,
    STALLED
  }

  /** Bounds on the columns, with the least objective that is known for them. */
  private static final class Range {
    final double[] lower;
    final double[] upper;
    double bound;

    Range(double[] lower, double[] upper, double bound) {
      this.lower = lower.clone();
      this.upper = upper.clone();
      this.bound = bound;
    }
  }

  private final OuterForm form;
  private final Cuts cuts;
  private final Assignments assignments;
  private final SearchVerifier answers;
  private final Tolerance tolerance;
  private final Master master;
  private final double[] ratios;
  private final Deque<Range> open = new ArrayDeque<>();
  private double closedBound = POSITIVE_INFINITY;
  private double @Nullable [] hint;

  /** The latest search, while it runs. */
  private Master.@Nullable Goal goal;

  private long lastMeeting;
  private double searchedM;
  private int searchedCuts;
  private boolean strict;
  private boolean anyPoint;
  private boolean stalled;

  /** The next search keeps the columns so near 0, and gives only cuts. */
  private double radius = POSITIVE_INFINITY;

  private int boxes;

  /**
   * @param floor a bound that is known already
   * @param strict whether to begin with the tight tolerance, and trust only solved assignments
   */
  Search(
      OuterForm form,
      Cuts cuts,
      Assignments assignments,
      SearchVerifier answers,
      Task task,
      double floor,
      boolean strict) {
    this.form = form;
    this.cuts = cuts;
    this.assignments = assignments;
    this.answers = answers;
    this.strict = strict;
    tolerance = task.verifier().tolerance();
    ratios = BigM.ratios(form.linear);
    open.add(new Range(form.linear.lower(), form.linear.upper(), floor));
    master = new Master(form, task);
  }

  /** Integers for the first search to complete. */
  void hint(double[] point) {
    hint = point;
  }

  /** From now on it drops the objective, and ends at the first feasible point. */
  void seekAnyPoint() {
    anyPoint = true;
  }

  /**
   * A master may be unbounded only for want of cuts. This has the next search find some within a
   * box, which is wider each time, and says whether that is still worth trying.
   */
  boolean seekCuts() {
    radius = Math.scalb(1 + Vectors.maxAbs(assignments.relaxedPoint()), 2 + boxes / 2);
    return !form.isLinear() && boxes++ < MOST_BOXES;
  }

  /** No feasible point lies below it, by HiGHS's word. */
  double bound() {
    double least = closedBound;
    for (Range range : open) {
      boolean live =
          range.equals(open.peek())
              && !anyPoint
              && searchedM < BigM.BIG
              && Double.isInfinite(radius);
      double searched =
          live && goal != null ? Math.min(goal.cutoff(), master.bound()) : range.bound;
      least =
          Math.min(
              least, searched < POSITIVE_INFINITY ? Math.max(range.bound, searched) : range.bound);
    }
    return least;
  }

  /** What may make HiGHS's word untrue. */
  List<String> doubts() {
    return searchedM >= DOUBTFUL_M || master.lostEntries()
        ? List.of(
            "A row's coefficients differ by a factor of 1e8 or more, as with a big M, so the search may have missed a better point. Give the variables bounds, and make M no larger than they need.")
        : List.of();
  }

  /** Works for a moment, and gives the outcome once there is one. */
  @Nullable Outcome step() {
    while (goal == null && !open.isEmpty() && isClosed(open.element())) {
      closedBound = Math.min(closedBound, open.remove().bound);
    }
    Range range = open.peek();
    if (range == null) {
      return stalled ? Outcome.STALLED : Outcome.CLOSED;
    }
    Master.Goal asked = goal == null ? begin(range) : goal;
    boolean ended = master.poll(POLL_MILLIS);
    if (ended || form.isLinear() || System.nanoTime() - lastMeeting > LIVE_NANOS) {
      List<double[]> found = master.takeFound();
      int most = !ended ? 1 : form.epigraphs.isEmpty() ? POINTS : POINTS_OF_WHOLE_TERMS;
      found.stream()
          .sorted(Comparator.comparingDouble(this::objective))
          .limit(most)
          .forEach(this::meet);
      lastMeeting = found.isEmpty() ? lastMeeting : System.nanoTime();
    }
    if (!ended) {
      return null;
    }
    Highs.Ending ending = master.ending();
    if (Double.isFinite(radius)) {
      goal = null;
      radius = POSITIVE_INFINITY;
    } else if (ending == Highs.Ending.UNBOUNDED || ending == Highs.Ending.UNBOUNDED_OR_INFEASIBLE) {
      goal = null;
      return anyPoint ? Outcome.STALLED : Outcome.OPEN_ENDED;
    } else if (ending == Highs.Ending.OPTIMAL) {
      double[] point = master.point();
      double bound = Math.min(asked.cutoff(), master.lastBound());
      if (cuts.all().size() == searchedCuts) {
        meet(point);
      }
      goal = null;
      settle(range, bound, point);
    } else if (ending == Highs.Ending.INFEASIBLE && !refutes(range, asked)) {
      goal = null;
      settle(range, asked.cutoff(), null);
    } else {
      goal = null;
      stalled = strict;
      strict = true;
      return stalled ? Outcome.STALLED : null;
    }
    return null;
  }

  private boolean isClosed(Range range) {
    return anyPoint
        ? answers.best() != null || range.bound == POSITIVE_INFINITY
        : range.bound >= answers.objective() - answers.gapAllowed();
  }

  /** Whether the best point lies where the search found none. */
  private boolean refutes(Range range, Master.Goal asked) {
    Measurement best = answers.best();
    return best != null
        && best.objective() < asked.cutoff()
        && Arrays.stream(form.linear.integers())
            .allMatch(j -> best.x()[j] >= range.lower[j] && best.x()[j] <= range.upper[j]);
  }

  private Master.Goal begin(Range range) {
    LinearProgram program = program(range);
    searchedM = Vectors.maxAbs(BigM.ratios(program));
    searchedCuts = cuts.all().size();
    Measurement best = answers.best();
    double gap = GAP_SHARE * answers.gapAllowed();
    master.resolve(gap);
    boolean cut = best != null && !form.isLinear();
    Master.Goal asked =
        new Master.Goal(
            form.isLinear() ? GAP_SHARE * tolerance.relativeGap() : tolerance.relativeGap() / 2,
            GAP_SHARE * tolerance.absoluteGap(),
            cut ? answers.objective() - gap : POSITIVE_INFINITY,
            strict ? STRICT_TOLERANCE : Master.TOLERANCE,
            best == null ? hint : cut ? null : best.x());
    hint = null;
    lastMeeting = System.nanoTime();
    master.start(
        anyPoint ? program.withCost(new double[program.columns()], 0) : program, cuts.all(), asked);
    goal = asked;
    return asked;
  }

  private LinearProgram program(Range range) {
    double[] lower =
        Arrays.stream(range.lower).map(l -> Double.isFinite(l) ? l : -radius).toArray();
    double[] upper = Arrays.stream(range.upper).map(u -> Double.isFinite(u) ? u : radius).toArray();
    LinearProgram program = form.linear.withBounds(lower, upper);
    return Vectors.maxAbs(ratios) < BigM.BIG
        ? program
        : BigM.tightened(program, answers.objective() + answers.gapAllowed());
  }

  private double objective(double[] point) {
    return Vectors.dot(form.linear.cost(), point) + form.linear.offset();
  }

  /** Takes a point of the master's. */
  private void meet(double[] point) {
    if (form.isLinear()) {
      if (objective(point) < answers.objective() && (strict || !assignments.offer(point))) {
        assignments.solve(point);
      }
    } else {
      boolean fresh = assignments.solve(point);
      if (form.epigraphs.isEmpty() || !fresh) {
        cuts.separate(point);
      }
    }
    if (answers.best() == null && Vectors.maxAbs(ratios) >= BigM.BIG) {
      // A z that leaks through its M stands for a z of 1.
      double[] away = point.clone();
      for (int j : form.linear.integers()) {
        double leak = ratios[j] >= BigM.BIG ? point[j] - Math.rint(point[j]) : 0;
        away[j] = Math.rint(point[j]) + Math.signum(leak);
      }
      assignments.solve(away);
    }
  }

  /** Takes a search's bound, unless a better search is now possible, and sees that one is. */
  private void settle(Range range, double bound, double @Nullable [] point) {
    double resolution = master.resolution();
    master.resolve(GAP_SHARE * answers.gapAllowed());
    boolean blunt = master.resolution() < resolution && resolution > answers.gapAllowed() / 10;
    boolean loose =
        searchedM >= BigM.BIG && Vectors.maxAbs(BigM.ratios(program(range))) < searchedM / 10;
    if (answers.best() != null && (blunt || loose)) {
      return;
    }
    range.bound = anyPoint && point != null ? range.bound : Math.max(range.bound, bound);
    if (point == null || isClosed(range) || cuts.all().size() > searchedCuts) {
      return;
    }
    if (!assignments.solve(point) && strict) {
      split(range, point);
    }
    strict = true;
  }

  /** Parts the range at the integer that leaks most, or else at any that is still free. */
  private void split(Range range, double[] point) {
    open.remove();
    Integer chosen =
        Arrays.stream(form.linear.integers())
            .filter(j -> range.lower[j] < range.upper[j])
            .boxed()
            .max(
                Comparator.comparingDouble(
                    j -> Math.abs(point[j] - Math.rint(point[j])) * (1 + ratios[j])))
            .orElse(null);
    if (chosen == null) {
      range.bound = Math.max(range.bound, assignments.bound(point));
      closedBound = Math.min(closedBound, range.bound);
      stalled |= !isClosed(range);
      return;
    }
    int j = chosen;
    double value = Math.max(range.lower[j], Math.min(range.upper[j], Math.rint(point[j])));
    double[][] parts = {{value + 1, range.upper[j]}, {range.lower[j], value - 1}, {value, value}};
    for (double[] ends : parts) {
      if (ends[0] <= ends[1]) {
        Range part = new Range(range.lower, range.upper, range.bound);
        part.lower[j] = ends[0];
        part.upper[j] = ends[1];
        open.push(part);
      }
    }
  }

  @Override
  public void close() {
    master.close();
  }
}

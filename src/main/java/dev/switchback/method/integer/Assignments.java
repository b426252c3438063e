package dev.switchback.method.integer;

import dev.switchback.function.Selection;
import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Program;
import dev.switchback.method.Status;
import dev.switchback.method.Tolerance;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.engine.Task;
import dev.switchback.method.interior.Estimate;
import dev.switchback.method.reduction.FixedColumns;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.SearchVerifier;
import dev.switchback.verify.Verifier;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves the continuous problem at each assignment of the integers, for a point and for cuts. Any
 * multipliers give true cuts, so a quick estimate comes first, and a proved solve only if that
 * leaves a better point in doubt.
 */
final class Assignments {
  /** A losing assignment's cut may give up this share of the amount by which it loses. */
  private static final double ROUGHLY = 0.1;

  private static final int QUICK_ROWS = 5000;

  private final OuterForm form;
  private final Cuts cuts;
  private final SearchVerifier answers;
  private final Task task;
  private final Subsolver solver;
  private final Set<List<Double>> solved = new HashSet<>();

  /** The relaxation's objective, as estimated. */
  private double relaxed;

  private double[] relaxedPoint = {};

  Assignments(OuterForm form, Cuts cuts, SearchVerifier answers, Task task, Subsolver solver) {
    this.form = form;
    this.cuts = cuts;
    this.answers = answers;
    this.task = task;
    this.solver = solver;
  }

  /** The point within its bounds, with its integers rounded. */
  private double[] rounded(double[] point) {
    double[] x = point.clone();
    Arrays.stream(form.linear.integers()).forEach(j -> x[j] = Math.rint(x[j]) + 0.0);
    new Box(form.linear.lower(), form.linear.upper()).project(x);
    return x;
  }

  /** Offers the rounded point as it is, and says whether it is feasible. */
  boolean offer(double[] point) {
    return answers.offer(Arrays.copyOf(rounded(point), task.program().dimension()));
  }

  /** Solves at the point's integers, unless that has been done, and says whether it was new. */
  boolean solve(double[] point) {
    double[] x = rounded(point);
    if (!solved.add(Arrays.stream(Vectors.pick(x, form.linear.integers())).boxed().toList())) {
      return false;
    }
    Subproblem subproblem = fixed(x);
    if (subproblem.isEmpty()) {
      return true;
    }
    boolean whole = !form.epigraphs.isEmpty();
    Guess guess = guess(subproblem, whole ? 1e-3 : 1e-7, whole ? ROUGHLY : 1e-3, 0);
    if (guess == null
        || !guess.settled
        || !(guess.objective >= answers.objective() || offer(guess.point()))) {
      prove(subproblem, x, true);
    } else {
      addCuts(
          whole && loses(guess) && guess.multipliers.objectiveWeight() > 0
              ? widened(guess, x)
              : guess);
    }
    return true;
  }

  /** The least objective at the point's integers that a proved solve leaves; +∞ for no point. */
  double bound(double[] point) {
    Subproblem subproblem = fixed(rounded(point));
    return subproblem.isEmpty() ? Double.POSITIVE_INFINITY : prove(subproblem, point, true);
  }

  /** Solves without integrality, for the cuts that keep the first master bounded. */
  void relax(double[] start) {
    Subproblem subproblem = new Subproblem(form, form.linear.lower(), form.linear.upper());
    Guess guess = subproblem.isEmpty() ? null : guess(subproblem, 1e-7, 0, 0);
    if (guess != null && guess.settled) {
      addCuts(guess);
      relaxed = guess.objective;
      relaxedPoint = guess.point();
      double[] first =
          form.epigraphs.isEmpty() || relaxed == Double.POSITIVE_INFINITY
              ? null
              : NearestAssignment.to(guess.point(), form, task);
      if (first != null) {
        solve(first);
      }
    } else if (!subproblem.isEmpty()) {
      prove(subproblem, start, false);
    }
  }

  /** The relaxation's optimum, as estimated; empty if it is not known. */
  double[] relaxedPoint() {
    return relaxedPoint;
  }

  private Subproblem fixed(double[] x) {
    return fixed(x, form.linear.integers());
  }

  private Subproblem fixed(double[] x, int[] integers) {
    double[] lower = form.linear.lower().clone();
    double[] upper = form.linear.upper().clone();
    for (int j : integers) {
      lower[j] = x[j];
      upper[j] = x[j];
    }
    return new Subproblem(form, lower, upper);
  }

  /** An estimate, in the subproblem's own terms. */
  private record Guess(
      Subproblem subproblem,
      Program program,
      Multipliers multipliers,
      double objective,
      boolean settled) {
    double[] point() {
      double[] x = multipliers.anchor().clone();
      program.domain().project(x);
      return x;
    }
  }

  /** Null if no estimate would be quick. The arguments are those of {@link Estimate.Enough}. */
  private @Nullable Guess guess(Subproblem subproblem, double share, double above, double below) {
    Program program = subproblem.program();
    Box box = (Box) program.domain();
    int[] free =
        IntStream.range(0, box.dimension()).filter(j -> box.lower()[j] < box.upper()[j]).toArray();
    if (free.length == 0
        || !form.epigraphs.stream()
            .map(WholeTerms.Epigraph::piece)
            .allMatch(Assignments::isQuick)) {
      return null;
    }
    Allowance allowance = new Allowance(task.interrupted(), solver.memory()::reserve);
    try (FixedColumns rest = new FixedColumns(program, free, box.lower())) {
      Estimate estimate =
          Estimate.of(
              rest.program(),
              new Estimate.Enough(answers.objective(), share, above, below),
              allowance);
      return new Guess(
          subproblem,
          program,
          rest.invert(estimate.multipliers()),
          estimate.objective(),
          estimate.settled());
    }
  }

  private void addCuts(Guess guess) {
    double excess = guess.objective - answers.objective();
    double spare =
        Math.max(answers.gapAllowed() / 100, Double.isFinite(excess) ? ROUGHLY * excess : 0);
    guess.subproblem.addCuts(guess.multipliers, cuts, spare);
  }

  private boolean loses(Guess guess) {
    return guess.settled && guess.objective > answers.objective() + answers.gapAllowed();
  }

  /**
   * A whole term's one cut at a losing assignment rules out little else. So free as many integers
   * as leave it losing, those that matter least first: the cut then rules out every assignment that
   * shares the others.
   */
  private Guess widened(Guess first, double[] x) {
    double[] rates = first.subproblem.rates(first.program, first.multipliers);
    double[] gains = new double[rates.length];
    for (int j : form.linear.integers()) {
      gains[j] = Math.abs(rates[j]);
    }
    int[] order =
        Arrays.stream(form.linear.integers())
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -gains[j]))
            .mapToInt(j -> j)
            .toArray();
    // In a quadratic with no coupling, each integer raises the optimum by the square of its rate.
    double needed =
        Vectors.dot(gains, gains) * (answers.objective() - relaxed) / (first.objective - relaxed);
    int kept = 0;
    for (double sum = 0; kept < order.length && (kept == 0 || sum < needed); kept++) {
      sum += gains[order[kept]] * gains[order[kept]];
    }
    for (int step = 1; kept < order.length; kept += step++) {
      Subproblem part = fixed(x, Arrays.copyOf(order, kept));
      Guess guess = part.isEmpty() ? null : guess(part, 1e-3, ROUGHLY, 0.5);
      if (guess != null && loses(guess)) {
        return guess;
      }
    }
    return first;
  }

  /** The other routes have shortcuts for a term with very many rows. */
  private static boolean isQuick(Piece piece) {
    return FixedColumns.takes(piece)
        && !Piece.hasOracle(piece.term(), Selection.all(piece.over().size()))
        && WholeTerms.dataRows(piece.shape(), false) <= QUICK_ROWS;
  }

  private double prove(Subproblem subproblem, double[] near, boolean whole) {
    Program program = subproblem.program();
    double[] start = near.clone();
    program.domain().project(start);
    // The form's added rows share the violation that one of the user's is allowed.
    Tolerance share = solver.tolerance(1e-2);
    Verifier verifier =
        new Verifier(
            program,
            new Tolerance(
                share.absoluteGap(),
                Math.min(share.relativeGap(), Tolerance.DEFAULT.relativeGap()),
                share.violation() / 100,
                true,
                true));
    Subsolver.Ending ending = solver.run(verifier, start);
    boolean infeasible = ending.status() == Status.INFEASIBLE;
    Multipliers multipliers =
        infeasible ? verifier.farkasMultipliers() : verifier.bestMultipliers();
    if (multipliers != null) {
      subproblem.addCuts(multipliers, cuts, 0);
    } else if (ending.status() == Status.OPTIMAL) {
      form.epigraphs.forEach(term -> cuts.addMinorant(term, ending.point(), 1, List.of(), 0));
    }
    if (whole && !infeasible) {
      offer(ending.point());
    }
    return infeasible ? Double.POSITIVE_INFINITY : verifier.lowerBound(ending.point());
  }
}

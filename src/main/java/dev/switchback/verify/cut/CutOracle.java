package dev.switchback.verify.cut;

import dev.switchback.function.Composite;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Screen;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Separable;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.verify.data.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Makes the cuts of a program without cones. An engine chooses where they are made and how they are
 * weighted, but cannot make one that is false.
 */
public final class CutOracle implements AutoCloseable {
  private final Program program;
  private final Box box;
  private final double[] origin;
  private final List<Part> parts = new ArrayList<>();
  private final Map<Part, Integer> arguments = new LinkedHashMap<>();
  private final IdentityHashMap<Term, Screen> screens = new IdentityHashMap<>();

  public CutOracle(Program program) {
    this.program = program;
    box = Separable.bounds(program.domain());
    origin = new double[program.dimension()];
    addFunction(Part.NONE, program.objective(), 0);
    for (int p = 0; p < program.constraints().size(); p++) {
      Constraint constraint = program.constraints().get(p);
      if (constraint instanceof ConvexConstraint convex) {
        addFunction(p, convex.term(), convex.atMost());
      } else {
        parts.add(new Part(parts.size(), p, null, null, (LinearConstraint) constraint, 0));
      }
    }
    addDomain();
  }

  private void addFunction(int constraint, Term function, double bound) {
    Composite split = Composite.split(function, origin.length);
    ExactPart exact = split.simple().isZero() ? null : ExactPart.of(split.simple());
    parts.add(new Part(parts.size(), constraint, split.rest(), exact, null, bound));
    for (Term term : split.rest().terms()) {
      if (term instanceof PlacedTerm placed && Screen.suits(placed)) {
        screens.put(term, new Screen(placed));
      }
    }
    for (LinearConstraint rows : ArgumentRows.of(function, Selection.all(origin.length))) {
      Part part = new Part(parts.size(), Part.NONE, null, null, rows, 0);
      parts.add(part);
      arguments.put(part, constraint);
    }
  }

  private void addDomain() {
    int n = origin.length;
    double[] ones = Vectors.filled(n, 1);
    if (program.domain() instanceof Simplex simplex) {
      SparseMatrix row =
          SparseMatrix.ofRows(n, new int[] {0, n}, IntStream.range(0, n).toArray(), ones);
      double[] total = {simplex.total()};
      LinearConstraint sum = new LinearConstraint("", row, Selection.all(n), total, total);
      parts.add(new Part(parts.size(), Part.NONE, null, null, sum, 0));
    } else if (program.domain() instanceof Ball ball) {
      ExactPart square = new ExactPart(origin, ones, ball.center());
      parts.add(
          new Part(parts.size(), Part.NONE, null, square, null, ball.radius() * ball.radius()));
    } else if (program.domain() instanceof L1Ball ball) {
      ExactPart length = new ExactPart(ones, origin, origin);
      parts.add(new Part(parts.size(), Part.NONE, null, length, null, ball.radius()));
    }
  }

  public Program program() {
    return program;
  }

  /** The bounds on single variables. */
  public Box box() {
    return box;
  }

  public List<Part> parts() {
    return parts;
  }

  /** The parts whose rows keep a function finite, such as the arguments of its logarithms. */
  public Set<Part> arguments() {
    return arguments.keySet();
  }

  /** The constraint that such a part keeps finite, or else {@link Part#NONE}. */
  int keepsFinite(Part part) {
    return arguments.getOrDefault(part, Part.NONE);
  }

  /** Whether the cut is of one of this oracle's parts. */
  public boolean made(Cut cut) {
    return cut.part.index < parts.size() && parts.get(cut.part.index) == cut.part;
  }

  /** Their cuts hold whichever rows they keep, so an engine may move and widen them. */
  public Collection<Screen> screens() {
    return screens.values();
  }

  /** A flat cut for each part that is all exact terms and is never evaluated. */
  public List<Cut> standingCuts() {
    return parts.stream()
        .filter(part -> part.evaluated == null && part.exact != null)
        .map(part -> Cut.exact(part, origin, origin, 0, null))
        .toList();
  }

  /** One side of a linear row. An infinite bound gives a cut of −∞, which proves nothing. */
  public Cut rowCut(Part part, Cut.Side side) {
    LinearConstraint rows = Objects.requireNonNull(part.rows);
    double[] gradient = new double[origin.length];
    rows.addRow(side.row(), side.sign(), gradient);
    double bound = side.sign() > 0 ? rows.upper(side.row()) : rows.lower(side.row());
    return Cut.exact(part, gradient, origin, -side.sign() * bound, side);
  }

  /**
   * Evaluates every function at x, which is kept. A subgradient that overflows makes its value NaN.
   *
   * @param rough whether screened terms may give a value below their own; the cuts hold either way
   */
  public CutEvaluation evaluate(double[] x, boolean rough) {
    CutEvaluation evaluation =
        new CutEvaluation(x, new double[parts.size()], new double[parts.size()], new ArrayList<>());
    for (Part part : parts) {
      if (part.evaluated != null) {
        evaluate(part, part.evaluated.terms(), rough, evaluation);
      }
    }
    return evaluation;
  }

  /** Terms are evaluated apart, since the rounding in their sum follows their own sizes. */
  private void evaluate(Part part, List<Term> terms, boolean rough, CutEvaluation into) {
    double[] x = into.x();
    double[] gradient = new double[x.length];
    double[] magnitudes = terms.size() == 1 ? gradient : new double[x.length];
    double[] cancelled = new double[x.length];
    double[] own = new double[x.length];
    double value = 0;
    double size = 0;
    for (Term term : terms) {
      Arrays.fill(own, 0);
      Screen screen = screens.get(term);
      double summand;
      if (screen == null) {
        summand = term.evaluate(x, 1, own);
        term.addMagnitudes(cancelled);
      } else {
        summand = rough ? screen.estimate(x, own) : screen.evaluate(x, own);
        screen.addMagnitudes(cancelled);
      }
      value += summand;
      size += Math.abs(summand);
      Vectors.addScaled(1, own, gradient);
      for (int j = 0; j < x.length && magnitudes != gradient; j++) {
        magnitudes[j] += Math.abs(own[j]);
      }
    }
    double cancelledValues = Rounding.EVALUATION * (size - Math.abs(value));
    Cut cut = new Cut(part, gradient, magnitudes, cancelled, x, value - cancelledValues);
    double exact = part.exactValue(x);
    into.values()[part.index] = Double.isFinite(cut.atCentre(x)) ? value + exact : Double.NaN;
    into.valueSizes()[part.index] = size + exact;
    into.cuts().add(cut);
  }

  @Override
  public void close() {
    screens.values().forEach(Screen::close);
  }
}

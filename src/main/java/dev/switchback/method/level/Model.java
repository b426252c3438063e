package dev.switchback.method.level;

import dev.switchback.function.Composite;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Screen;
import dev.switchback.function.Selection;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A program as the level method sees it: a box, and parts that are cuts plus exact terms. */
final class Model implements AutoCloseable {
  final Program program;
  final int dimension;
  final List<Part> parts = new ArrayList<>();
  final Map<Part, LinearRows> linear = new LinkedHashMap<>();
  final IdentityHashMap<Term, Screen> screens = new IdentityHashMap<>();
  final double[] lower;
  final double[] upper;

  /** The violation that the user allows. */
  final double tolerance;

  /** Whether some columns are so nearly dependent that no slope may be put down to rounding. */
  boolean collinear;

  Model(Program program, double tolerance) {
    this.program = program;
    this.tolerance = tolerance;
    dimension = program.dimension();
    lower = Vectors.filled(dimension, Double.NEGATIVE_INFINITY);
    upper = Vectors.filled(dimension, Double.POSITIVE_INFINITY);
    addFunction(Part.NONE, program.objective(), 0);
    for (int p = 0; p < program.constraints().size(); p++) {
      Constraint constraint = program.constraints().get(p);
      if (constraint instanceof ConvexConstraint convex) {
        addFunction(p, convex.term(), convex.atMost());
      } else {
        addRows(p, (LinearConstraint) constraint);
      }
    }
    addDomain();
  }

  Part objective() {
    return parts.get(0);
  }

  private void addFunction(int constraint, Term function, double limit) {
    Composite split = Composite.split(function, dimension);
    ExactPart exact = split.simple().isZero() ? null : ExactPart.of(split.simple());
    parts.add(new Part(parts.size(), constraint, split.rest(), exact, limit));
    for (Term term : split.rest().terms()) {
      if (term instanceof PlacedTerm placed && Screen.suits(placed)) {
        screens.put(term, new Screen(placed));
      }
    }
  }

  private void addRows(int index, LinearConstraint constraint) {
    Part part = new Part(parts.size(), index, null, null, 0);
    parts.add(part);
    linear.put(part, new LinearRows(part, constraint, dimension, tolerance));
  }

  private void addDomain() {
    double[] zeros = new double[dimension];
    double[] ones = Vectors.filled(dimension, 1);
    if (program.domain() instanceof Box box) {
      Vectors.copy(box.lower(), lower);
      Vectors.copy(box.upper(), upper);
    } else if (program.domain() instanceof Simplex simplex) {
      Arrays.fill(lower, 0);
      int[] columns = IntStream.range(0, dimension).toArray();
      SparseMatrix row = SparseMatrix.ofRows(dimension, new int[] {0, dimension}, columns, ones);
      double[] total = {simplex.total()};
      addRows(Part.NONE, new LinearConstraint("", row, Selection.all(dimension), total, total));
    } else if (program.domain() instanceof Ball ball) {
      ExactPart square = new ExactPart(zeros, ones, ball.center());
      parts.add(new Part(parts.size(), Part.NONE, null, square, ball.radius() * ball.radius()));
    } else if (program.domain() instanceof L1Ball ball) {
      ExactPart length = new ExactPart(ones, zeros, zeros);
      parts.add(new Part(parts.size(), Part.NONE, null, length, ball.radius()));
    }
  }

  /** A flat cut for each part that is all exact terms and is never evaluated. */
  List<Cut> standingCuts() {
    double[] zeros = new double[dimension];
    return parts.stream()
        .filter(part -> part.evaluated == null && part.exact != null)
        .map(part -> new Cut(part, zeros, zeros, zeros, 0, null))
        .toList();
  }

  /** Cuts for the linear rows that x violates most, at most so many a constraint. */
  List<Cut> pull(double[] x, int most) {
    List<Cut> cuts = new ArrayList<>();
    linear.values().forEach(rows -> cuts.addAll(rows.pull(x, most)));
    return cuts;
  }

  /** An inequality whose rounding nears the tolerance is met from just inside. */
  boolean needsMargin(Cut cut, double noise) {
    LinearRows rows = linear.get(cut.part);
    return noise > tolerance / 4
        && rows != null
        && cut.side != null
        && rows.constraint.upper(cut.side.row()) - rows.constraint.lower(cut.side.row())
            > 4 * noise;
  }

  /** To be called for each cut that a projection drops. */
  void release(Cut cut) {
    LinearRows rows = linear.get(cut.part);
    if (rows != null && cut.side != null) {
      rows.release(cut.side);
    }
  }

  /**
   * Evaluates every function at x, which is kept. A slope that overflows makes its value NaN.
   *
   * @param rough whether screened terms may give a value below their own; the cuts hold either way
   */
  Evaluation evaluate(double[] x, boolean rough) {
    List<Cut> cuts = new ArrayList<>();
    double[] values = new double[parts.size()];
    for (Part part : parts) {
      if (part.evaluated != null) {
        Cut cut = cut(part, part.evaluated.terms(), x, rough);
        values[part.index] = cut.atCentre(x) + part.exactValue(x);
        cuts.add(cut);
      }
    }
    return new Evaluation(x, values, cuts);
  }

  /** Terms are evaluated apart, since the rounding in their sum follows their own sizes. */
  private Cut cut(Part part, List<Term> terms, double[] x, boolean rough) {
    double[] slope = new double[dimension];
    double[] magnitudes = terms.size() == 1 ? slope : new double[dimension];
    double[] inner = new double[dimension];
    double[] own = new double[dimension];
    double value = 0;
    for (Term term : terms) {
      Arrays.fill(own, 0);
      Screen screen = screens.get(term);
      if (screen == null) {
        value += term.evaluate(x, 1, own);
        term.addMagnitudes(inner);
      } else {
        value += rough ? screen.estimate(x, own) : screen.evaluate(x, own);
        screen.addMagnitudes(inner);
      }
      Vectors.addScaled(1, own, slope);
      for (int j = 0; j < dimension && magnitudes != slope; j++) {
        magnitudes[j] += Math.abs(own[j]);
      }
    }
    return new Cut(part, slope, magnitudes, x, value, null).cancelling(inner);
  }

  @Override
  public void close() {
    screens.values().forEach(Screen::close);
  }

  /** Joins the functions' values at x with the state of the linear rows. */
  Trial trial(Evaluation evaluation) {
    double[] x = evaluation.x();
    double[] values = evaluation.values();
    double[] excesses = new double[parts.size()];
    double violation = 0;
    for (Part part : parts) {
      LinearRows rows = linear.get(part);
      if (part.constraint != Part.NONE && rows != null) {
        excesses[part.index] = rows.distance(x);
        violation = Math.max(violation, rows.violation());
      } else if (part.constraint != Part.NONE) {
        excesses[part.index] = Math.max(0, values[part.index] - part.limit);
        double bound = program.constraints().get(part.constraint).upper(0);
        violation = Math.max(violation, values[part.index] - bound);
      }
    }
    return new Trial(x, values[0], violation, excesses);
  }
}

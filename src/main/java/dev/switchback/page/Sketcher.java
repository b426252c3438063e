package dev.switchback.page;

import dev.switchback.function.DistanceRows;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.RowTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws a program in two variables. Every set in it is convex, so tangents carve it out. */
final class Sketcher {
  private static final int MOST_POINTS = 2000;
  private static final int MOST_REGIONS = 12;
  private static final int LEVELS = 7;

  /** A domain that is larger than this many windows is not shown whole. */
  private static final double DOMAIN_REACH = 5;

  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final Program program;
  private final double[] answer;
  private final double[] points;
  private final Window window;
  private final long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();

  /** The window takes in the given points, the first of which is the answer. */
  Sketcher(Program program, double[] around) {
    this.program = program;
    answer = Arrays.copyOf(around, 2);
    points = dataPoints(program);
    Window data = Window.around(join(join(around, points), approach(program, answer)));
    double[] box = domainCorners(program.domain());
    Window whole = Window.around(join(data.corners(), box));
    boolean near =
        whole.width() + whole.height()
            <= DOMAIN_REACH * (data.padded(false).width() + data.padded(false).height());
    window =
        (near ? whole : data)
            .padded(points.length > 0 || (near && !(program.domain() instanceof Box)));
  }

  /** Throws {@link Polygon.OutOfTime} if even the feasible set takes too long. */
  Sketch sketch() {
    Polygon feasible = domain();
    program.constraints().forEach(constraint -> keep(feasible, constraint));
    List<Sketch.Region> regions = new ArrayList<>();
    List<double[]> levels = new ArrayList<>();
    try {
      for (Constraint constraint : program.constraints().stream().limit(MOST_REGIONS).toList()) {
        regions.add(new Sketch.Region(constraint.name(), keep(domain(), constraint).flat()));
      }
      levels()
          .forEach(level -> levels.add(domain().keep(below(program.objective(), level)).flat()));
    } catch (Polygon.OutOfTime late) {
      levels.clear();
    }
    return new Sketch(window, feasible.flat(), regions, levels, points);
  }

  /** The objective at even steps from the answer to the window's worst corner. */
  private DoubleStream levels() {
    double[] corners = domain().flat();
    double[] worst =
        IntStream.range(0, corners.length / 2)
            .mapToObj(i -> Arrays.copyOfRange(corners, 2 * i, 2 * i + 2))
            .max(Comparator.comparingDouble(corner -> objectiveTowards(corner, 1)))
            .orElse(answer);
    return IntStream.range(0, LEVELS)
        .mapToDouble(step -> objectiveTowards(worst, (double) step / LEVELS))
        .filter(Double::isFinite)
        .sorted()
        .distinct();
  }

  private double objectiveTowards(double[] corner, double share) {
    double[] point = {
      answer[0] + share * (corner[0] - answer[0]), answer[1] + share * (corner[1] - answer[1])
    };
    program.domain().project(point);
    return program.objective().value(point);
  }

  /** The distance to the domain is convex, and its slope points away from the nearest point. */
  private Polygon domain() {
    return new Polygon(window, deadlineNanos)
        .keep(
            (point, slope) -> {
              double[] nearest = point.clone();
              program.domain().project(nearest);
              Vectors.subtract(point, nearest, slope);
              return Vectors.dot(slope, slope);
            });
  }

  private static Polygon keep(Polygon polygon, Constraint constraint) {
    if (constraint instanceof ConvexConstraint convex) {
      return polygon.keep(below(convex.term(), convex.atMost()));
    }
    double[] origin = new double[2];
    for (int row = 0; row < constraint.rows(); row++) {
      double[] slope = new double[2];
      ((LinearConstraint) constraint).addRow(row, 1, slope);
      polygon.cut(origin, -constraint.upper(row), slope);
      Vectors.scale(-1, slope);
      polygon.cut(origin, constraint.lower(row), slope);
    }
    return polygon;
  }

  private static Polygon.Excess below(Term term, double level) {
    return (point, slope) -> term.evaluate(point, 1, slope) - level;
  }

  /**
   * Steps from a point to each constraint that it breaks in turn, so that the window shows where
   * they lie. Each step ends where the tangent meets the bound.
   */
  private static double[] approach(Program program, double[] from) {
    double[] point = from.clone();
    DoubleStream.Builder visited = DoubleStream.builder();
    for (Constraint constraint : program.constraints().stream().limit(MOST_REGIONS).toList()) {
      double[] values = new double[constraint.rows()];
      for (int row = 0; row < Math.min(values.length, MOST_REGIONS); row++) {
        constraint.values(point, values);
        double[] slope = new double[2];
        if (constraint instanceof ConvexConstraint convex) {
          convex.term().evaluate(point, 1, slope);
        } else {
          ((LinearConstraint) constraint)
              .addRow(row, values[row] < constraint.lower(row) ? -1 : 1, slope);
        }
        double step = constraint.excess(row, values[row]) / Vectors.dot(slope, slope);
        if (step > 0 && Double.isFinite(step)) {
          Arrays.setAll(point, j -> point[j] - step * slope[j]);
          visited.add(point[0]).add(point[1]);
        }
      }
    }
    return visited.build().toArray();
  }

  private static double[] domainCorners(Domain domain) {
    return !domain.bounded()
        ? new double[0]
        : new double[] {
          domain.minimum(new double[] {1, 0}), domain.minimum(new double[] {0, 1}),
          -domain.minimum(new double[] {-1, 0}), -domain.minimum(new double[] {0, -1})
        };
  }

  private static double[] dataPoints(Program program) {
    Stream<Term> constrained =
        program.constraints().stream()
            .flatMap(
                each ->
                    each instanceof ConvexConstraint convex
                        ? Stream.of(convex.term())
                        : Stream.empty());
    return Stream.concat(Stream.of(program.objective()), constrained)
        .flatMap(term -> PlacedTerm.summands(term, 2).stream())
        .flatMapToDouble(Sketcher::dataPoints)
        .limit(4L * MOST_POINTS)
        .toArray();
  }

  private static DoubleStream dataPoints(PlacedTerm placed) {
    if (!(placed.term() instanceof RowTerm term
        && term.rows() instanceof DistanceRows rows
        && placed.over().covers())) {
      return DoubleStream.empty();
    }
    Matrix matrix = rows.matrix();
    int stride = 1 + (matrix.rows() - 1) / MOST_POINTS;
    return IntStream.iterate(0, i -> i < matrix.rows(), i -> i + stride)
        .mapToObj(
            i -> {
              double[] point = new double[2];
              matrix.forEachEntry(i, (j, value) -> point[placed.over().index(j)] = value);
              return point;
            })
        .flatMapToDouble(Arrays::stream);
  }

  private static double[] join(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }
}

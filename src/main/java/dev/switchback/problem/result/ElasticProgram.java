package dev.switchback.problem.result;

import dev.switchback.function.LinearTerm;
import dev.switchback.function.NormTerm;
import dev.switchback.function.PlacedTerm;
import dev.switchback.function.Selection;
import dev.switchback.function.SumTerm;
import dev.switchback.function.Term;
import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.L1Ball;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Constraint;
import dev.switchback.method.ConvexConstraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.RowId;
import dev.switchback.verify.cut.ArgumentRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds min t ≥ 0 over (x, t) subject to a conflict's rows, one of whose bounds moves by t. */
final class ElasticProgram {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final Program program;
  private final int n;
  private final Map<Integer, List<Integer>> rows = new TreeMap<>();

  /**
   * Takes the conflict's rows.
   *
   * @param whole the constraints that keep all their rows, as they only define a formula's parts
   */
  ElasticProgram(Program program, List<RowId> conflict, IntPredicate whole) {
    this.program = program;
    n = program.dimension();
    conflict.forEach(
        row -> rows.computeIfAbsent(row.constraint(), k -> new ArrayList<>()).add(row.row()));
    rows.replaceAll(
        (k, own) ->
            whole.test(k)
                ? IntStream.range(0, program.constraints().get(k).rows()).boxed().toList()
                : own);
  }

  /** The row's upper bound rises for a positive sign, and otherwise its lower bound falls. */
  Program movingRow(RowId row, double sign) {
    return build(row, sign, 0, domainBox(), new ArrayList<>());
  }

  /** The same for a variable's own bound. */
  Program movingBound(int variable, double sign) {
    Box box = domainBox();
    double[] side = sign > 0 ? box.upper() : box.lower();
    double bound = side[variable];
    side[variable] = Math.copySign(INF, sign);
    List<Constraint> constraints = new ArrayList<>();
    constraints.add(
        new LinearConstraint(
            "bound",
            SparseMatrix.ofRows(2, new int[] {0, 2}, new int[] {0, 1}, new double[] {1, -sign}),
            Selection.of(n + 1, variable, n),
            new double[] {sign > 0 ? -INF : bound},
            new double[] {sign > 0 ? bound : INF}));
    return build(null, 0, 0, box, constraints);
  }

  /** The same for a simplex's total. */
  Program movingTotal(double sign) {
    return build(null, 0, sign, domainBox(), new ArrayList<>());
  }

  /** The domain's bounds on single variables, and t ≥ 0. */
  private Box domainBox() {
    Box box = Box.free(n + 1);
    if (program.domain() instanceof Box own) {
      System.arraycopy(own.lower(), 0, box.lower(), 0, n);
      System.arraycopy(own.upper(), 0, box.upper(), 0, n);
    } else if (program.domain() instanceof Simplex) {
      Arrays.fill(box.lower(), 0);
    }
    box.lower()[n] = 0;
    return box;
  }

  private Program build(
      @Nullable RowId moved, double sign, double totalSign, Box box, List<Constraint> constraints) {
    addDomain(totalSign, constraints);
    // The objective's logarithms confine their arguments too.
    for (LinearConstraint arguments : ArgumentRows.of(program.objective(), Selection.all(n))) {
      constraints.add(rows(arguments, IntStream.range(0, arguments.rows()).toArray(), -1, 0));
    }
    rows.forEach(
        (k, own) ->
            constraints.add(
                rows(
                    program.constraints().get(k),
                    own.stream().mapToInt(i -> i).toArray(),
                    moved != null && moved.constraint() == k ? moved.row() : -1,
                    sign)));
    return new Program(timesT(1), constraints, box, program.integers());
  }

  private void addDomain(double totalSign, List<Constraint> constraints) {
    Constraint set = null;
    if (program.domain() instanceof Simplex simplex) {
      int[] all = IntStream.range(0, n).toArray();
      Matrix ones = SparseMatrix.ofRows(n, new int[] {0, n}, all, Vectors.filled(n, 1));
      double[] total = {simplex.total()};
      set = new LinearConstraint("total", ones, Selection.all(n), total, total);
    } else if (program.domain() instanceof Ball ball) {
      Term norm = NormTerm.of(SparseMatrix.identity(n), ball.center(), 2);
      set = new ConvexConstraint("ball", norm, ball.radius());
    } else if (program.domain() instanceof L1Ball ball) {
      Term norm = NormTerm.of(SparseMatrix.identity(n), new double[n], 1);
      set = new ConvexConstraint("ball", norm, ball.radius());
    }
    if (set != null) {
      constraints.add(rows(set, new int[1], totalSign == 0 ? -1 : 0, totalSign));
    }
  }

  private Term timesT(double factor) {
    return new PlacedTerm(new LinearTerm(new double[] {factor}, 0), 1, Selection.of(n + 1, n));
  }

  /** Some rows of a constraint, over (x, t). The one that is moved may be −1. */
  private Constraint rows(Constraint constraint, int[] kept, int moved, double sign) {
    if (constraint instanceof LinearConstraint linear) {
      return new LinearConstraint(
          linear.name(),
          matrix(linear.matrix(), linear.over(), kept, i -> i == moved ? -Math.signum(sign) : 0),
          Selection.all(n + 1),
          Vectors.pick(linear.atLeast(), kept),
          Vectors.pick(linear.atMost(), kept));
    }
    if (constraint instanceof ConeConstraint cones) {
      int size = cones.cone().size();
      int[] entries =
          Arrays.stream(kept).flatMap(i -> IntStream.range(i * size, (i + 1) * size)).toArray();
      IntToDoubleFunction along = i -> i / size == moved ? direction(cones, i % size) : 0;
      return new ConeConstraint(
          cones.name(),
          matrix(cones.matrix(), cones.over(), entries, along),
          Selection.all(n + 1),
          Vectors.pick(cones.offsets(), entries),
          cones.cone());
    }
    ConvexConstraint convex = (ConvexConstraint) constraint;
    Term placed =
        new PlacedTerm(convex.term(), 1, Selection.of(n + 1, IntStream.range(0, n).toArray()));
    Term term = moved < 0 ? placed : new SumTerm(List.of(placed, timesT(-1)));
    return new ConvexConstraint(convex.name(), term, convex.atMost());
  }

  /** An entry of the direction e along which a cone's violation is measured. */
  private static double direction(ConeConstraint cones, int entry) {
    double[] unit = new double[cones.cone().size()];
    unit[entry] = 1;
    return cones.cone().multiplier(unit, 0);
  }

  /** The kept rows, with a last column for t. */
  private Matrix matrix(Matrix matrix, Selection over, int[] kept, IntToDoubleFunction last) {
    IntStream.Builder places = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int k = 0; k < kept.length; k++) {
      int place = k;
      Matrix.EntryVisitor add =
          (j, value) -> {
            if (value != 0) {
              places.add(place);
              columns.add(j < 0 ? n : over.index(j));
              values.add(value);
            }
          };
      matrix.forEachEntry(kept[k], add);
      add.visit(-1, last.applyAsDouble(kept[k]));
    }
    return SparseMatrix.ofTriplets(
        kept.length,
        n + 1,
        places.build().toArray(),
        columns.build().toArray(),
        values.build().toArray());
  }
}

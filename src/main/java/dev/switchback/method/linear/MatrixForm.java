package dev.switchback.method.linear;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.geometry.Simplex;
import dev.switchback.highs.Highs;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.Constraint;
import dev.switchback.method.LinearConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.ConicPoint;
import dev.switchback.method.conic.ConicProgram;
import dev.switchback.method.conic.DenseBlock;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.Triplets;
import dev.switchback.method.conic.form.Canonicalisation;
import dev.switchback.method.reduction.Reduction;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * A program as a linear one, with ½·xᵀPx added to its objective and Gx + h held in cones. The
 * user's variables come first, with their bounds, and so do the rows of their linear constraints.
 * Everything else is read from the conic program.
 */
public final class MatrixForm implements Reduction<LinearProgram, Highs.Solution> {
  public static final String NAME = "matrix form";

  private final Program original;
  private final Canonicalisation form;
  private final ConicProgram conic;
  private final SparseMatrix coneRows;
  private final LinearProgram linear;

  /** By constraint, its first row; −1 if it is not linear. */
  private final int[] firstRows;

  /** By conic row, the linear program's row; or, for a bound on column j, −2 − j; or −1. */
  private final int[] places;

  private MatrixForm(Program program, Canonicalisation form, Allowance allowance) {
    original = program;
    this.form = form;
    conic = form.program();
    coneRows = slackRows(conic, allowance);
    int n = program.dimension();
    double[] lower = Vectors.filled(conic.columns(), NEGATIVE_INFINITY);
    double[] upper = Vectors.filled(conic.columns(), POSITIVE_INFINITY);
    RowList rows = new RowList();
    firstRows = program.constraints().stream().mapToInt(c -> add(c, rows, allowance)).toArray();
    if (program.domain() instanceof Box box) {
      System.arraycopy(box.lower(), 0, lower, 0, n);
      System.arraycopy(box.upper(), 0, upper, 0, n);
    } else if (program.domain() instanceof Simplex simplex) {
      Arrays.fill(lower, 0, n, 0);
      int total = rows.add(simplex.total(), simplex.total());
      for (int j = 0; j < n; j++) {
        rows.set(total, j, 1);
      }
    }
    places = new int[conic.rows()];
    Arrays.fill(places, -1);
    for (Segment segment : conic.segments()) {
      for (int i = segment.from(); i < segment.to() && isLinear(segment); i++) {
        places[i] = place(i, segment.equality(), lower, rows);
      }
    }
    linear =
        new LinearProgram(
            conic.c(),
            conic.offset(),
            lower,
            upper,
            rows.matrix(conic.columns()),
            rows.atLeast(),
            rows.atMost(),
            program.integers());
  }

  /**
   * Writes a program that has no oracle in it.
   *
   * @param gram whether a tall sum of squares may become AᵀA, which squares its condition number
   */
  public static MatrixForm of(Program program, boolean gram, Allowance allowance) {
    Domain domain = program.domain();
    Program rest =
        new Program(
            program.objective(),
            program.constraints().stream().filter(c -> !(c instanceof LinearConstraint)).toList(),
            domain instanceof Box || domain instanceof Simplex
                ? Box.free(program.dimension())
                : domain);
    Canonicalisation form = Canonicalisation.of(rest, gram, allowance);
    try {
      return new MatrixForm(program, form, allowance);
    } catch (RuntimeException e) {
      form.close();
      throw e;
    }
  }

  private static int add(Constraint constraint, RowList rows, Allowance allowance) {
    if (!(constraint instanceof LinearConstraint own)) {
      return -1;
    }
    allowance.takeEntries(own.matrix().entries());
    int first = rows.size();
    for (int i = 0; i < own.rows(); i++) {
      int row = rows.add(own.lower(i), own.upper(i));
      own.matrix().forEachEntry(i, (j, value) -> rows.set(row, own.over().index(j), value));
    }
    return first;
  }

  /** A row that says no more than t ≥ 0 of an added variable becomes its bound. */
  private int place(int i, boolean equality, double[] lower, RowList rows) {
    int at = coneRows.start(i);
    if (!equality && conic.b()[i] == 0 && coneRows.start(i + 1) == at + 1) {
      int j = coneRows.column(at);
      if (j >= original.dimension() && coneRows.value(at) == 1 && lower[j] < 0) {
        lower[j] = 0;
        return -2 - j;
      }
    }
    double bound = 0 - conic.b()[i];
    int row = rows.add(bound, equality ? bound : POSITIVE_INFINITY);
    coneRows.forEachEntry(i, (j, value) -> rows.set(row, j, value));
    return row;
  }

  /** G = −A, as the slacks are b − Ax. */
  private static SparseMatrix slackRows(ConicProgram conic, Allowance allowance) {
    Triplets all = new Triplets();
    Triplets listed = conic.entries();
    for (int k = 0; k < listed.size(); k++) {
      all.add(listed.rows()[k], listed.columns()[k], -listed.values()[k]);
    }
    conic.denseRows().forEach(block -> addBlock(block, -1, all, allowance));
    return RowList.matrix(all, conic.rows(), conic.columns());
  }

  private static void addBlock(DenseBlock block, double sign, Triplets all, Allowance allowance) {
    allowance.takeEntries(block.matrix.entries());
    for (int i = 0; i < block.rows.length; i++) {
      int row = block.rows[i];
      double factor = sign * block.rowFactors[i];
      block.matrix.forEachEntry(
          i, (j, value) -> all.add(row, block.columns[j], factor * value * block.columnFactors[j]));
    }
  }

  private static boolean isLinear(Segment segment) {
    return segment.equality() || segment.inequality();
  }

  /** P, with both of its triangles. */
  public SparseMatrix quadratic(Allowance allowance) {
    Triplets all = new Triplets();
    for (int j = 0; j < conic.columns(); j++) {
      if (conic.diagonal()[j] != 0) {
        all.add(j, j, conic.diagonal()[j]);
      }
    }
    Triplets pairs = conic.couplings();
    for (int k = 0; k < pairs.size(); k++) {
      all.add(pairs.rows()[k], pairs.columns()[k], pairs.values()[k]);
      all.add(pairs.columns()[k], pairs.rows()[k], pairs.values()[k]);
    }
    conic.denseQuadratics().forEach(block -> addBlock(block, 1, all, allowance));
    return RowList.matrix(all, conic.columns(), conic.columns());
  }

  /** The rows of G and h that lie in cones other than the linear ones. */
  public List<Segment> cones() {
    return conic.segments().stream().filter(segment -> !isLinear(segment)).toList();
  }

  /** G. */
  public SparseMatrix coneRows() {
    return coneRows;
  }

  /** h. */
  public double[] coneOffsets() {
    return conic.b();
  }

  /** The linear program's row for the first of a constraint's; −1 if that is not linear. */
  public int firstRow(int constraint) {
    return firstRows[constraint];
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public LinearProgram program() {
    return linear;
  }

  @Override
  public double[] forward(double[] point) {
    return Arrays.copyOf(point, linear.columns());
  }

  @Override
  public double[] invertPoint(double[] point) {
    return Arrays.copyOf(point, original.dimension());
  }

  @Override
  public double[] invertRay(double[] ray) {
    return invertPoint(ray);
  }

  /** For a program without cones or P. HiGHS's duals are positive where a lower bound binds. */
  @Override
  public Multipliers invert(Highs.Solution solution) {
    double[] z = new double[places.length];
    for (int i = 0; i < z.length; i++) {
      int place = places[i];
      z[i] =
          place >= 0
              ? solution.rowDuals()[place]
              : place < -1 ? solution.reducedCosts()[-2 - place] : 0;
    }
    Multipliers rest = form.invert(new ConicPoint(solution.x(), z, 1));
    Iterator<Multipliers.Dual> others = rest.constraints().iterator();
    List<Multipliers.Dual> all = new ArrayList<>();
    for (int k = 0; k < firstRows.length; k++) {
      int first = firstRows[k];
      double[] rows = new double[first < 0 ? 0 : original.constraints().get(k).rows()];
      Arrays.setAll(rows, i -> 0 - solution.rowDuals()[first + i]);
      all.add(first < 0 ? others.next() : new Multipliers.Dual(rows, List.of()));
    }
    return new Multipliers(rest.anchor(), 1, rest.objective(), all);
  }

  @Override
  public void close() {
    form.close();
  }
}

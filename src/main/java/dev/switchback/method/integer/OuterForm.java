package dev.switchback.method.integer;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.geometry.Box;
import dev.switchback.highs.LinearProgram;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.sparse.SquareRoot;
import dev.switchback.method.Program;
import dev.switchback.method.conic.Allowance;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.linear.MatrixForm;
import dev.switchback.method.linear.RowList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A program as linear rows, small cones and whole terms. A tangent of a large cone says little, so
 * each is split into cones of three entries (Vielma, Dunning, Huchette and Lubin, 2017): ‖y‖² ≤ 2ab
 * holds if y_i² ≤ 2·p_i·b and Σ p_i ≤ a. The objective's ½·xᵀFᵀFx is split likewise.
 */
final class OuterForm {
  /** An entry of a cone with more columns gets one of its own, so that its cuts are short. */
  private static final int LONG_ENTRY = 3;

  private static final Cone SQUARE = Cone.rotated(3);

  /** The entries lie in the cone. */
  record Member(Cone cone, Affine... entries) {
    double[] at(double[] x) {
      return Arrays.stream(entries).mapToDouble(entry -> entry.at(x)).toArray();
    }
  }

  /**
   * A column that was added.
   *
   * @param degree the power of the objective's unit that it is measured in
   */
  private record Column(double cost, double lower, double degree) {}

  final List<Member> members = new ArrayList<>();
  final List<WholeTerms.Epigraph> epigraphs;
  final LinearProgram linear;

  /** The bounds that its linear rows imply. */
  final Box implied;

  /** By column, the power of the objective's unit that it is measured in; 0 if none. */
  final double[] degrees;

  /** Cuts that hold from the start, each at least 0. */
  final List<Affine> firstCuts = new ArrayList<>();

  private final RowList rows = new RowList();
  private final List<Column> added = new ArrayList<>();
  private final int given;

  OuterForm(Program program, Allowance allowance) {
    WholeTerms whole = new WholeTerms(program);
    epigraphs = whole.epigraphs();
    try (MatrixForm form = MatrixForm.of(whole.rest(), true, allowance)) {
      LinearProgram own = form.program();
      given = own.columns();
      rows.copyAll(own);
      for (Segment segment : form.cones()) {
        for (int i = segment.from(); i < segment.to(); i += segment.cone().size()) {
          add(
              segment.cone(),
              IntStream.range(i, i + segment.cone().size())
                  .mapToObj(k -> Affine.row(form.coneRows(), k, form.coneOffsets()[k]))
                  .toArray(Affine[]::new));
        }
      }
      addSquares(form.quadratic(allowance), allowance);
      allowance.takeUnknowns(added.size() + 3L * members.size());
      linear = extended(own);
    }
    implied = BigM.implied(linear);
    degrees = new double[linear.columns()];
    Arrays.setAll(degrees, j -> j < given ? 0 : added.get(j - given).degree);
    epigraphs.forEach(epigraph -> degrees[epigraph.column()] = epigraph.inObjective() ? 1 : 0);
  }

  /** Whether the linear program is the whole of it. */
  boolean isLinear() {
    return members.isEmpty() && epigraphs.isEmpty();
  }

  private LinearProgram extended(LinearProgram own) {
    int n = given + added.size();
    double[] cost = Arrays.copyOf(own.cost(), n);
    double[] lower = Arrays.copyOf(own.lower(), n);
    double[] upper = Arrays.copyOf(own.upper(), n);
    for (int j = given; j < n; j++) {
      cost[j] = added.get(j - given).cost;
      lower[j] = added.get(j - given).lower;
      upper[j] = POSITIVE_INFINITY;
    }
    for (int j : own.integers()) {
      lower[j] = Math.ceil(lower[j]) + 0.0;
      upper[j] = Math.floor(upper[j]);
    }
    return new LinearProgram(
        cost,
        own.offset(),
        lower,
        upper,
        rows.matrix(n),
        rows.atLeast(),
        rows.atMost(),
        own.integers());
  }

  private void add(Cone cone, Affine[] r) {
    boolean second = cone instanceof SecondOrderCone;
    // The first entries are at least 0.
    int heads = cone instanceof TriangleCone ? 0 : second ? 1 : 2;
    for (int k = 0; k < heads; k++) {
      r[k] = shortened(r[k], 0);
      if (r[k].columns().length > 0 || r[k].constant() < 0) {
        r[k].addTo(rows, POSITIVE_INFINITY);
      }
    }
    if (second && r.length == 2) {
      Affine.sum(new double[] {1, 1}, r).addTo(rows, POSITIVE_INFINITY);
      Affine.sum(new double[] {1, -1}, r).addTo(rows, POSITIVE_INFINITY);
    } else if (second && r.length > 3) {
      split(r[0].times(0.5), r[0], Arrays.copyOfRange(r, 1, r.length), true);
    } else if (cone instanceof RotatedCone && r.length > 3) {
      int bound = r[0].columns().length > 0 ? 0 : 1;
      split(r[bound], r[1 - bound], Arrays.copyOfRange(r, 2, r.length), false);
    } else if (r.length > heads) {
      Arrays.setAll(r, k -> shortened(r[k], 0));
      addMember(cone, r);
    }
  }

  private void addMember(Cone cone, Affine... r) {
    members.add(new Member(cone, r));
    Tangents.of(cone).initial().forEach(z -> firstCuts.add(Affine.sum(z, r)));
  }

  /**
   * ‖y‖² ≤ 2ab.
   *
   * @param norm whether b bounds ‖y‖, so that |y_i| = b/√n is typical
   */
  private void split(Affine a, Affine b, Affine[] y, boolean norm) {
    Affine[] parts = new Affine[1 + y.length];
    double[] signs = Vectors.filled(parts.length, -1);
    parts[0] = a;
    signs[0] = 1;
    for (int i = 0; i < y.length; i++) {
      parts[1 + i] = column(0, 0, 0);
      Affine[] r = {parts[1 + i], b, shortened(y[i], 0)};
      addMember(SQUARE, r);
      for (int side = -1; side <= 1 && norm; side += 2) {
        double k = side / Math.sqrt(y.length);
        firstCuts.add(Affine.sum(new double[] {1, k * k / 2, -k}, r));
      }
    }
    Affine.sum(signs, parts).addTo(rows, POSITIVE_INFINITY);
  }

  /** ½·xᵀPx = Σ t_i, where 2·t_i ≥ ⟨F_i, x⟩². */
  private void addSquares(SparseMatrix p, Allowance allowance) {
    int[] used = IntStream.range(0, p.rows()).filter(j -> p.start(j + 1) > p.start(j)).toArray();
    if (used.length == 0) {
      return;
    }
    RowList block = new RowList();
    for (int j : used) {
      int row = block.add(0, 0);
      p.forEachEntry(j, (k, value) -> block.set(row, Arrays.binarySearch(used, k), value));
    }
    try (SquareRoot root = SquareRoot.of(block.matrix(used.length), allowance)) {
      allowance.takeEntries(root.factor().entries());
      for (int i = 0; i < root.factor().rows(); i++) {
        List<Affine> terms = new ArrayList<>();
        root.factor().forEachEntry(i, (k, value) -> terms.add(Affine.column(used[k]).times(value)));
        Affine y = Affine.sum(Vectors.filled(terms.size(), 1), terms.toArray(Affine[]::new));
        members.add(new Member(SQUARE, column(1, 0, 1), Affine.of(1), shortened(y, 0.5)));
      }
    }
  }

  private Affine shortened(Affine entry, double degree) {
    if (entry.columns().length <= LONG_ENTRY) {
      return entry;
    }
    Affine own = column(0, NEGATIVE_INFINITY, degree);
    Affine.sum(new double[] {1, -1}, entry, own).addTo(rows, 0);
    return own;
  }

  private Affine column(double cost, double lower, double degree) {
    added.add(new Column(cost, lower, degree));
    return Affine.column(given + added.size() - 1);
  }
}

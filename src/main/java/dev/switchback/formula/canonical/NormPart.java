package dev.switchback.formula.canonical;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.RowSources;
import dev.switchback.function.Reduction;
import dev.switchback.function.structure.Cone;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelRows;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.Datasets.MatrixSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The Euclidean norm of each run of so many consecutive entries of an affine form. */
public final class NormPart implements ConvexPart {
  /** Up to so many groups of a penalty are terms of their own, which the Newton path can take. */
  private static final int MOST_GROUPS = 2000;

  private final LinearForm argument;
  private final int length;

  public NormPart(LinearForm argument, int length) {
    this.argument = argument;
    this.length = length;
  }

  public LinearForm argument() {
    return argument;
  }

  @Override
  public int size() {
    return argument.size() / length;
  }

  @Override
  public List<PendingTerm> terms(int[] entries, double[] weights, Reformulation model) {
    if (size() > 1 && isDistance()) {
      return List.of(distances(entries, weights, Reduction.SUM, 1));
    } else if (entries.length > (isPenalty() ? MOST_GROUPS : Reformulation.FEW)) {
      LinearForm bounds = model.affine(model.of(this)).select(entries);
      return model.terms(bounds.times(weights).sum());
    }
    return IntStream.range(0, entries.length).mapToObj(k -> norm(entries[k], weights[k])).toList();
  }

  /** Whether each entry is a variable of its own, as in a group lasso. */
  private boolean isPenalty() {
    return !argument.hasConstant() && AffineRows.identity(argument) != null;
  }

  private PendingTerm norm(int run, double weight) {
    LinearForm form =
        size() == 1
            ? argument
            : argument.select(IntStream.range(run * length, (run + 1) * length).toArray());
    return term(form, 2, weight);
  }

  /** weight·‖form‖_p, for an affine form. */
  public static PendingTerm term(LinearForm form, double order, double weight) {
    // Signs do not change a norm.
    AffineRows own = form.isExplicit() ? AffineRows.identity(form) : AffineRows.shared(form);
    AffineRows rows = own != null && own.hasSigns() ? own : form.copied();
    double[] offsets = LossTerms.offsets(form, rows.scales());
    ModelTerm norm = new ModelTerm.Norm(rows.source(), VectorSource.of(offsets), order);
    return PendingTerm.of(norm, weight, rows.variables());
  }

  /** Whether each run is ±(x − point), for the same variables x. */
  boolean isDistance() {
    CompressedRows rows = argument.coefficients();
    return argument.isExplicit()
        && rows.isMonomial()
        && rows.usedColumns().length == length
        && rows.allEntries(
            k -> Math.abs(rows.value(k)) == 1 && rows.column(k) == rows.column(k % length));
  }

  /** weight times a reduction of the chosen runs' distances, with a weight for each. */
  PendingTerm distances(int[] runs, double[] weights, Reduction reduction, double weight) {
    CompressedRows rows = argument.coefficients();
    double[] constant = argument.constant();
    MatrixSource points =
        RowSources.of(
            runs.length,
            length,
            Double.POSITIVE_INFINITY,
            List.of(),
            (opened, i, out) -> {
              for (int j = 0, k = runs[i] * length; j < length; j++, k++) {
                out.visit(j, -constant[k] * rows.value(k));
              }
            });
    int[] variables = Arrays.copyOf(rows.entryColumns(), length);
    return LossTerms.reduced(new ModelRows.Distance(points), reduction, weights, weight, variables);
  }

  /** Entries that are always 0, as under a sparse mask, get no place in the cones. */
  @Override
  public LinearForm epigraph(Reformulation model) {
    LinearForm bounds = model.variables(size());
    CompressedRows rows = argument.coefficients();
    double[] constant = argument.constant();
    boolean explicit = argument.isExplicit();
    IntPredicate needed = k -> !explicit || constant[k] != 0 || !isZero(rows, k);
    int[] counts = new int[size()];
    for (int k = 0; k < constant.length; k++) {
      counts[k / length] += needed.test(k) ? 1 : 0;
    }
    if (2L * Arrays.stream(counts).sum() > constant.length) {
      model.requireIn(Cone.secondOrder(length + 1), bounds, argument);
      return bounds;
    }
    Map<Integer, IntStream.Builder> byCount = new TreeMap<>();
    for (int run = 0; run < counts.length; run++) {
      byCount.computeIfAbsent(counts[run], count -> IntStream.builder()).add(run);
    }
    byCount.forEach(
        (count, chosen) -> {
          int[] runs = chosen.build().toArray();
          int[] picks = new int[runs.length * count];
          for (int a = 0, at = 0; a < runs.length; a++) {
            for (int k = runs[a] * length; at < (a + 1) * count; k++) {
              picks[at] = k;
              at += needed.test(k) ? 1 : 0;
            }
          }
          if (count == 0) {
            model.requireNonNegative(bounds.select(runs));
          } else {
            model.requireIn(
                Cone.secondOrder(count + 1), bounds.select(runs), argument.select(picks));
          }
        });
    return bounds;
  }

  private static boolean isZero(CompressedRows rows, int row) {
    for (int p = rows.start(row); p < rows.start(row + 1); p++) {
      if (rows.value(p) != 0) {
        return false;
      }
    }
    return true;
  }
}

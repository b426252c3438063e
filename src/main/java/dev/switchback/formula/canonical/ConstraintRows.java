package dev.switchback.formula.canonical;

import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.spectral.Symmetric;
import dev.switchback.model.Model;
import dev.switchback.model.ModelConstraint;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.SymmetryCheck;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/** The constraints of the model so far. Each lacks only the count of all variables. */
public final class ConstraintRows {
  private final List<IntFunction<ModelConstraint>> constraints = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

  /**
   * Where a form's bounds went.
   *
   * @param sign 1 if the constraint's rows are the form's entries, and −1 if their negatives
   */
  public record Placement(int constraint, double sign) {}

  /** lower ≤ form ≤ upper, for an affine form. A missing bound is infinite. */
  public Placement linear(String given, LinearForm form, double[] lower, double[] upper) {
    String name = distinct(given);
    form.workspace().keep((double) Model.CONSTRAINT_ROW_BYTES * form.size());
    AffineRows shared = AffineRows.shared(form);
    boolean negated = shared != null && shared.isNegated();
    AffineRows rows = shared != null && negated ? shared : AffineRows.unscaled(form);
    double[] offsets = LossTerms.offsets(form, null);
    double[] low = form.workspace().doubles(offsets.length);
    double[] high = form.workspace().doubles(offsets.length);
    for (int i = 0; i < offsets.length; i++) {
      low[i] = negated ? 0 - (upper[i] + offsets[i]) : lower[i] + offsets[i];
      high[i] = negated ? 0 - (lower[i] + offsets[i]) : upper[i] + offsets[i];
    }
    int at =
        add(
            dimension ->
                new ModelConstraint.Linear(
                    name,
                    rows.source(),
                    rows.over(dimension),
                    VectorSource.of(low),
                    VectorSource.of(high)));
    return new Placement(at, negated ? -1 : 1);
  }

  /** The sum of the terms ≤ atMost. Returns its position. */
  public int convex(String given, List<PendingTerm> terms, double atMost) {
    String name = distinct(given);
    return add(
        dimension -> new ModelConstraint.Convex(name, PendingTerm.at(dimension, terms), atMost));
  }

  /** Each run of the affine form's entries lies in the cone. */
  void cones(String given, LinearForm form, Cone cone) {
    add(conesOf(given, form, cone)::apply);
  }

  /** The affine matrix, which must be symmetric, is semidefinite. Returns its position. */
  public int matrix(String given, LinearForm form, SymmetryCheck check) {
    form.workspace().keep((double) ModelConstraint.Matrices.ENTRY_BYTES * form.size());
    IntFunction<ModelConstraint.Cones> cones =
        conesOf(given, form, new SemidefiniteCone(Symmetric.squareOrder(form.size())));
    return add(dimension -> new ModelConstraint.Matrices(cones.apply(dimension), check));
  }

  private IntFunction<ModelConstraint.Cones> conesOf(String given, LinearForm form, Cone cone) {
    String name = distinct(given);
    form.workspace().keep((double) MemoryEstimate.ROW_BYTES * form.size());
    AffineRows rows = form.copied();
    VectorSource offsets = VectorSource.of(LossTerms.offsets(form, null));
    return dimension ->
        new ModelConstraint.Cones(name, rows.source(), offsets, rows.over(dimension), cone);
  }

  /** The model's constraints need distinct names, and one of the user's may become several. */
  private String distinct(String name) {
    String distinct = name;
    while (!names.add(distinct)) {
      distinct += " #" + constraints.size();
    }
    return distinct;
  }

  private int add(IntFunction<ModelConstraint> constraint) {
    constraints.add(constraint);
    return constraints.size() - 1;
  }

  public int count() {
    return constraints.size();
  }

  public List<ModelConstraint> at(int dimension) {
    return constraints.stream().map(constraint -> constraint.apply(dimension)).toList();
  }
}

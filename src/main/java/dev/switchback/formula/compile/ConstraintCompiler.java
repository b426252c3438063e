package dev.switchback.formula.compile;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Sign;
import dev.switchback.formula.atoms.matrix.MatrixInequality;
import dev.switchback.formula.canonical.ConstraintRows;
import dev.switchback.formula.canonical.EntryLossPart;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.canonical.Reformulation;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.evaluate.Relation;
import dev.switchback.formula.expression.Argument;
import dev.switchback.formula.expression.Canonicalizer;
import dev.switchback.formula.expression.Expression;
import dev.switchback.function.KinkedLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.ModelDomain;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the user's constraints into bounds, a domain, linear rows and sums of terms. */
final class ConstraintCompiler {
  private final Canonicalizer model;
  private final List<Relation> relations;
  private final int declared;
  private final boolean rowsOnly;

  /** With integers the domain stays a box. */
  private final boolean integers;

  private final ConstraintLinks links = new ConstraintLinks();

  /** The one constraint that may become the domain, which is decided last. */
  private @Nullable BoundedForm candidate;

  private int candidateAt;

  ConstraintCompiler(
      Canonicalizer model,
      List<Relation> relations,
      int declared,
      boolean rowsOnly,
      boolean integers) {
    this.rowsOnly = rowsOnly;
    this.integers = integers;
    this.model = model;
    this.relations = relations;
    this.declared = declared;
  }

  ConstraintLinks links() {
    return links;
  }

  void compile(int at) {
    Relation relation = relations.get(at);
    if (model.takesMatrixCones()
        && relation.subject().operand() instanceof Expression whole
        && whole.atom() instanceof MatrixInequality inequality) {
      links.addCone(inequality.addCone(relation.name(), model), at);
      return;
    }
    LinearForm subject = model.form(relation.subject().operand(), relation.broadcast().gather(0));
    int size = subject.size();
    model.workspace().reserve(2.0 * Double.BYTES * size);
    double[] lower = Vectors.filled(size, Double.NEGATIVE_INFINITY);
    double[] upper = Vectors.filled(size, Double.POSITIVE_INFINITY);
    for (int k = 0; k < relation.sides().size(); k++) {
      Relation.Side side = relation.sides().get(k);
      Gather gather = relation.broadcast().gather(k + 1);
      if (side.varies()) {
        place(
            at,
            new BoundedForm(
                subject.minus(model.form(side.other().operand(), gather)),
                Vectors.filled(size, side.isLower() ? 0 : Double.NEGATIVE_INFINITY),
                Vectors.filled(size, side.isUpper() ? 0 : Double.POSITIVE_INFINITY)));
        continue;
      }
      double[] bound = gather.apply(side.other().numbers().values(), model.workspace());
      requireUsable(bound, side.other(), side.isLower(), side.isUpper(), relation.axes());
      for (int i = 0; i < size; i++) {
        lower[i] = side.isLower() ? Math.max(lower[i], bound[i]) : lower[i];
        upper[i] = side.isUpper() ? Math.min(upper[i], bound[i]) : upper[i];
      }
    }
    place(at, new BoundedForm(subject, lower, upper));
  }

  /** A bound may be infinite only on the side where that means no bound. */
  static void requireUsable(
      double[] bound, Argument source, boolean isLower, boolean isUpper, Axes axes) {
    for (int i = 0; i < bound.length; i++) {
      if (Double.isNaN(bound[i])
          || (isLower && bound[i] == Double.POSITIVE_INFINITY)
          || (isUpper && bound[i] == Double.NEGATIVE_INFINITY)) {
        throw fault(
            source.span(),
            "The bound %s is %s%s, which no number can meet. Look for a division by zero, or the logarithm or root of a negative number.",
            source.span(),
            bound[i],
            axes.place(i));
      }
    }
  }

  private void place(int at, BoundedForm bounded) {
    if (!bounded.hasLower() && !bounded.hasUpper()) {
      return;
    } else if (bounded.isCrossed()) {
      place(at, bounded.onlyLower());
      place(at, bounded.onlyUpper());
    } else if (rowsOnly) {
      addRows(at, bounded);
    } else if (bounded.boundsVariables() && belongsInDomain(at, bounded) && tighten(bounded)) {
      links.add(new ConstraintLinks.BoundLink(at, bounded));
    } else if (candidate == null
        && !integers
        && SimpleSets.isCandidate(bounded, declared, model.forMirrorDescent())) {
      candidate = bounded;
      candidateAt = at;
    } else {
      addRows(at, bounded);
    }
  }

  /**
   * A named bound stays a row, so that a conflict names it exactly, unless it only gives a sign.
   */
  private boolean belongsInDomain(int at, BoundedForm bounded) {
    return !relations.get(at).named()
        || model.forMirrorDescent()
        || IntStream.range(0, bounded.form().size())
            .allMatch(
                i ->
                    bounded.variableBound(i, false) == 0
                        && Double.isInfinite(bounded.variableBound(i, true)));
  }

  private boolean tighten(BoundedForm bounded) {
    boolean holds = true;
    for (int i = 0; i < bounded.form().size() && holds; i++) {
      int j = bounded.form().coefficients().column(i);
      holds =
          model.bounds().tighten(j, false, bounded.variableBound(i, false))
              && model.bounds().tighten(j, true, bounded.variableBound(i, true));
    }
    return holds;
  }

  /** The domain, once everything else is compiled. */
  ModelDomain finish() {
    model.keepDomains();
    if (candidate != null) {
      Optional<SimpleSets.Match> match = SimpleSets.match(candidate, declared, model.bounds());
      if (match.isPresent()) {
        links.set(new ConstraintLinks.DomainLink(candidateAt, match.get().factor()));
        return match.get().domain();
      }
      addRows(candidateAt, candidate);
    }
    return model.bounds().toDomain();
  }

  private void addRows(int at, BoundedForm bounded) {
    LinearForm form = bounded.form();
    if (form.isAffine()) {
      addLinear(at, bounded, (row, multiplier) -> multiplier);
      return;
    }
    // The rules allow a curved form only one side: convex ≤ upper, or concave ≥ lower.
    double sign = bounded.hasUpper() ? 1 : -1;
    LinearForm convex = form.times(sign);
    double[] limits =
        Arrays.stream(sign > 0 ? bounded.upper() : bounded.lower()).map(b -> sign * b).toArray();
    if (addKinked(at, convex, limits, sign)) {
      return;
    } else if (form.size() > Reformulation.FEW) {
      // An entry without a bound needs no auxiliary variable.
      LinearForm limited =
          Vectors.isFinite(limits)
              ? form
              : form.times(Arrays.stream(limits).map(b -> Double.isFinite(b) ? 1 : 0).toArray());
      addLinear(
          at,
          new BoundedForm(model.affine(limited), bounded.lower(), bounded.upper()),
          (row, m) -> m);
      return;
    }
    for (int i = 0; i < form.size(); i++) {
      if (Double.isFinite(limits[i])) {
        LinearForm entry = form.size() == 1 ? convex : convex.select(i);
        int constraint = model.requireAtMost(relations.get(at).name(), entry, limits[i]);
        links.add(constraint, new ConstraintLinks.RowLink(at, i, (row, m) -> sign * m));
      }
    }
  }

  /** w·max(left·r, right·r) ≤ c, for left &lt; 0 &lt; right and c ≥ 0, is a range for w·r. */
  private boolean addKinked(int at, LinearForm convex, double[] limits, double sign) {
    if (!(convex.onlyPart() instanceof EntryLossPart part
        && part.loss() instanceof KinkedLoss loss
        && loss.left() < 0
        && loss.right() > 0)) {
      return false;
    }
    CompressedRows weights = convex.weights(part);
    double[] constant = convex.constant();
    double[] room = new double[limits.length];
    Arrays.setAll(room, i -> limits[i] - constant[i]);
    if (!Sign.of(room).nonNegative()) {
      return false;
    }
    addLinear(
        at,
        new BoundedForm(
            part.argument().map(weights),
            Arrays.stream(room).map(c -> c / loss.left()).toArray(),
            Arrays.stream(room).map(c -> c / loss.right()).toArray()),
        (row, m) -> sign * m / (m > 0 ? loss.right() : loss.left()));
    return true;
  }

  private void addLinear(int at, BoundedForm bounded, ConstraintLinks.Conversion conversion) {
    ConstraintRows.Placement placed =
        model
            .constraints()
            .linear(relations.get(at).name(), bounded.form(), bounded.lower(), bounded.upper());
    links.add(
        placed.constraint(),
        new ConstraintLinks.RowLink(at, 0, (row, m) -> conversion.apply(row, placed.sign() * m)));
  }
}

package dev.switchback.formula.canonical;

import static dev.switchback.formula.syntax.FormulaException.fault;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.function.structure.Cone;
import dev.switchback.function.structure.ConicLoss;
import dev.switchback.linalg.Vectors;
import dev.switchback.model.Model;
import dev.switchback.model.data.VectorSource;
import dev.switchback.model.term.ModelTerm;
import dev.switchback.problem.fault.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model under construction, and the steps that a function's canonical form is written in. A step
 * that replaces a convex form by new variables gives an upper bound that is tight at the optimum,
 * which the rules of disciplined convex programming guarantee.
 */
public class Reformulation {
  /** Up to so many convex functions are terms of their own, and more share cones or rows. */
  public static final int FEW = 32;

  /** What an auxiliary constraint is called. Results do not list it. */
  static final String AUXILIARY = "auxiliary";

  private final Workspace workspace;
  private final boolean mirrorDescent;
  private final VariableBounds bounds = new VariableBounds();
  private final ConstraintRows constraints = new ConstraintRows();
  private final PartDomains domains = new PartDomains();
  private final Map<Use, LinearForm> epigraphs = new HashMap<>();
  private Origin origin = Origin.inModel(1, 1);
  private long changes;
  private boolean matrixCones;

  /** A part, with the entries that its epigraph is for; null for all. */
  private record Use(ConvexPart part, @Nullable BitSet entries) {}

  public Reformulation(Workspace workspace, boolean mirrorDescent) {
    this.workspace = workspace;
    this.mirrorDescent = mirrorDescent;
    matrixCones = !mirrorDescent;
  }

  static FormulaException overflow() {
    return fault("A coefficient of this overflows double precision. Rescale the data.");
  }

  public Workspace workspace() {
    return workspace;
  }

  public boolean forMirrorDescent() {
    return mirrorDescent;
  }

  /** From now on a matrix inequality is a bound on an eigenvalue, which has a subgradient. */
  public void avoidMatrixCones() {
    matrixCones = false;
  }

  public boolean takesMatrixCones() {
    return matrixCones;
  }

  public VariableBounds bounds() {
    return bounds;
  }

  public ConstraintRows constraints() {
    return constraints;
  }

  /** The statement being compiled, for faults that show only once the data is loaded. */
  public Origin origin() {
    return origin;
  }

  public void enter(Span statement) {
    origin = Origin.inModel(statement.line(), statement.column());
    workspace.enter(statement);
  }

  /** Rises whenever a step adds or uses something that belongs to this model alone. */
  protected long changes() {
    return changes;
  }

  protected void noteChange() {
    changes++;
  }

  public LinearForm filled(int size, double value) {
    double[] entries = workspace.doubles(size);
    Arrays.fill(entries, value);
    return LinearForm.constant(workspace, entries);
  }

  public LinearForm of(ConvexPart part) {
    return LinearForm.of(workspace, part);
  }

  /** New free variables. */
  public LinearForm variables(int count) {
    if ((long) bounds.count() + count > workspace.limits().variables()) {
      throw FormulaException.tooLarge(
          "With this the model has %,d variables, auxiliary ones included, and the limit is %,d. Use fewer rows or variables.",
          (long) bounds.count() + count, workspace.limits().variables());
    }
    noteChange();
    workspace.keep((double) Model.VARIABLE_BYTES * count);
    workspace.reserve(2.0 * Double.BYTES * count);
    return LinearForm.variables(workspace, bounds.add(count), count);
  }

  public LinearForm nonNegativeVariables(int count) {
    int first = bounds.count();
    LinearForm variables = variables(count);
    for (int j = first; j < first + count; j++) {
      bounds.tighten(j, false, 0);
    }
    return variables;
  }

  /** New variables that equal the form. */
  public LinearForm define(LinearForm form) {
    LinearForm variables = variables(form.size());
    requireZero(affine(form).minus(variables));
    return variables;
  }

  public void requireZero(LinearForm affine) {
    require(affine, 0);
  }

  /** For a concave form. */
  public void requireNonNegative(LinearForm form) {
    require(affine(form), Double.POSITIVE_INFINITY);
  }

  /** Keeps a function's argument in its domain: by bounds if it can, and otherwise by rows. */
  public void restrictToNonNegative(LinearForm form) {
    noteChange();
    if (!bounds.keepNonNegative(form)) {
      requireNonNegative(form);
    }
  }

  private void require(LinearForm affine, double upper) {
    noteChange();
    int size = affine.size();
    constraints.linear(AUXILIARY, affine, workspace.doubles(size), Vectors.filled(size, upper));
  }

  /**
   * Each of some vectors lies in the cone. The first form has one entry for each vector, and the
   * others hold the vectors' next entries, in equal runs.
   */
  public void requireIn(Cone cone, LinearForm... pieces) {
    noteChange();
    int count = pieces[0].size();
    int[] picks = workspace.ints((long) count * cone.size());
    for (int p = 0, first = 0, at = 0; p < pieces.length; p++) {
      int run = pieces[p].size() / count;
      for (int k = 0; k < pieces[p].size(); k++) {
        picks[k / run * cone.size() + at + k % run] = first + k;
      }
      first += pieces[p].size();
      at += run;
    }
    List<LinearForm> forms = Arrays.stream(pieces).map(this::affine).toList();
    constraints.cones(AUXILIARY, LinearForm.stack(forms).select(picks), cone);
  }

  /** An affine form: at least the given one where that is convex, and at most where concave. */
  public LinearForm affine(LinearForm form) {
    if (form.isAffine()) {
      return form;
    }
    noteChange();
    if (hasFewLongSums(form)) {
      return LinearForm.stack(
          IntStream.range(0, form.size()).mapToObj(i -> affineEntry(form.select(i))).toList());
    }
    return bounded(form, part -> true);
  }

  /** The same with new variables in place of the chosen parts alone. */
  LinearForm bounded(LinearForm form, Predicate<ConvexPart> chosen) {
    List<LinearForm> summands = new ArrayList<>(List.of(form.without(chosen)));
    form.parts()
        .forEach(
            (part, weights) -> {
              if (chosen.test(part)) {
                noteChange();
                summands.add(epigraph(part, weights).map(weights));
              }
            });
    return LinearForm.sum(summands);
  }

  /** Made once. A loss such as −log r has none at r = 0, so its entries of weight 0 get none. */
  private LinearForm epigraph(ConvexPart part, CompressedRows weights) {
    if (part instanceof RestrictedPart restricted && !restricted.nonNegative().isEmpty()) {
      int[] entries = weights.usedColumns();
      domains.cover(restricted, entries);
      if (entries.length < part.size()) {
        BitSet chosen = new BitSet();
        Arrays.stream(entries).forEach(chosen::set);
        return once(
            new Use(part, chosen),
            () ->
                restricted
                    .select(entries)
                    .epigraph(this)
                    .map(CompressedRows.selection(entries, part.size()).transposed()));
      }
    }
    return once(new Use(part, null), () -> part.epigraph(this));
  }

  /** Making one epigraph may make others, which computeIfAbsent does not allow. */
  private LinearForm once(Use use, Supplier<LinearForm> maker) {
    LinearForm epigraph = epigraphs.get(use);
    if (epigraph == null) {
      epigraph = maker.get();
      epigraphs.put(use, epigraph);
    }
    return epigraph;
  }

  PartDomains domains() {
    return domains;
  }

  /** Keeps in their domains the functions that no term holds. It comes after all terms are made. */
  public void keepDomains() {
    domains.uncovered().forEach(this::restrictToNonNegative);
    domains
        .uncoveredMatrices()
        .forEach((matrix, check) -> MatrixForms.requireSemidefinite(matrix, check, this));
  }

  /** Whether a few entries each sum many losses, so that one variable each beats one a loss. */
  private static boolean hasFewLongSums(LinearForm form) {
    return form.size() <= FEW
        && form.parts().entrySet().stream()
            .anyMatch(
                use ->
                    use.getKey() instanceof EntryLossPart
                        && use.getValue().entries() > form.size());
  }

  private LinearForm affineEntry(LinearForm entry) {
    if (entry.isAffine()) {
      return entry;
    }
    double sign = Math.signum(entry.parts().values().iterator().next().value(0));
    return above(entry.times(sign)).times(sign);
  }

  /** A new variable that is at least the convex scalar. */
  LinearForm above(LinearForm scalar) {
    LinearForm bound = variables(1);
    requireAtMost(AUXILIARY, scalar.minus(bound), 0);
    return bound;
  }

  /** A convex scalar ≤ the bound, as a sum of terms. Returns the constraint's position. */
  public int requireAtMost(String name, LinearForm scalar, double bound) {
    double constant = scalar.constant()[0];
    return constraints.convex(name, terms(scalar.plus(-constant)), bound - constant);
  }

  /** Terms that add up to a convex scalar. */
  public List<PendingTerm> terms(LinearForm scalar) {
    List<PendingTerm> terms = new ArrayList<>();
    scalar
        .parts()
        .forEach(
            (part, weights) -> {
              if (!weights.allValues(weight -> weight > 0)) {
                throw overflow();
              }
              terms.addAll(part.terms(weights.entryColumns(), weights.entryValues(), this));
            });
    CompressedRows linear = scalar.withoutParts().explicit().coefficients();
    double constant = scalar.constant()[0];
    if (linear.entries() > 0 || constant != 0) {
      double[] coefficients = linear.entries() > 0 ? linear.entryValues() : new double[1];
      if (!Vectors.isFinite(coefficients) || !Double.isFinite(constant)) {
        throw overflow();
      }
      int[] variables = linear.entries() > 0 ? linear.entryColumns() : new int[1];
      terms.add(
          PendingTerm.of(
              new ModelTerm.Linear(VectorSource.of(coefficients), constant), 1, variables));
    }
    return terms;
  }

  /** The loss of each entry. */
  public LinearForm loss(ConicLoss loss, LinearForm form) {
    LinearForm sides = DeadZone.split(loss, form, this);
    return sides != null ? sides : restricted(new EntryLossPart(loss, affine(form)));
  }

  LinearForm restricted(RestrictedPart part) {
    if (!part.nonNegative().isEmpty()) {
      noteChange();
      domains.add(part);
    }
    return of(part);
  }

  /** The Euclidean norm of each run of so many entries. */
  public LinearForm norms(LinearForm form, int length) {
    return of(new NormPart(affine(form), length));
  }
}

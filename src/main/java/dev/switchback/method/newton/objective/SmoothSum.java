package dev.switchback.method.newton.objective;

import dev.switchback.function.Selection;
import dev.switchback.linalg.DenseMatrix;
import dev.switchback.linalg.Machine;
import dev.switchback.linalg.Matrix;
import dev.switchback.verify.duality.PieceDual;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The smooth parts of an objective, or samples of them. See {@link SmoothPart} for the methods. */
public final class SmoothSum implements AutoCloseable {
  private final int dimension;
  private final List<SmoothPart> parts;

  /** The parts whose rows were copied for this sum. */
  private final List<SmoothPart> owned;

  private double magnitude;

  /** A part whose B is AᵀWA on the selected variables, with W's frozen diagonal. */
  public record DenseRows(DenseMatrix matrix, Selection over, Supplier<double[]> curvatures) {}

  SmoothSum(int dimension, List<SmoothPart> parts, List<SmoothPart> owned) {
    this.dimension = dimension;
    this.parts = parts;
    this.owned = owned;
  }

  /** f*(−Ay) + ⟨slopes, y⟩. The first of its {@link #duals} is the −x that f's conjugate picks. */
  public static SmoothSum conjugate(SeparableSum f, Matrix matrix, double[] slopes) {
    SmoothPart linear =
        new QuadraticPart(1, Selection.all(slopes.length), null, slopes, -f.constant());
    return new SmoothSum(slopes.length, List.of(ConjugatePart.of(f, matrix), linear), List.of());
  }

  public int dimension() {
    return dimension;
  }

  /** Returns the value at x, and writes the gradient. */
  public double evaluate(double[] x, double[] gradient) {
    Arrays.fill(gradient, 0);
    double sum = 0;
    magnitude = 0;
    for (SmoothPart part : parts) {
      double value = part.evaluate(x, gradient);
      sum += value;
      magnitude += Math.abs(value);
    }
    return sum;
  }

  /** The sum of the parts' absolute values at the last evaluation. */
  public double magnitude() {
    return magnitude;
  }

  /** A sum that the caller closes. Parts that are not worth sampling are shared with this one. */
  public SmoothSum sample(double rowsPerColumn) {
    List<SmoothPart> samples = new ArrayList<>();
    List<SmoothPart> copies = new ArrayList<>();
    for (SmoothPart part : parts) {
      boolean whole = part.sampledShare(rowsPerColumn) == 1;
      SmoothPart sample = whole ? part : part.sample(rowsPerColumn);
      samples.add(sample);
      if (!whole) {
        copies.add(sample);
      }
    }
    return new SmoothSum(dimension, samples, copies);
  }

  /** The least share of a part's rows that such a sample keeps. */
  public double sampledShare(double rowsPerColumn) {
    return parts.stream().mapToDouble(part -> part.sampledShare(rowsPerColumn)).min().orElse(1);
  }

  /** The bytes of the rows that such a sample copies. */
  public long sampleBytes(double rowsPerColumn) {
    return parts.stream()
        .filter(part -> part.sampledShare(rowsPerColumn) < 1)
        .mapToLong(part -> Double.BYTES * part.sampledEntries(rowsPerColumn))
        .sum();
  }

  public void freeze(double damping) {
    parts.forEach(part -> part.freeze(damping));
  }

  public double drift(double damping) {
    return parts.stream().mapToDouble(part -> part.drift(damping)).max().orElse(0);
  }

  public boolean quadratic() {
    return parts.stream().allMatch(SmoothPart::quadratic);
  }

  /** Adds B on the given variables to the upper triangle of out's first {@code leading} rows. */
  public void addHessian(
      int[] variables, int leading, double[][] out, BooleanSupplier interrupted) {
    int[] position = new int[dimension];
    Arrays.fill(position, -1);
    for (int a = 0; a < variables.length; a++) {
      position[variables[a]] = a;
    }
    parts.forEach(part -> part.addHessian(position, leading, out, interrupted));
  }

  public double[] diagonal() {
    double[] diagonal = new double[dimension];
    parts.forEach(part -> part.addDiagonal(diagonal));
    return diagonal;
  }

  /** The gradient of the last evaluation, once its multipliers are corrected for the step. */
  public double[] corrected(double[] gradient, double[] step) {
    double[] moved = gradient.clone();
    parts.forEach(part -> part.correct(step, moved));
    return moved;
  }

  public double squaredMagnitude() {
    return parts.stream().mapToDouble(SmoothPart::squaredMagnitude).sum();
  }

  /** For each variable, the factor on its square in the ridge terms. */
  public double[] ridge() {
    double[] ridge = new double[dimension];
    for (LossPart part : ridges()) {
      for (int j = 0; j < part.over.size(); j++) {
        ridge[part.over.index(j)] += part.ridge(j);
      }
    }
    return ridge;
  }

  /** Cancels a leftover gradient by the ridges' multipliers, at a cost of Σ leftover²/(4·ridge). */
  public void absorb(double[] leftover) {
    double[] ridge = ridge();
    for (LossPart part : ridges()) {
      for (int j = 0; j < part.over.size(); j++) {
        int at = part.over.index(j);
        part.shift(j, ridge[at] > 0 ? -leftover[at] * part.ridge(j) / ridge[at] : 0);
      }
    }
  }

  private List<LossPart> ridges() {
    return parts.stream()
        .filter(part -> part instanceof LossPart loss && loss.isRidge())
        .map(LossPart.class::cast)
        .toList();
  }

  /** Each part's multipliers, in order. */
  public List<PieceDual> duals(double[] anchor) {
    return parts.stream().map(part -> part.dualAt(anchor)).toList();
  }

  public double passSeconds() {
    return Machine.VARIABLE * dimension + parts.stream().mapToDouble(SmoothPart::passSeconds).sum();
  }

  /** The estimated seconds of a sample's Hessian on so many variables. */
  public double hessianSeconds(double rowsPerColumn, int variables) {
    double share = (double) variables / dimension;
    return parts.stream()
        .mapToDouble(part -> part.sampledShare(rowsPerColumn) * part.hessianSeconds(share))
        .sum();
  }

  /** The one sum of losses over dense rows, if all other parts are ridges or linear; or null. */
  public @Nullable DenseRows denseRowsBesideRidges() {
    List<SmoothPart> rest = new ArrayList<>(parts);
    rest.removeAll(ridges());
    rest.removeIf(part -> part instanceof QuadraticPart linear && linear.matrix() == null);
    return rest.size() == 1
            && rest.get(0) instanceof LossPart loss
            && loss.matrix instanceof DenseMatrix dense
        ? new DenseRows(dense, loss.over, () -> loss.curvatures)
        : null;
  }

  /** The parts as one sparse matrix, or null unless each is a sum of losses over sparse rows. */
  public @Nullable SparseRows sparseRows() {
    return SparseRows.of(dimension, parts);
  }

  @Override
  public void close() {
    owned.forEach(SmoothPart::close);
  }
}

package dev.switchback.method.interior.cones;

import dev.switchback.cone.RotatedCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.conic.Triplets;
import java.util.Arrays;

/**
 * Second-order cones of one size, under Nesterov–Todd scaling. A rotated cone is the same after the
 * reflection (r₀, r₁) → (r₀ + r₁, r₀ − r₁)/√2.
 *
 * <p>H = η²·(I + uuᵀ − vvᵀ), where u and v lie along its largest and smallest eigenvector. Each is
 * one more unknown of the KKT matrix, so that a large cone adds no dense block. A small cone may
 * list H itself, which is quicker, but loses its least eigenvalue to rounding sooner.
 */
final class SecondOrderCones implements ConeBlock {
  private static final double ROOT_HALF = Math.sqrt(0.5);

  private final int from;
  private final int size;
  private final int count;
  private final boolean rotated;
  private final boolean listed;
  private final int weight;

  /** For each cone, w with w₀² − ‖w₁‖² = 1, and λ = Wz = W⁻¹s. */
  private final double[] points;

  private final double[] lambdas;
  private final double[] etas;

  /** λ₀² − ‖λ₁‖². */
  private final double[] determinants;

  private final double[] first;
  private final double[] second;
  private int firstEntry;
  private int firstExtra;

  SecondOrderCones(int from, int to, Cone cone, SecondOrderRules rules) {
    this.from = from;
    weight = rules.weight();
    listed = cone.size() <= rules.largestListed();
    size = cone.size();
    count = (to - from) / size;
    rotated = cone instanceof RotatedCone;
    points = new double[to - from];
    lambdas = new double[to - from];
    etas = new double[count];
    determinants = new double[count];
    first = new double[size];
    second = new double[size];
  }

  private double[] load(double[] vector, int cone, double[] out) {
    System.arraycopy(vector, from + cone * size, out, 0, size);
    reflect(out);
    return out;
  }

  private void store(double[] own, int cone, double[] vector) {
    reflect(own);
    System.arraycopy(own, 0, vector, from + cone * size, size);
  }

  private void reflect(double[] v) {
    if (rotated) {
      double sum = ROOT_HALF * (v[0] + v[1]);
      v[1] = ROOT_HALF * (v[0] - v[1]);
      v[0] = sum;
    }
  }

  /** ⟨a₁, b₁⟩, for an a that starts at the given position. */
  private double tailDot(double[] a, int at, double[] b) {
    double sum = 0;
    for (int k = 1; k < size; k++) {
      sum += a[at + k] * b[k];
    }
    return sum;
  }

  /** r₀² − ‖r₁‖², from the stored entries, as the reflection would round a lopsided cone's. */
  private double determinant(double[] vector, int cone) {
    int at = from + cone * size;
    double squares = 0;
    for (int k = rotated ? 2 : 1; k < size; k++) {
      squares += vector[at + k] * vector[at + k];
    }
    double tail = Math.sqrt(squares);
    return rotated
        ? 2 * vector[at] * vector[at + 1] - squares
        : (vector[at] - tail) * (vector[at] + tail);
  }

  @Override
  public int degree() {
    return count * weight;
  }

  @Override
  public void centre(Pair point) {
    for (int c = 0; c < count; c++) {
      Arrays.fill(first, 0);
      first[0] = Math.sqrt(weight);
      store(first, c, point.s());
      System.arraycopy(first, 0, point.z(), from + c * size, size);
    }
  }

  @Override
  public double margin(double[] vector) {
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < count; c++) {
      double[] v = load(vector, c, first);
      least = Math.min(least, v[0] - Math.sqrt(tailDot(v, 0, v)));
    }
    return least;
  }

  @Override
  public boolean scale(Pair point, double mu) {
    for (int c = 0; c < count; c++) {
      double[] s = load(point.s(), c, first);
      double[] z = load(point.z(), c, second);
      double sNorm = Math.sqrt(determinant(point.s(), c));
      double zNorm = Math.sqrt(determinant(point.z(), c));
      if (!(sNorm > 0 && zNorm > 0)) {
        return false;
      }
      Vectors.scale(1 / sNorm, s);
      Vectors.scale(1 / zNorm, z);
      double gamma = Math.sqrt((1 + Math.max(1, Vectors.dot(s, z))) / 2);
      double length = Math.sqrt(sNorm * zNorm);
      double share = length / (s[0] + z[0] + 2 * gamma);
      int at = c * size;
      double squares = 0;
      for (int k = 1; k < size; k++) {
        points[at + k] = (s[k] - z[k]) / (2 * gamma);
        lambdas[at + k] = share * ((gamma + z[0]) * s[k] + (gamma + s[0]) * z[k]);
        squares += points[at + k] * points[at + k];
      }
      points[at] = Math.sqrt(1 + squares);
      lambdas[at] = length * gamma;
      etas[c] = Math.sqrt(sNorm / zNorm);
      determinants[c] = sNorm * zNorm;
    }
    return true;
  }

  /** v = Wv for a sign of 1, and W⁻¹v for −1. */
  private void applyScaling(int cone, double sign, double[] v) {
    int at = cone * size;
    double factor = sign > 0 ? etas[cone] : 1 / etas[cone];
    double dot = tailDot(points, at, v);
    double along = sign * v[0] + dot / (1 + points[at]);
    v[0] = factor * (points[at] * v[0] + sign * dot);
    for (int k = 1; k < size; k++) {
      v[k] = factor * (v[k] + along * points[at + k]);
    }
  }

  @Override
  public void multiply(double[] z, double[] out) {
    for (int c = 0; c < count; c++) {
      applyScaling(c, 1, load(z, c, first));
      applyScaling(c, 1, first);
      store(first, c, out);
    }
  }

  @Override
  public byte[] declare(Triplets entries, int firstRow, int extra) {
    firstEntry = entries.size();
    firstExtra = extra;
    if (listed) {
      for (int i = 0; i < count * size; i++) {
        for (int k = i - i % size; k < i; k++) {
          entries.add(firstRow + from + i, firstRow + from + k, 0);
        }
      }
      return new byte[0];
    }
    byte[] signs = new byte[2 * count];
    for (int e = 0; e < signs.length; e++) {
      signs[e] = (byte) (e % 2 == 0 ? 1 : -1);
      for (int k = 0; k < size; k++) {
        entries.add(extra + e, firstRow + from + e / 2 * size + k, 0);
      }
    }
    return signs;
  }

  @Override
  public void write(double[] diagonal, int firstRow, double[] entries) {
    for (int c = 0; c < count; c++) {
      if (listed) {
        list(c, diagonal, firstRow + from + c * size, entries);
      } else {
        expand(c, diagonal, firstRow + from + c * size, entries);
      }
    }
  }

  /** H = η²·(2wwᵀ − J), where J is the form of the cone's determinant. */
  private void list(int c, double[] diagonal, int row, double[] entries) {
    System.arraycopy(points, c * size, first, 0, size);
    reflect(first);
    double square = etas[c] * etas[c];
    int head = firstEntry + c * (size * (size - 1) / 2);
    for (int i = 0, next = head; i < size; i++) {
      double own = rotated ? (i < 2 ? 0 : 1) : (i < 1 ? -1 : 1);
      diagonal[row + i] = -square * (2 * first[i] * first[i] + own);
      for (int k = 0; k < i; k++) {
        entries[next++] = -square * 2 * first[i] * first[k];
      }
    }
    entries[head] += rotated ? square : 0;
  }

  private void expand(int c, double[] diagonal, int row, double[] entries) {
    int at = c * size;
    Arrays.fill(diagonal, row, row + size, -etas[c] * etas[c]);
    System.arraycopy(points, at, first, 0, size);
    double tail = Math.sqrt(tailDot(first, 0, first));
    // The extreme eigenvalues of H/η² are (w₀ ± ‖w₁‖)², which is 1 ± 2·‖w₁‖·(w₀ ± ‖w₁‖).
    for (int e = 0; e < 2; e++) {
      double root = e == 0 ? points[at] + tail : 1 / (points[at] + tail);
      double length = etas[c] * Math.sqrt(tail * root);
      double factor = tail == 0 ? 0 : (e == 0 ? length : -length) / tail;
      first[0] = length;
      for (int k = 1; k < size; k++) {
        first[k] = factor * points[at + k];
      }
      reflect(first);
      System.arraycopy(first, 0, entries, firstEntry + (2 * c + e) * size, size);
      diagonal[firstExtra + 2 * c + e] = e == 0 ? 1 : -1;
    }
  }

  /** s + W·(λ \ (W⁻¹Δs ∘ WΔz − target·e)). */
  @Override
  public void correct(Pair point, Pair predictor, double target, double[] shift) {
    for (int c = 0; c < count; c++) {
      applyScaling(c, -1, load(predictor.s(), c, first));
      applyScaling(c, 1, load(predictor.z(), c, second));
      multiplyJordan();
      first[0] -= weight * target;
      unscale(c);
      store(first, c, shift);
    }
    for (int i = from; i < from + count * size; i++) {
      shift[i] += point.s()[i];
    }
  }

  /** first = first ∘ second. */
  private void multiplyJordan() {
    double head = Vectors.dot(first, second);
    for (int k = 1; k < size; k++) {
      first[k] = first[0] * second[k] + second[0] * first[k];
    }
    first[0] = head;
  }

  /** first = W·(λ \ first). */
  private void unscale(int cone) {
    int at = cone * size;
    double head = (lambdas[at] * first[0] - tailDot(lambdas, at, first)) / determinants[cone];
    for (int k = 1; k < size; k++) {
      first[k] = (first[k] - head * lambdas[at + k]) / lambdas[at];
    }
    first[0] = head;
    applyScaling(cone, 1, first);
  }

  /** The two eigenvalues of the scaled product are treated as products of two linear rows. */
  @Override
  public void recentre(Pair point, Pair step, double length, double target, double[] shift) {
    for (int c = 0; c < count; c++) {
      applyScaling(c, -1, load(step.s(), c, first));
      applyScaling(c, 1, load(step.z(), c, second));
      for (int k = 0; k < size; k++) {
        first[k] = lambdas[c * size + k] + length * first[k];
        second[k] = lambdas[c * size + k] + length * second[k];
      }
      multiplyJordan();
      double tail = Math.sqrt(tailDot(first, 0, first));
      double larger = NonNegativeCones.excess(first[0] + tail, weight * target);
      double smaller = NonNegativeCones.excess(first[0] - tail, weight * target);
      if (larger != 0 || smaller != 0) {
        Vectors.scale(tail == 0 ? 0 : (larger - smaller) / (2 * tail), first);
        first[0] = (larger + smaller) / 2;
        unscale(c);
        reflect(first);
        for (int k = 0; k < size; k++) {
          shift[from + c * size + k] += first[k];
        }
      }
    }
  }

  @Override
  public double stepLength(Pair point, Pair step, double most) {
    double length = most;
    for (int c = 0; c < count; c++) {
      length = longest(point.z(), step.z(), c, longest(point.s(), step.s(), c, length));
    }
    return length;
  }

  /** Maps v to the cone's axis, where the step ends once its least eigenvalue reaches −1. */
  private double longest(double[] vector, double[] change, int cone, double most) {
    double[] v = load(vector, cone, first);
    double[] d = load(change, cone, second);
    double norm = Math.sqrt(determinant(vector, cone));
    double head = (v[0] * d[0] - tailDot(v, 0, d)) / norm;
    double along = (head + d[0]) / (v[0] + norm);
    double squares = 0;
    for (int k = 1; k < size; k++) {
      squares += (d[k] - along * v[k]) * (d[k] - along * v[k]);
    }
    double fall = (Math.sqrt(squares) - head) / norm;
    return fall * most > 1 ? 1 / fall : most;
  }
}

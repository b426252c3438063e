package dev.switchback.method.integer;

import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.Vectors;
import dev.switchback.linalg.spectral.Eigen;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The tangent planes ⟨z, r⟩ ≥ 0 of one cone: the extreme rays z of its dual. Each is built from its
 * point of contact, so it holds on the cone however inexact the numbers that chose it.
 */
sealed interface Tangents {
  /** A few that give the cone a shape before anything is known. */
  List<double[]> initial();

  /** Those that together imply the dual vector's plane. */
  List<double[]> implying(double[] z);

  /** Some that may cut off a point outside the cone. */
  List<double[]> near(double[] r);

  /** For a cone that {@link OuterForm} has left whole. */
  static Tangents of(Cone cone) {
    return cone.accept(
        new Cone.Visitor<Tangents>() {
          @Override
          public Tangents zero() {
            throw new IllegalArgumentException("a linear row needs no tangents");
          }

          @Override
          public Tangents nonNegative() {
            return zero();
          }

          @Override
          public Tangents secondOrder(SecondOrderCone own) {
            return new Circle();
          }

          @Override
          public Tangents rotated(RotatedCone own) {
            return new Power(0.5, Math.sqrt(0.5));
          }

          @Override
          public Tangents exponential() {
            return new Exponential();
          }

          @Override
          public Tangents power(PowerCone own) {
            return new Power(own.alpha(), 1);
          }

          @Override
          public Tangents semidefinite(SemidefiniteCone own) {
            throw new IllegalArgumentException("a conic program holds triangles");
          }

          @Override
          public Tangents triangle(TriangleCone own) {
            return new Spectral(own.order());
          }
        });
  }

  /** r₀ ≥ ‖(r₁, r₂)‖₂. */
  record Circle() implements Tangents {
    private static final int SIDES = 16;

    private static List<double[]> towards(double a, double b) {
      double length = Math.hypot(a, b);
      return length > 0 ? List.of(new double[] {1, -a / length, -b / length}) : List.of();
    }

    @Override
    public List<double[]> initial() {
      // Whole coordinates keep the axes' planes free of rounding.
      return IntStream.range(0, SIDES)
          .mapToDouble(k -> 2 * Math.PI * k / SIDES)
          .mapToObj(a -> towards(Math.rint(1e3 * Math.cos(a)), Math.rint(1e3 * Math.sin(a))).get(0))
          .toList();
    }

    @Override
    public List<double[]> implying(double[] z) {
      return towards(-z[1], -z[2]);
    }

    @Override
    public List<double[]> near(double[] r) {
      return towards(r[1], r[2]);
    }
  }

  /**
   * r₀^α·r₁^(1 − α) ≥ width·|r₂|. Where r₁ = s·r₀, the tangent is α·r₀ + (1 − α)·r₁/s ≥
   * width·|r₂|/s^(1 − α).
   */
  record Power(double alpha, double width) implements Tangents {
    private static final double WIDEST = 1e16;

    private double[] at(double ratio, double side) {
      double s = Double.isNaN(ratio) ? 1 : Math.max(1 / WIDEST, Math.min(WIDEST, ratio));
      return new double[] {
        alpha, (1 - alpha) / s, -Math.copySign(width * Math.pow(s, alpha - 1), side)
      };
    }

    @Override
    public List<double[]> initial() {
      return List.of(at(1, 1), at(1, -1));
    }

    @Override
    public List<double[]> implying(double[] z) {
      return z[2] == 0 ? List.of() : List.of(at((1 - alpha) * z[0] / (alpha * z[1]), -z[2]));
    }

    /** The contact is where r₀ has risen to the cone, or else r₁; or on the diagonal. */
    @Override
    public List<double[]> near(double[] r) {
      double y = width * Math.abs(r[2]);
      List<double[]> found = new ArrayList<>();
      if (r[1] > 0) {
        found.add(at(Math.pow(r[1] / y, 1 / alpha), r[2]));
      }
      if (r[0] > 0) {
        found.add(at(Math.pow(y / r[0], 1 / (1 - alpha)), r[2]));
      }
      found.add(at(1, r[2]));
      return found;
    }
  }

  /** r₀ ≥ r₁·exp(r₂/r₁). Where r₂ = k·r₁, the tangent is r₀ ≥ exp(k)·(r₂ + (1 − k)·r₁). */
  record Exponential() implements Tangents {
    private static final double WIDEST = 25;

    private static double[] at(double ratio) {
      double k = Math.max(-WIDEST, Math.min(WIDEST, ratio));
      return new double[] {1, -Math.exp(k) * (1 - k), -Math.exp(k)};
    }

    @Override
    public List<double[]> initial() {
      return DoubleStream.of(-3, -1, 0, 1, 3).mapToObj(Exponential::at).toList();
    }

    @Override
    public List<double[]> implying(double[] z) {
      return z[2] < 0 && z[0] >= 0 ? List.of(at(Math.log(-z[2] / z[0]))) : List.of();
    }

    /** The contact is where r₂ has fallen to the cone, or r₀ has risen, or r₁ has moved. */
    @Override
    public List<double[]> near(double[] r) {
      List<double[]> found = new ArrayList<>();
      if (r[0] > 0 && r[1] > 0) {
        found.add(at(Math.log(r[0] / r[1])));
      }
      if (r[1] > 0) {
        found.add(at(r[2] / r[1]));
      }
      found.add(at(r[0] > 0 && r[2] > 0 ? 1 + Math.max(0, Math.log(r[0] / r[2])) : 1));
      return found;
    }
  }

  /** R is semidefinite: vᵀRv ≥ 0 for each v. */
  record Spectral(int order) implements Tangents {
    /** Eigenvalues below this share of the largest are rounding. */
    private static final double NEGLIGIBLE = 1e-7;

    /** The diagonal is at least 0, and so is R_ii + R_jj ± 2·R_ij. */
    @Override
    public List<double[]> initial() {
      List<double[]> found = new ArrayList<>();
      for (int i = 0; i < order; i++) {
        for (int j = 0; j <= i; j++) {
          for (int side = i == j ? 1 : -1; side <= 1; side += 2) {
            double[] matrix = new double[order * order];
            matrix[i * order + j] = side;
            matrix[j * order + i] = side;
            matrix[i * order + i] = 1;
            matrix[j * order + j] = 1;
            found.add(packed(matrix));
          }
        }
      }
      return found;
    }

    @Override
    public List<double[]> implying(double[] z) {
      return eigenvectors(z, 1);
    }

    @Override
    public List<double[]> near(double[] r) {
      return eigenvectors(r, -1);
    }

    /** vvᵀ for each eigenvalue of the given sign, from the lowest. */
    private List<double[]> eigenvectors(double[] triangle, int sign) {
      Eigen eigen = Eigen.of(order, Symmetric.square(order, triangle, 0));
      List<double[]> found = new ArrayList<>();
      for (int k = 0; k < order; k++) {
        if (sign * eigen.values()[k] > NEGLIGIBLE * Vectors.maxAbs(eigen.values())) {
          double[] weights = new double[order];
          weights[k] = 1;
          double[] matrix = new double[order * order];
          eigen.compose(weights, matrix);
          found.add(packed(matrix));
        }
      }
      return found;
    }

    private double[] packed(double[] matrix) {
      double[] z = new double[Symmetric.triangleSize(order)];
      Symmetric.pack(order, matrix, z, 0);
      return z;
    }
  }
}

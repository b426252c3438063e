package dev.switchback.model;

import dev.switchback.geometry.Ball;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Domain;
import dev.switchback.model.data.VectorSource;

/** The simple set that every point lies in, with its data not loaded yet. */
public sealed interface ModelDomain {

  int dimension();

  Domain build();

  static ModelDomain free(int dimension) {
    return new Bounds(
        dimension,
        VectorSource.filled(dimension, Double.NEGATIVE_INFINITY),
        VectorSource.filled(dimension, Double.POSITIVE_INFINITY));
  }

  /** lower ≤ x ≤ upper. A missing bound is infinite, and no lower one exceeds its upper one. */
  record Bounds(int dimension, VectorSource lower, VectorSource upper) implements ModelDomain {
    @Override
    public Domain build() {
      return new Box(lower.read(), upper.read());
    }
  }

  /** ‖x − center‖₂ ≤ radius. */
  record EuclideanBall(int dimension, VectorSource center, double radius) implements ModelDomain {
    @Override
    public Domain build() {
      return new Ball(center.read(), radius);
    }
  }

  /** A domain without data, such as a simplex or an ℓ1 ball. */
  record Fixed(Domain domain) implements ModelDomain {
    @Override
    public int dimension() {
      return domain.dimension();
    }

    @Override
    public Domain build() {
      return domain;
    }
  }
}

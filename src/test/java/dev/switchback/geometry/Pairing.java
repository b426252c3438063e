package dev.switchback.geometry;

import dev.switchback.function.Draw;
import dev.switchback.function.SimplePart;
import dev.switchback.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A reference on a domain with a simple part, and the textbook formulas for them. */
public record Pairing(Reference reference, @Nullable SimplePart simple) {

  /** Every reference on every domain that it allows, with no simple part, ℓ1, a ridge and both. */
  public static List<Pairing> all(int n, Draw draw) {
    List<Pairing> all = new ArrayList<>();
    for (Draw.Shape shape : Draw.Shape.values()) {
      for (Reference reference : references(draw.domain(shape, n), draw)) {
        double[] l1 = draw.positive(n, 1, 0.3);
        double[] ridge = draw.positive(n, 1, 0.3);
        all.add(new Pairing(reference, null));
        all.add(new Pairing(reference, new SimplePart(l1, new double[n])));
        all.add(new Pairing(reference, new SimplePart(new double[n], ridge)));
        all.add(new Pairing(reference, new SimplePart(l1, ridge)));
      }
    }
    return all;
  }

  private static List<Reference> references(Domain domain, Draw draw) {
    double[] coefficients = draw.positive(draw.random.nextInt(2, 6), 1, 0.3);
    List<Reference> references = new ArrayList<>();
    references.add(new Euclidean(domain, null));
    references.add(new Euclidean(domain, draw.positive(domain.dimension(), 1.5, 0)));
    references.add(new Polynomial(domain, coefficients));
    references.add(new Polynomial(domain, new double[] {0, 0, draw.decades(1)}));
    if (domain instanceof Simplex simplex) {
      references.add(new Entropy(simplex));
    }
    return references;
  }

  /** r(x). */
  double simpleAt(double[] x) {
    return simple == null ? 0 : simple.value(x);
  }

  /** V(y,x) from its definition. */
  public double divergence(double[] y, double[] x) {
    double sum = 0;
    if (reference instanceof Polynomial polynomial) {
      double u = Vectors.norm(x);
      for (int i = 0; i < polynomial.coefficients().length; i++) {
        double rise = (Math.pow(Vectors.norm(y), i + 2) - Math.pow(u, i + 2)) / (i + 2);
        sum += polynomial.coefficients()[i] * (rise - Math.pow(u, i) * (Vectors.dot(x, y) - u * u));
      }
      return sum;
    }
    for (int j = 0; j < x.length; j++) {
      if (reference instanceof Euclidean euclidean) {
        double scale = euclidean.scales() == null ? 1 : euclidean.scales()[j];
        sum += scale * (y[j] - x[j]) * (y[j] - x[j]) / 2;
      } else {
        sum += (y[j] == 0 ? 0 : y[j] * Math.log(y[j] / x[j])) - y[j] + x[j];
      }
    }
    return sum;
  }

  /** Whether x meets the domain's definition, up to rounding. */
  boolean contains(double[] x) {
    Domain domain = reference.domain();
    if (domain instanceof Box box) {
      return IntStream.range(0, x.length)
          .allMatch(j -> box.lower()[j] <= x[j] && x[j] <= box.upper()[j]);
    }
    if (domain instanceof Ball ball) {
      return Vectors.distance(x, ball.center()) <= ball.radius() * (1 + 1e-13);
    }
    if (domain instanceof Simplex simplex) {
      return Arrays.stream(x).allMatch(entry -> entry >= 0)
          && Math.abs(Vectors.sum(x) / simplex.total() - 1) < 1e-13;
    }
    return Vectors.sumAbs(x) <= ((L1Ball) domain).radius() * (1 + 1e-13);
  }
}

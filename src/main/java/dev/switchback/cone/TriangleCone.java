package dev.switchback.cone;

import dev.switchback.function.structure.Cone;
import dev.switchback.linalg.spectral.Symmetric;
import java.util.stream.IntStream;

/** r is the {@linkplain Symmetric triangle} of a positive semidefinite matrix, with e = I. */
public record TriangleCone(int order) implements Cone {
  @Override
  public int size() {
    return Symmetric.triangleSize(order);
  }

  @Override
  public double violation(double[] r, int at) {
    return square().violation(Symmetric.square(order, r, at), 0);
  }

  @Override
  public double leastViolation(double[] r, double[] moves) {
    return square()
        .leastViolation(Symmetric.square(order, r, 0), Symmetric.square(order, moves, 0));
  }

  @Override
  public void moveIntoDual(double[] z, int at) {
    double[] matrix = Symmetric.square(order, z, at);
    square().moveIntoDual(matrix, 0);
    Symmetric.pack(order, matrix, z, at);
  }

  @Override
  public double multiplier(double[] z, int at) {
    return IntStream.range(0, order).mapToDouble(i -> z[at + Symmetric.place(order, i, i)]).sum();
  }

  private Cone square() {
    return new SemidefiniteCone(order);
  }

  @Override
  public <R> R accept(Visitor<R> visitor) {
    return visitor.triangle(this);
  }
}

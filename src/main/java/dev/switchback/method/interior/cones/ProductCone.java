package dev.switchback.method.interior.cones;

import dev.switchback.cone.PowerCone;
import dev.switchback.cone.RotatedCone;
import dev.switchback.cone.SecondOrderCone;
import dev.switchback.cone.SemidefiniteCone;
import dev.switchback.cone.TriangleCone;
import dev.switchback.function.structure.Cone;
import dev.switchback.method.conic.Segment;
import dev.switchback.method.conic.Triplets;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All of a program's cones, as one. */
public final class ProductCone implements ConeBlock {
  private final ConeBlock[] blocks;

  public ProductCone(List<Segment> segments, int rows) {
    this(segments, rows, SecondOrderRules.PLAIN);
  }

  public ProductCone(List<Segment> segments, int rows, SecondOrderRules rules) {
    double[] ratios = new double[rows];
    blocks =
        segments.stream()
            .map(own -> own.cone().accept(new Blocks(own.from(), own.to(), ratios, rules)))
            .toArray(ConeBlock[]::new);
  }

  private ProductCone(ConeBlock[] blocks) {
    this.blocks = blocks;
  }

  /** The same cones, with their scalings shared, but for some matrices. */
  public ProductCone without(List<SemidefiniteBlock> matrices) {
    Set<ConeBlock> left = Set.copyOf(matrices);
    return new ProductCone(
        Arrays.stream(blocks)
            .flatMap(
                block ->
                    block instanceof ProductCone inner
                        ? Arrays.stream(inner.blocks)
                        : Stream.of(block))
            .filter(block -> !left.contains(block))
            .toArray(ConeBlock[]::new));
  }

  @Override
  public List<SemidefiniteBlock> matrices() {
    return Arrays.stream(blocks).flatMap(block -> block.matrices().stream()).toList();
  }

  private record Blocks(int from, int to, double[] ratios, SecondOrderRules rules)
      implements Cone.Visitor<ConeBlock> {
    @Override
    public ConeBlock zero() {
      return new ZeroCones(from, to);
    }

    @Override
    public ConeBlock nonNegative() {
      return new NonNegativeCones(from, to, ratios);
    }

    @Override
    public ConeBlock secondOrder(SecondOrderCone cone) {
      return new SecondOrderCones(from, to, cone, rules);
    }

    @Override
    public ConeBlock rotated(RotatedCone cone) {
      return new SecondOrderCones(from, to, cone, rules);
    }

    @Override
    public ConeBlock exponential() {
      return new NonsymmetricCones(from, to, new ExponentialBarrier());
    }

    @Override
    public ConeBlock power(PowerCone cone) {
      return new NonsymmetricCones(from, to, new PowerBarrier(cone.alpha()));
    }

    @Override
    public ConeBlock semidefinite(SemidefiniteCone cone) {
      throw new IllegalArgumentException("a conic program holds a matrix as its triangle");
    }

    @Override
    public ConeBlock triangle(TriangleCone cone) {
      return new ProductCone(
          IntStream.iterate(from, at -> at < to, at -> at + cone.size())
              .mapToObj(at -> new SemidefiniteBlock(at, cone.order()))
              .toArray(ConeBlock[]::new));
    }
  }

  @Override
  public int degree() {
    return Arrays.stream(blocks).mapToInt(ConeBlock::degree).sum();
  }

  @Override
  public boolean symmetric() {
    return Arrays.stream(blocks).allMatch(ConeBlock::symmetric);
  }

  @Override
  public void centre(Pair point) {
    for (ConeBlock block : blocks) {
      block.centre(point);
    }
  }

  @Override
  public double margin(double[] vector) {
    double least = Double.POSITIVE_INFINITY;
    for (ConeBlock block : blocks) {
      least = Math.min(least, block.margin(vector));
    }
    return least;
  }

  @Override
  public boolean scale(Pair point, double mu) {
    for (ConeBlock block : blocks) {
      if (!block.scale(point, mu)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void multiply(double[] z, double[] out) {
    for (ConeBlock block : blocks) {
      block.multiply(z, out);
    }
  }

  @Override
  public byte[] declare(Triplets entries, int firstRow, int firstExtra) {
    ByteArrayOutputStream signs = new ByteArrayOutputStream();
    for (ConeBlock block : blocks) {
      signs.writeBytes(block.declare(entries, firstRow, firstExtra + signs.size()));
    }
    return signs.toByteArray();
  }

  @Override
  public void write(double[] diagonal, int firstRow, double[] entries) {
    for (ConeBlock block : blocks) {
      block.write(diagonal, firstRow, entries);
    }
  }

  @Override
  public void correct(Pair point, Pair predictor, double target, double[] shift) {
    for (ConeBlock block : blocks) {
      block.correct(point, predictor, target, shift);
    }
  }

  @Override
  public void recentre(Pair point, Pair step, double length, double target, double[] shift) {
    for (ConeBlock block : blocks) {
      block.recentre(point, step, length, target, shift);
    }
  }

  @Override
  public double stepLength(Pair point, Pair step, double most) {
    double length = most;
    for (ConeBlock block : blocks) {
      length = block.stepLength(point, step, length);
    }
    return length;
  }
}

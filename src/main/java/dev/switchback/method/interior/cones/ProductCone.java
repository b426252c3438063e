package dev.switchback.method.interior.cones;

import dev.switchback.function.structure.Cone;
import dev.switchback.method.interior.form.Segment;
import dev.switchback.method.interior.form.Triplets;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;

/** All of a program's cones, as one. */
public final class ProductCone implements ConeBlock {
  private final ConeBlock[] blocks;

  public ProductCone(List<Segment> segments, int rows) {
    double[] ratios = new double[rows];
    blocks = segments.stream().map(segment -> block(segment, ratios)).toArray(ConeBlock[]::new);
  }

  private static ConeBlock block(Segment segment, double[] ratios) {
    Cone cone = segment.cone();
    if (cone == null) {
      return segment.equality()
          ? new ZeroCone(segment.from(), segment.to())
          : new NonNegativeCone(segment.from(), segment.to(), ratios);
    }
    return switch (cone.kind()) {
      case SECOND_ORDER, ROTATED -> new SecondOrderCones(segment.from(), segment.to(), cone);
      case EXPONENTIAL, POWER -> new NonsymmetricCones(segment.from(), segment.to(), cone);
    };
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

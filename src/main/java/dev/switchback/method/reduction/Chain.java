package dev.switchback.method.reduction;

import dev.switchback.method.Program;
import dev.switchback.verify.duality.Multipliers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Reductions in order, each of the program that the one before it gives. It owns them. */
public final class Chain implements Reduction<Program, Multipliers> {
  private final Program whole;
  private final List<Reduction<Program, Multipliers>> links = new ArrayList<>();

  /** A chain that changes nothing yet. */
  public Chain(Program whole) {
    this.whole = whole;
  }

  /** Appends a reduction of {@link #program}. */
  public Chain then(Reduction<Program, Multipliers> link) {
    links.add(link);
    return this;
  }

  public List<String> names() {
    return links.stream().map(Reduction::name).distinct().toList();
  }

  @Override
  public String name() {
    return String.join(", ", names());
  }

  @Override
  public Program program() {
    return links.isEmpty() ? whole : links.get(links.size() - 1).program();
  }

  @Override
  public double[] forward(double[] point) {
    double[] own = point;
    for (Reduction<Program, Multipliers> link : links) {
      own = link.forward(own);
    }
    return own;
  }

  @Override
  public double[] invertPoint(double[] point) {
    return back(point, Reduction::invertPoint);
  }

  @Override
  public double[] invertRay(double[] ray) {
    return back(ray, Reduction::invertRay);
  }

  @Override
  public Multipliers invert(Multipliers dual) {
    return back(dual, Reduction::invert);
  }

  private <T> T back(T reduced, BiFunction<Reduction<Program, Multipliers>, T, T> inverse) {
    T own = reduced;
    for (int k = links.size() - 1; k >= 0; k--) {
      own = inverse.apply(links.get(k), own);
    }
    return own;
  }

  @Override
  public void close() {
    links.forEach(Reduction::close);
  }
}

package dev.switchback.formula.canonical;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Convex functions that no term holds: each is a new variable in a cone with its arguments. */
public final class ConePart implements RestrictedPart {
  private final List<LinearForm> arguments;
  private final int restricted;
  private final BiFunction<List<LinearForm>, Reformulation, LinearForm> epigraph;

  private ConePart(
      List<LinearForm> arguments,
      int restricted,
      BiFunction<List<LinearForm>, Reformulation, LinearForm> epigraph) {
    this.arguments = arguments;
    this.restricted = restricted;
    this.epigraph = epigraph;
  }

  /**
   * The functions as a form.
   *
   * @param arguments the first has an entry for each function, and the others equal runs
   * @param restricted how many of the first arguments must be at least 0
   * @param epigraph from the arguments of some of the functions to the variables above them
   */
  public static LinearForm of(
      List<LinearForm> arguments,
      int restricted,
      BiFunction<List<LinearForm>, Reformulation, LinearForm> epigraph,
      Reformulation model) {
    return model.restricted(
        new ConePart(arguments.stream().map(model::affine).toList(), restricted, epigraph));
  }

  @Override
  public int size() {
    return arguments.get(0).size();
  }

  @Override
  public List<LinearForm> nonNegative() {
    return arguments.subList(0, restricted);
  }

  @Override
  public ConvexPart select(int[] entries) {
    List<LinearForm> chosen = new ArrayList<>();
    for (LinearForm argument : arguments) {
      int run = argument.size() / size();
      chosen.add(
          argument.select(
              argument
                  .workspace()
                  .ints((long) run * entries.length, k -> entries[k / run] * run + k % run)));
    }
    return new ConePart(chosen, restricted, epigraph);
  }

  @Override
  public List<PendingTerm> terms(int[] entries, double[] weights, Reformulation model) {
    return model.terms(model.affine(model.of(this).select(entries)).times(weights).sum());
  }

  @Override
  public LinearForm epigraph(Reformulation model) {
    return epigraph.apply(arguments, model);
  }
}

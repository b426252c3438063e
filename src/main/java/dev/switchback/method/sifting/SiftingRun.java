package dev.switchback.method.sifting;

import dev.switchback.function.structure.Piece;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.StageRun;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import dev.switchback.method.reduction.Subsolver;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Solves a program whose variables should mostly be 0, such as a long-only portfolio, on a working
 * set of them. The multipliers of each answer price the others.
 */
public final class SiftingRun extends StageRun {
  private static final int LEAST_VARIABLES = 300;
  private static final int FIRST_SET = 100;

  /** An answer has up to one variable for each linear row, so the set needs several. */
  private static final int FOR_EACH_ROW = 8;

  /** Rows share their cheapest variables, so each must offer more than its part of the set. */
  private static final int CHEAPEST_IN_ROW = 2 * FOR_EACH_ROW;

  /** Beyond this share of the variables, the rounds cost as much as the whole program. */
  private static final double LARGEST_SHARE = 0.45;

  /** If this share of the set is used, and of all variables is wanted, the answer is not sparse. */
  private static final double CROWDED = 0.7;

  private static final int MOST_ROUNDS = 10;
  private static final int MOST_FAILURES = 2;

  /** The share of the gap allowed that the restricted program may use. */
  private static final double GAP_SHARE = 0.3;

  /** A variable counts as used above this share of the largest. */
  private static final double USED = 1e-5;

  private final Subsolver solver;
  private final Candidates candidates;

  /** The reduced costs, in the data's column scales. */
  private double[] costs = {};

  private double[] x;
  private long reservedBytes;
  private int failures;

  private SiftingRun(Task task, Subsolver solver) {
    super(task);

    this.solver = solver;
    candidates = new Candidates(task.program());
    x = task.start();
  }

  /** Its saving shows only once it runs, so it has no estimate of its own. */
  public static Route route(Function<Task, EngineRun> conic) {
    return program ->
        suits(program)
            ? new Route.Candidate(
                Double.POSITIVE_INFINITY,
                (task, patience) -> new SiftingRun(task, new Subsolver(task, conic)))
            : null;
  }

  private static boolean suits(Program program) {
    int n = program.dimension();
    if (n < LEAST_VARIABLES
        || !(program.domain() instanceof Box || program.domain() instanceof Simplex)) {
      return false;
    }
    List<Piece> pieces = Candidates.pieces(program);

    return new Candidates(program).size() + pieces.size() + (long) FOR_EACH_ROW * program.rows()
            <= LARGEST_SHARE * n
        && pieces.stream().allMatch(Restriction::takes)
        && program.constraints().stream().noneMatch(ConeConstraint.class::isInstance)
        && costFallsWithColumns(program);
  }

  /** Every row stays, so nothing is won where sparse rows are about as many as the variables. */
  private static boolean costFallsWithColumns(Program program) {
    List<Workload.Block> blocks = new Workload(program).blocks();
    return blocks.stream()
            .anyMatch(block -> block.dense() && block.role() != Workload.Role.CONSTRAINT)
        || FOR_EACH_ROW * blocks.stream().mapToLong(block -> block.matrix().rows()).sum()
            <= program.dimension();
  }

  @Override
  protected boolean advance() {
    if (steps() == 0) {
      double[] gradient = new double[x.length];
      task.program().objective().evaluate(x, 1, gradient);
      costs = scaled(gradient);
      widen();
    }
    return candidates.size() <= LARGEST_SHARE * x.length
        && fits()
        && solveRestricted()
        && steps() + 1 < MOST_ROUNDS;
  }

  private double[] scaled(double[] gradient) {
    double[] scales = task.verifier().data().scales();
    Arrays.setAll(gradient, j -> gradient[j] / scales[j]);
    return gradient;
  }

  /** Each failure doubles the set, as too few variables may meet no constraint. */
  private void widen() {
    candidates.cover(costs, CHEAPEST_IN_ROW << failures);
    candidates.addCheapest(
        candidates.below(costs, Double.POSITIVE_INFINITY), costs, FIRST_SET << failures);
  }

  /** Reserves the copies of the chosen columns. */
  private boolean fits() {
    long entries =
        new Workload(task.program())
            .blocks().stream()
                .filter(Workload.Block::dense)
                .mapToLong(
                    block ->
                        (long) block.matrix().rows()
                            * Math.min(block.matrix().columns(), candidates.size()))
                .sum();
    long more = Math.max(0, Double.BYTES * entries - reservedBytes);
    reservedBytes += more;
    return task.memory().reserve(0, more);
  }

  /** Returns whether another round is worth trying. */
  private boolean solveRestricted() {
    int[] variables = candidates.variables();
    try (Restriction restriction = new Restriction(task.program(), variables)) {
      double[] start = Vectors.pick(x, variables);
      restriction.program().domain().project(start);
      Subsolver.Answer answer =
          solver.solve(restriction.program(), solver.tolerance(GAP_SHARE), start);
      if (answer == null) {
        failures++;
        widen();
        return failures <= MOST_FAILURES;
      }
      x = restriction.lift(answer.point());
      return price(variables, restriction.lift(answer.multipliers()));
    }
  }

  private boolean price(int[] variables, Multipliers multipliers) {
    double[] gradient = DualMinorant.of(task.program(), multipliers).gradient();
    if (task.program().domain() instanceof Simplex) {
      double level = Arrays.stream(variables).mapToDouble(j -> gradient[j]).min().orElseThrow();
      Arrays.setAll(gradient, j -> gradient[j] - level);
    }
    costs = scaled(gradient);
    long wanting = candidates.below(costs, 0).count();
    double largest = Vectors.maxAbs(x);
    int used = (int) Arrays.stream(x).filter(value -> Math.abs(value) > USED * largest).count();
    if (wanting == 0) {
      offer(x, multipliers);
      return false;
    }
    if (used > CROWDED * variables.length && used + wanting > CROWDED * x.length) {
      return false;
    }
    // Those that nearly want in come too, which saves rounds.
    candidates.addCheapest(
        candidates.below(costs, Double.POSITIVE_INFINITY),
        costs,
        (int) Math.min(2 * wanting + FIRST_SET / 4, Math.max(used, FIRST_SET)));
    return true;
  }

  @Override
  public List<String> route() {
    return solver.routeAfter("fix columns");
  }

  @Override
  protected double[] current() {
    return x;
  }
}

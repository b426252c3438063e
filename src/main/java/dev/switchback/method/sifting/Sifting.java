package dev.switchback.method.sifting;

import dev.switchback.function.structure.Piece;
import dev.switchback.function.structure.Shape;
import dev.switchback.geometry.Box;
import dev.switchback.geometry.Simplex;
import dev.switchback.linalg.Matrix;
import dev.switchback.linalg.SparseMatrix;
import dev.switchback.linalg.Vectors;
import dev.switchback.method.ConeConstraint;
import dev.switchback.method.Program;
import dev.switchback.method.engine.EngineRun;
import dev.switchback.method.engine.Route;
import dev.switchback.method.engine.Task;
import dev.switchback.method.engine.Workload;
import dev.switchback.method.reduction.Chain;
import dev.switchback.method.reduction.FixedColumns;
import dev.switchback.method.reduction.WorkingSetRun;
import dev.switchback.method.reduction.WorkingSets;
import dev.switchback.verify.duality.DualMinorant;
import dev.switchback.verify.duality.Multipliers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Solves a program whose variables should mostly be 0, such as a long-only portfolio, on a working
 * set of them. The multipliers of each answer price the others.
 */
public final class Sifting implements WorkingSets {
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

  /** A sparse row costs a step about as much as so many dense entries. */
  private static final int ENTRIES_A_ROW = 50;

  private static final int MOST_FAILURES = 2;

  /** A variable counts as used above this share of the largest. */
  private static final double USED = 1e-5;

  private final Task task;
  private final Candidates candidates;

  /** The reduced costs, in the data's column scales. */
  private double[] costs = {};

  private double[] x;
  private long reservedBytes;
  private int failures;

  Sifting(Task task) {
    this.task = task;
    candidates = new Candidates(task.program());
    x = task.start();
  }

  /** Its saving shows only once it runs, so it has no estimate of its own. */
  public static Route route(Function<Task, EngineRun> conic) {
    return program ->
        suits(program)
            ? new Route.Candidate(
                Double.POSITIVE_INFINITY,
                (task, patience) -> new WorkingSetRun(task, new Sifting(task), conic))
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
        && pieces.stream().allMatch(FixedColumns::takes)
        && pieces.stream().noneMatch(Sifting::needsEachSparseRow)
        && program.constraints().stream().noneMatch(ConeConstraint.class::isInstance)
        && costFallsWithColumns(program);
  }

  /** At 0 such a row is outside its domain, and its gradient prices nothing. */
  private static boolean needsEachSparseRow(Piece piece) {
    return piece.shape() instanceof Shape.Losses losses
        && losses.loss().nonNegativeDomain()
        && losses.rows().matrix() instanceof SparseMatrix;
  }

  /** Every row stays, so nothing is won where sparse rows are about as many as the variables. */
  private static boolean costFallsWithColumns(Program program) {
    long rows = 0;
    long sparseRows = 0;
    long denseEntries = 0;
    for (Workload.Block block : new Workload(program).blocks()) {
      Matrix matrix = block.matrix();
      rows += matrix.rows();
      sparseRows += block.dense() || matrix.isIdentity() ? 0 : matrix.rows();
      denseEntries +=
          block.dense() && block.role() != Workload.Role.CONSTRAINT ? matrix.entries() : 0;
    }
    return denseEntries > ENTRIES_A_ROW * sparseRows || FOR_EACH_ROW * rows <= program.dimension();
  }

  @Override
  public Choice choose() {
    double[] gradient = new double[x.length];
    task.program().objective().evaluate(x, 1, gradient);
    costs = scaled(gradient);
    cover();
    return Choice.MADE;
  }

  @Override
  public double[] point() {
    return x;
  }

  @Override
  public @Nullable Chain reduce() {
    Program whole = task.program();
    return candidates.size() <= LARGEST_SHARE * x.length && fits()
        ? new Chain(whole)
            .then(new FixedColumns(whole, candidates.variables(), new double[x.length]))
        : null;
  }

  private double[] scaled(double[] gradient) {
    double[] scales = task.verifier().data().scales();
    Arrays.setAll(gradient, j -> gradient[j] / scales[j]);
    return gradient;
  }

  /** Each failure doubles the set, as too few variables may meet no constraint. */
  @Override
  public boolean widen(boolean unbounded) {
    failures++;
    cover();
    return !unbounded && failures <= MOST_FAILURES;
  }

  private void cover() {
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

  @Override
  public @Nullable Multipliers price(double[] point, Multipliers multipliers) {
    x = point;
    double[] gradient = DualMinorant.of(task.program(), multipliers).gradient();
    if (task.program().domain() instanceof Simplex) {
      double level =
          Arrays.stream(candidates.variables()).mapToDouble(j -> gradient[j]).min().orElseThrow();
      Arrays.setAll(gradient, j -> gradient[j] - level);
    }
    costs = scaled(gradient);
    return candidates.below(costs, 0).findAny().isEmpty() ? multipliers : null;
  }

  @Override
  public boolean grow(double[] reducedPoint) {
    long wanting = candidates.below(costs, 0).count();
    double largest = Vectors.maxAbs(x);
    int used = (int) Arrays.stream(x).filter(value -> Math.abs(value) > USED * largest).count();
    if (wanting == 0
        || (used > CROWDED * reducedPoint.length && used + wanting > CROWDED * x.length)) {
      return false;
    }
    // Those that nearly want in come too, which saves rounds.
    candidates.addCheapest(
        candidates.below(costs, Double.POSITIVE_INFINITY),
        costs,
        (int) Math.min(2 * wanting + FIRST_SET / 4, Math.max(used, FIRST_SET)));
    return true;
  }
}

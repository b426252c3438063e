package dev.switchback.highs;

import dev.switchback.highs.Frames.Out;
import dev.switchback.linalg.SparseMatrix;
import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One instance of HiGHS, in a helper process of its own. Each method is a function of {@code
 * highs_c_api.h}, and the helper needs no change for another. Calls that give no value are queued,
 * and a failure shows at the next that does. It serves one thread.
 *
 * <p>A method that waits throws {@link CancellationException} once interrupted, and {@link
 * HighsFailure} if the process has died. Closing it at work kills the process at once.
 */
public final class Highs implements AutoCloseable {
  /** The most that a helper process keeps while it is idle. A new one holds about 25 MB. */
  public static final long PROCESS_BYTES = 32 << 20;

  private static final HelperPool POOL = new HelperPool();
  private static final int POLL_MILLIS = 20;

  /** kHighsStatusError, kHighsMatrixFormatRowwise and kHighsObjSenseMinimize. */
  private static final int ERROR = -1;

  private static final int BY_ROWS = 2;
  private static final int MINIMISE = 1;

  private final HelperProcess helper;
  private final BooleanSupplier interrupted;
  private final Deque<Call> pending = new ArrayDeque<>();
  private int returned;
  private int columns;
  private int rows;
  private boolean closed;

  /** How a run ended. */
  public enum Ending {
    OPTIMAL,
    INFEASIBLE,
    UNBOUNDED,
    UNBOUNDED_OR_INFEASIBLE,
    /** By a limit, or by {@link #stopSearch}. */
    STOPPED,
    FAILED
  }

  /** Hears of a search's progress, on the thread that polls. */
  public interface Listener {
    Listener NONE = new Listener() {};

    /** A point that meets the rows and is whole, each within HiGHS's tolerance. */
    default void found(double[] x) {}

    /** The least objective of any point that the search has not ruled out. */
    default void bounded(double bound) {}
  }

  /** A point, with multipliers y of the rows and reduced costs c − Aᵀy. */
  public record Solution(
      double[] x, double[] reducedCosts, double[] rowValues, double[] rowDuals) {}

  /** For each column and row, where it stands. */
  public record Basis(int[] columns, int[] rows) {
    public static final int AT_LOWER = 0;
    public static final int BASIC = 1;
    public static final int AT_UPPER = 2;
  }

  /** How far each cost, and each nonbasic row's active bound, can move with the same basis. */
  public record Ranging(double[] costDown, double[] costUp, double[] rowDown, double[] rowUp) {}

  private record Call(String name, List<Object> outputs, boolean mayFail) {}

  private Highs(HelperProcess helper, BooleanSupplier interrupted) {
    this.helper = helper;
    this.interrupted = interrupted;
    post(HelperMain.RENEW);
  }

  /** Whether the build holds the library. */
  public static boolean available() {
    return HelperCommand.bundled();
  }

  /** Starts a helper process in the background, so that the first solve need not wait. */
  public static void warmUp() {
    if (available()) {
      POOL.warm();
    }
  }

  /** An empty instance with one thread and no log, which the caller closes. */
  public static Highs open(BooleanSupplier interrupted) {
    return new Highs(POOL.take(interrupted), interrupted);
  }

  public Highs option(String name, double value) {
    return post("setDoubleOptionValue", name, value);
  }

  public Highs option(String name, int value) {
    return post("setIntOptionValue", name, value);
  }

  public Highs option(String name, boolean value) {
    return post("setBoolOptionValue", name, value ? 1 : 0);
  }

  public Highs option(String name, String value) {
    return post("setStringOptionValue", name, value);
  }

  /** Replaces the program. The options stay. */
  public void load(LinearProgram program) {
    columns = program.columns();
    rows = program.rows();
    int[] kinds = new int[columns];
    Arrays.stream(program.integers()).forEach(j -> kinds[j] = 1);
    Compressed a = compress(program.matrix());
    post(
        program.integers().length > 0 ? "passMip" : "passLp",
        columns,
        rows,
        a.values.length,
        BY_ROWS,
        MINIMISE,
        program.offset(),
        program.cost(),
        program.lower(),
        program.upper(),
        program.atLeast(),
        program.atMost(),
        a.starts,
        a.indices,
        a.values,
        program.integers().length > 0 ? kinds : null);
  }

  /** Adds rows, and keeps the basis for the next run. */
  public void addRows(SparseMatrix matrix, double[] atLeast, double[] atMost) {
    Compressed a = compress(matrix);
    rows += matrix.rows();
    post("addRows", matrix.rows(), atLeast, atMost, a.values.length, a.starts, a.indices, a.values);
  }

  private record Compressed(int[] starts, int[] indices, double[] values) {}

  private static Compressed compress(SparseMatrix matrix) {
    int count = matrix.start(matrix.rows());
    Compressed a = new Compressed(new int[matrix.rows() + 1], new int[count], new double[count]);
    Arrays.setAll(a.starts, matrix::start);
    Arrays.setAll(a.indices, matrix::column);
    Arrays.setAll(a.values, matrix::value);
    return a;
  }

  /** Values of some columns, which the next search tries to complete. */
  public void hint(int[] chosen, double[] values) {
    send("setSparseSolution", true, chosen.length, chosen, values);
  }

  public void setBasis(Basis basis) {
    send("setBasis", true, basis.columns(), basis.rows());
  }

  /**
   * Moves from an optimal point to a basis, and says whether that worked. The point must be exactly
   * complementary, and HiGHS 1.12 reads past the arrays if a row has two different finite bounds.
   */
  public boolean crossover(double[] x, double[] reducedCosts, double[] rowDuals) {
    return ask("crossover", true, columns, rows, x, reducedCosts, rowDuals) != ERROR;
  }

  /** Begins to solve. {@link #poll} tells when it has ended. */
  public void start() {
    send("run", true);
  }

  /** Passes on what happens within so many milliseconds, and says whether every call has ended. */
  public boolean poll(long millis, Listener listener) {
    long deadline = System.nanoTime() + millis * 1_000_000;
    for (long left = millis; !pending.isEmpty(); ) {
      List<@Nullable Object> message = helper.receive(left);
      if (message == null) {
        return false;
      }
      Object value = Objects.requireNonNull(message.get(1));
      switch ((Integer) Objects.requireNonNull(message.get(0))) {
        case Frames.FOUND -> listener.found((double[]) value);
        case Frames.BOUNDED -> listener.bounded((Double) value);
        default -> complete((Integer) value, message.subList(2, message.size()));
      }
      left = (deadline - System.nanoTime()) / 1_000_000;
      if (left < 0) {
        break;
      }
    }
    return pending.isEmpty();
  }

  /** Asks a search to end early. It may take its time, as heuristics do not listen. */
  public void stopSearch() {
    helper.stopSearch();
  }

  /** Solves, and waits for the end. */
  public Ending run() {
    start();
    return ending();
  }

  /** By kHighsModelStatus. */
  public Ending ending() {
    return switch (ask("getModelStatus", true)) {
      case 7 -> Ending.OPTIMAL;
      case 8 -> Ending.INFEASIBLE;
      case 9 -> Ending.UNBOUNDED_OR_INFEASIBLE;
      case 10 -> Ending.UNBOUNDED;
      case 11, 12, 13, 14, 16, 17 -> Ending.STOPPED;
      default -> Ending.FAILED;
    };
  }

  /** A figure of HighsInfo, such as {@code mip_dual_bound}; NaN if there is none. */
  public double figure(String name) {
    double[] value = {0};
    return ask("getDoubleInfoValue", true, name, new Out(value)) == 0 ? value[0] : Double.NaN;
  }

  public Solution solution() {
    Solution s =
        new Solution(new double[columns], new double[columns], new double[rows], new double[rows]);
    ask(
        "getSolution",
        false,
        new Out(s.x),
        new Out(s.reducedCosts),
        new Out(s.rowValues),
        new Out(s.rowDuals));
    return s;
  }

  public Basis basis() {
    Basis basis = new Basis(new int[columns], new int[rows]);
    ask("getBasis", false, new Out(basis.columns), new Out(basis.rows));
    return basis;
  }

  /** After the simplex method has found an optimal basis; otherwise null. */
  public @Nullable Ranging ranging() {
    Ranging r =
        new Ranging(new double[columns], new double[columns], new double[rows], new double[rows]);
    // Six groups of four arrays, each led by its values: costs, columns and rows, up and then down.
    @Nullable Object[] outputs = new Object[24];
    outputs[0] = new Out(r.costUp);
    outputs[4] = new Out(r.costDown);
    outputs[16] = new Out(r.rowUp);
    outputs[20] = new Out(r.rowDown);
    return ask("getRanging", true, outputs) == ERROR ? null : r;
  }

  /** Whether no other instance is open. */
  public boolean isFirstInUse() {
    return POOL.lendsOnlyOne();
  }

  /** The memory that the process holds now, where the system tells; otherwise 0. */
  public long residentBytes() {
    return helper.residentBytes();
  }

  private Highs post(String name, @Nullable Object... arguments) {
    send(name, false, arguments);
    return this;
  }

  private int ask(String name, boolean mayFail, @Nullable Object... arguments) {
    send(name, mayFail, arguments);
    while (!poll(POLL_MILLIS, Listener.NONE)) {
      if (interrupted.getAsBoolean() || Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
    }
    return returned;
  }

  private void send(String name, boolean mayFail, @Nullable Object... arguments) {
    List<@Nullable Object> request = new ArrayList<>();
    List<Object> outputs = new ArrayList<>();
    request.add(name);
    for (Object argument : arguments) {
      request.add(argument);
      if (argument instanceof Out out) {
        outputs.add(out.array());
      }
    }
    helper.send(request);
    pending.add(new Call(name, outputs, mayFail));
  }

  @SuppressWarnings("SuspiciousSystemArraycopy")
  private void complete(int status, List<@Nullable Object> filled) {
    Call call = pending.remove();
    returned = status;
    if (status == ERROR && !call.mayFail) {
      throw new HighsFailure(
          "The solver HiGHS refused the problem, in Highs_%s. Scale the data so that every number is below 1e15."
              .formatted(call.name),
          null);
    }
    for (int k = 0; k < filled.size(); k++) {
      Object output = call.outputs.get(k);
      System.arraycopy(filled.get(k), 0, output, 0, Array.getLength(output));
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      if (helper.withdraw(pending.size())) {
        pending.clear();
      }
      POOL.giveBack(helper, pending.isEmpty() && helper.alive());
    }
  }
}

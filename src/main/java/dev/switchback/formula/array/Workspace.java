package dev.switchback.formula.array;

import dev.switchback.formula.syntax.FormulaException;
import dev.switchback.formula.syntax.Span;
import dev.switchback.linalg.Matrix;
import dev.switchback.model.data.Loader;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.Memory;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.fault.Words;
import dev.switchback.remote.RemoteTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The memory of one formulation: it refuses work that would exceed the limits before any of it is
 * allocated, and holds the matrices that are open. A pass is one compilation or one evaluation.
 */
public final class Workspace implements AutoCloseable {
  /** The share of the heap that one pass may allocate, counting what it frees again. */
  private static final double HEAP_SHARE = 0.6;

  /** Multiplications in the products of data in one pass: some ten seconds of BLAS. */
  private static final double MOST_OPERATIONS = 2e11;

  /** A pass that has allocated this share of the heap is large. */
  private static final double LARGE_SHARE = 1.0 / 32;

  /** The time to sort a number, and to write a label, in multiplications. */
  public static final double SORT_COST = 2000;

  private static final double LABEL_COST = 10_000;
  private static final int LABEL_BYTES = 120;

  private static final long MOST_ENTRIES = Integer.MAX_VALUE - 16;

  private final SizeLimits limits;
  private final Loader loader = new Loader();
  private final List<StoredCells> stored = new ArrayList<>();
  private final Meter meter;
  private final Map<DataCells, Clipped> clipped = new WeakHashMap<>();
  private double allocated;
  private double operations;
  private double planned;
  private double plannedOperations;

  /** The heap that the solve and its result will need at least, beside what is planned. */
  private double kept;

  /** What each statement of this pass plans and keeps. */
  private final Map<Span, Double> shares = new HashMap<>();

  private @Nullable Span statement;
  private boolean remote;

  private double firstPlanned = -1;
  private Memory memory = Memory.NONE;

  public Workspace(SizeLimits limits, CompileBudget budget) {
    this.limits = limits;
    meter = new Meter(budget);
  }

  /** What stands for each rounded matrix, for as long as that is in use. */
  public Map<DataCells, Clipped> clipped() {
    return clipped;
  }

  public Meter meter() {
    return meter;
  }

  public SizeLimits limits() {
    return limits;
  }

  public void startPass() {
    allocated = 0;
    operations = 0;
    planned = 0;
    plannedOperations = 0;
    kept = 0;
    shares.clear();
    stored.clear();
  }

  /** Compiles another model of the same statements, which takes the place of the last. */
  public <T> T again(Supplier<T> compilation) {
    allocated = 0;
    operations = 0;
    kept = 0;
    return compilation.get();
  }

  /** Forgets what was kept for a model that is now compiled again. */
  public void forgetKept() {
    kept = 0;
  }

  /** Names the statement that the following work belongs to. */
  public void enter(Span next) {
    statement = next;
  }

  @Nullable Span statement() {
    return statement;
  }

  /** The statement of this pass that needs the most memory. */
  public Optional<Span> largestStatement() {
    return shares.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  private void share(double bytes) {
    meter.check();
    if (statement != null) {
      shares.merge(statement, bytes, Double::sum);
    }
  }

  /** Ends a compilation. Later ones keep the first one's data, and replace each other's. */
  public void endCompilation() {
    Memory pass = Memory.of(planned, 0);
    for (StoredCells cells : stored) {
      pass = pass.plus(cells.memoryBesideModel());
      if (cells.isSuperseded()) {
        loader.release(cells.readable());
      }
    }
    Memory total = firstPlanned < 0 ? pass : pass.plus(Memory.of(firstPlanned, 0));
    firstPlanned = firstPlanned < 0 ? (double) pass.totalBytes() : firstPlanned;
    memory = total.totalBytes() > memory.totalBytes() ? total : memory;
    loader.releaseUnused();
  }

  /** The most that data takes beside the matrices that the models name. */
  public Memory memory() {
    return memory;
  }

  /** Notes heap that is needed once some data is computed. */
  public void plan(double bytes) {
    requireForJob(bytes);
    planned += bytes;
  }

  /** Notes heap that the model's own estimate will hold, so that a refusal comes early. */
  public void keep(double bytes) {
    requireForJob(bytes);
    kept += bytes;
  }

  private void requireForJob(double more) {
    require(
        planned + kept + more, (double) Math.min(limits.memoryBytes(), meter.budget().heapBytes()));
    share(more);
  }

  /** Notes multiplications, or as much other work, for when some data is computed. */
  public void planProduct(double multiplications) {
    meter.plan(plannedOperations + multiplications);
    plannedOperations += multiplications;
  }

  void plan(StoredCells cells, Memory size) {
    require((double) size.totalBytes(), (double) limits.memoryBytes());
    share((double) size.totalBytes());
    stored.add(cells);
  }

  /** Accounts for heap that is about to be allocated. */
  public void reserve(double bytes) {
    require(allocated + bytes);
    meter.check();
    if (allocated + bytes > LARGE_SHARE * (double) Runtime.getRuntime().maxMemory()) {
      meter.takeTurn();
    }
    allocated += bytes;
  }

  /** Refuses an amount of heap that no pass can have. */
  private void require(double bytes) {
    double heap = HEAP_SHARE * (double) Runtime.getRuntime().maxMemory();
    require(bytes, Math.min((double) limits.memoryBytes(), heap));
  }

  /** Accounts for multiplications that are about to be made. */
  public void compute(double multiplications) {
    meter.expect(multiplications);
    operations += multiplications;
    if (operations > MOST_OPERATIONS) {
      throw FormulaException.tooLarge(
          "The products of data take over %.0e multiplications, which is the limit. Multiply by the vector first, as in A @ (B @ x).",
          MOST_OPERATIONS);
    }
  }

  /** Accounts for labels that are about to be written, and entered in a map. */
  public void reserveLabels(long count) {
    reserve((double) LABEL_BYTES * count);
    meter.expect(LABEL_COST * count);
  }

  /** Refuses a sort that there is no time for, since it cannot be stopped. */
  public void expectSorting(long count) {
    meter.expect(SORT_COST * count);
  }

  public double[] doubles(long count) {
    reserve((double) Double.BYTES * count);
    return new double[length(count)];
  }

  public int[] ints(long count) {
    reserve((double) Integer.BYTES * count);
    return new int[length(count)];
  }

  public int[] ints(long count, IntUnaryOperator entry) {
    int[] ints = ints(count);
    Arrays.setAll(ints, entry);
    return ints;
  }

  /** The count, if one array can hold as many. */
  public static int length(long count) {
    if (count > MOST_ENTRIES) {
      throw FormulaException.tooLarge(
          "This expands to %,d numbers, and the limit is %,d. Check the shapes: a column and a row combine to a whole matrix.",
          count, MOST_ENTRIES);
    }
    return (int) count;
  }

  private static void require(double bytes, double limit) {
    if (bytes > limit) {
      throw FormulaException.tooLarge(
          "With this, the model expands to %s, and the limit is %s. Use fewer rows or variables, and check the shapes: a column and a row combine to a whole matrix.",
          Words.megabytes((long) bytes), Words.megabytes((long) limit));
    }
  }

  /** Frees the table's cached rows when it is closed. */
  public void hold(RemoteTable table) {
    remote = true;
    loader.hold(table);
  }

  /** Whether it reads a table that stays on Spark. */
  public boolean isRemote() {
    return remote;
  }

  Matrix open(MatrixSource source) {
    return loader.matrix(source);
  }

  @Override
  public void close() {
    loader.close();
  }
}

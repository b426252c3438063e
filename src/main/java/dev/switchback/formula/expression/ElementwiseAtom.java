package dev.switchback.formula.expression;

import dev.switchback.formula.array.CompressedRows;
import dev.switchback.formula.array.CompressedRowsBuilder;
import dev.switchback.formula.array.DataCells;
import dev.switchback.formula.array.Workspace;
import dev.switchback.formula.canonical.LinearForm;
import dev.switchback.formula.data.Axes;
import dev.switchback.formula.data.Broadcast;
import dev.switchback.formula.data.Gather;
import dev.switchback.formula.data.Numbers;
import dev.switchback.formula.data.Operand;
import dev.switchback.linalg.parallel.Shards;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;

/** A function of each entry, or of the entries that meet when its arguments are broadcast. */
public abstract class ElementwiseAtom extends Atom {
  /** An answer may miss a function's domain by the solver's tolerance. */
  private static final double EDGE = 1e-6;

  private static final int SHARD_ENTRIES = 1 << 14;

  private final Broadcast broadcast;
  private final boolean atAnswer;

  protected ElementwiseAtom(Call call, Operand... arguments) {
    super(List.of(arguments));
    Expression.refuseMistakenProduct(arguments());
    broadcast = Broadcast.inVariablesOrder(arguments());
    atAnswer = call.atAnswer();
    broadcast.warning().ifPresent(warning -> call.warn(call.span() + " " + warning));
  }

  /** The function of one entry of each argument. Several threads may call it at once. */
  protected abstract double at(double[] entries);

  /** Whether it multiplies each row of a matrix of data by one vector of variables. */
  protected boolean isSpreadProduct() {
    return false;
  }

  protected boolean atAnswer() {
    return atAnswer;
  }

  protected double ontoDomain(double entry) {
    return ontoDomain(entry, atAnswer);
  }

  /** At an answer, a number just below 0 counts as 0. */
  public static double ontoDomain(double entry, boolean atAnswer) {
    return atAnswer && entry < 0 && entry > -EDGE ? 0 : entry;
  }

  @Override
  public Axes axes() {
    return broadcast.axes();
  }

  protected Broadcast broadcast() {
    return broadcast;
  }

  /** An argument's form, with one entry for each of the result's. */
  protected LinearForm form(Canonicalizer model, int argument) {
    return model.whereUsed(
        this, model.form(argument(argument), broadcast.gather(argument)), k -> k);
  }

  @Override
  protected BitSet reads(int argument, BitSet entries) {
    return UsedEntries.sources(entries, broadcast.gather(argument)::source);
  }

  /** An argument that is data, with one finite entry for each of the result's. */
  protected double[] entries(int argument) {
    DataCells cells = Canonicalizer.finite(data(argument));
    return broadcast.gather(argument).apply(cells.values(), cells.workspace());
  }

  @Override
  public Numbers value(Workspace workspace) {
    if (arguments().size() == 1 && data(0).cells().isSparse() && at(new double[1]) == 0) {
      DataCells cells = data(0).cells();
      Supplier<CompressedRows> mapped = () -> cells.sparseRows().mapped(v -> at(new double[] {v}));
      return new Numbers(
          axes(),
          DataCells.sparse(workspace, cells.rows(), cells.columns(), cells.entries(), mapped));
    }
    return Numbers.of(workspace, axes(), () -> evaluate(workspace));
  }

  private double[] evaluate(Workspace workspace) {
    int count = arguments().size();
    double[][] inputs = new double[count][];
    Gather[] gathers = new Gather[count];
    for (int a = 0; a < count; a++) {
      inputs[a] = data(a).values();
      gathers[a] = broadcast.gather(a);
    }
    workspace.compute(CompressedRowsBuilder.COST * count * axes().size());
    double[] result = workspace.doubles(axes().size());
    int shards = Shards.count(result.length, SHARD_ENTRIES);
    Shards.run(
        shards,
        s -> {
          double[] entries = new double[count];
          int end = Shards.start(s + 1, shards, result.length);
          for (int k = Shards.start(s, shards, result.length); k < end; k++) {
            for (int a = 0; a < count; a++) {
              entries[a] = inputs[a][inputs[a].length == 1 ? 0 : gathers[a].source(k)];
            }
            result[k] = at(entries);
          }
        });
    return result;
  }
}

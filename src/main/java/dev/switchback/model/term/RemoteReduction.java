package dev.switchback.model.term;

import dev.switchback.function.Term;
import dev.switchback.model.data.MemoryEstimate;
import dev.switchback.problem.Memory;
import dev.switchback.remote.RemoteTable;
import dev.switchback.remote.pass.RowFunction;
import dev.switchback.remote.pass.RowLayout;

/** A row term over a registered table. Building it reads nothing. */
public record RemoteReduction(RemoteTable table, RowLayout layout, RowFunction function)
    implements ModelTerm {
  @Override
  public void estimate(MemoryEstimate estimate) {
    long bytes = table.budget().firstBytes(table.rows(), layout.entries().size());
    estimate.add(new Memory(bytes, bytes / 2));
  }

  @Override
  public Term build(BuildContext context) {
    context.loader().hold(table);
    return table.term(layout, function);
  }
}

package dev.switchback.problem.result;

import dev.switchback.solve.Monitor;
import dev.switchback.solve.Progress;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Passes a solve on to another monitor, with each moment rewritten. */
public record MappedMonitor(Monitor target, UnaryOperator<Progress> map) implements Monitor {
  @Override
  public boolean cancelled() {
    return target.cancelled();
  }

  @Override
  public void progress(Progress progress, List<Progress> trace) {
    target.progress(map.apply(progress), mapped(trace));
  }

  @Override
  public void progress(
      Progress progress, List<Progress> trace, Supplier<byte @Nullable []> checkpoint) {
    target.progress(map.apply(progress), mapped(trace), checkpoint);
  }

  @Override
  public byte @Nullable [] resumeFrom() {
    return target.resumeFrom();
  }

  @Override
  public boolean reserve(long heapBytes, long offHeapBytes) {
    return target.reserve(heapBytes, offHeapBytes);
  }

  public List<Progress> mapped(List<Progress> trace) {
    return trace.stream().map(map).toList();
  }
}

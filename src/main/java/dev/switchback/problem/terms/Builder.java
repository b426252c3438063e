package dev.switchback.problem.terms;

import org.jspecify.annotations.Nullable;

/** Makes what a block stands for, without loading its data. */
@FunctionalInterface
public interface Builder<T> {
  @Nullable T build(BlockLoader loader);
}

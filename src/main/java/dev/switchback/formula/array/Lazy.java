package dev.switchback.formula.array;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed when it is first needed, and then kept. It serves one thread. */
public final class Lazy<T> implements Supplier<T> {
  private @Nullable Supplier<T> maker;
  private @Nullable T value;

  public Lazy(Supplier<T> maker) {
    this.maker = maker;
  }

  public boolean isComputed() {
    return maker == null;
  }

  @Override
  public T get() {
    if (maker != null) {
      value = maker.get();
      maker = null;
    }
    return Objects.requireNonNull(value);
  }
}

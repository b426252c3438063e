package dev.switchback.format.grid;

import dev.switchback.format.Format;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows of cells that can be read many times: a CSV file under one delimiter, or a worksheet. */
public interface Grid {
  Format format();

  /** What separates the fields, or {@link ReadOptions#TYPED}. */
  char delimiter();

  /** The first rows that are not skipped or ignored. */
  List<Line> sample();

  /** A pass over the rows below the first {@code skip} lines, without empty and ignored ones. */
  Rows open(long skip) throws IOException;

  /** One pass. */
  interface Rows extends Closeable {
    /** The next row, which holds until the next call; null at the end. */
    @Nullable GridRow next() throws IOException;

    @Override
    default void close() throws IOException {}
  }
}

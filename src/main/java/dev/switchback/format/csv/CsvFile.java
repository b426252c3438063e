package dev.switchback.format.csv;

import dev.switchback.format.Delimiters;
import dev.switchback.format.Format;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.ReadOptions;
import dev.switchback.format.Table;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.format.grid.Grid;
import dev.switchback.format.grid.GridReader;
import dev.switchback.format.grid.Line;
import dev.switchback.format.text.TextFile;
import dev.switchback.function.Rows;
import java.io.IOException;
import java.util.List;

/** Delimited text as a grid. */
public record CsvFile(
    TextFile text, char delimiter, List<Line> sample, ReadOptions options, ReadLimits limits)
    implements Grid {

  public static Table read(
      TextFile text, ReadOptions options, ReadLimits limits, TableBuilder table)
      throws IOException {
    CsvSample sample = CsvSample.of(text, options, limits);
    table.readWith("delimiter", Delimiters.name(sample.delimiter()));
    return GridReader.read(
        new CsvFile(text, sample.delimiter(), sample.lines(), options, limits),
        options,
        limits,
        table);
  }

  @Override
  public Format format() {
    return Format.CSV;
  }

  @Override
  public Rows open(long skip) throws IOException {
    return new CsvRows(text, delimiter, skip, options, limits);
  }
}

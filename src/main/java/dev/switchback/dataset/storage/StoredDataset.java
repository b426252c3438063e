package dev.switchback.dataset.storage;

import dev.switchback.format.Table;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import dev.switchback.problem.Spelling;

/** A dataset whose rows can be read, one chunk in memory at a time. */
public record StoredDataset(String id, Table table, ChunkStore contents) {

  /** Receives row {@code row} of the dataset, which is row {@code i} of the chunk. */
  public interface RowVisitor {
    void visit(Chunk chunk, int i, int row);
  }

  /**
   * Whether it is registered by uri, so that the store holds only a few of its rows, as a preview.
   */
  public boolean registered() {
    return table.reading().containsKey("uri");
  }

  /** Visits the rows of the first chunk, up to so many. */
  public void scanFirst(int most, RowVisitor visitor) {
    scan(
        Math.min(
            most,
            registered()
                ? contents.read(id, 0).orElseThrow(() -> unknown(id)).rows()
                : table.rows()),
        visitor);
  }

  /** Visits the rows before {@code end}, in order. */
  public void scan(int end, RowVisitor visitor) {
    for (int number = 0, row = 0; row < end; number++) {
      Chunk chunk = contents.read(id, number).orElseThrow(() -> unknown(id));
      for (int i = 0; i < chunk.rows() && row < end; i++) {
        visitor.visit(chunk, i, row++);
      }
    }
  }

  public static ProblemException unknown(String id) {
    return invalid(
        "/dataset",
        "There is no dataset with the id "
            + Spelling.quote(id)
            + ". Give the id that POST /api/v1/datasets answered; it may have been deleted.");
  }

  public static ProblemException invalid(String pointer, String detail) {
    return new ProblemException(Kind.INVALID, pointer, detail);
  }
}

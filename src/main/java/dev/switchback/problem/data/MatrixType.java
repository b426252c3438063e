package dev.switchback.problem.data;

import dev.switchback.model.data.RemoteMatrix;
import dev.switchback.problem.Datasets.MatrixSource;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import dev.switchback.problem.schema.SchemaRegistry;
import dev.switchback.problem.schema.ValueType;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A matrix: a list of rows, sparse entries, or columns of a dataset. */
public enum MatrixType implements ValueType<MatrixSource> {
  MATRIX;

  @Override
  public @Nullable MatrixSource read(Node node) {
    MatrixSource matrix = source(node);
    // The limit on rows guards this process's memory, which a registered table's rows never enter.
    return matrix != null
            && fits(node, matrix instanceof RemoteMatrix ? 0 : matrix.rows(), matrix.columns())
        ? matrix
        : null;
  }

  private static @Nullable MatrixSource source(Node node) {
    if (node.json() instanceof Json.Members members) {
      Set<String> given = members.byName().keySet();
      long sparse = SparseEntries.FORM.names().stream().filter(given::contains).count();
      long dataset = DatasetReferences.MATRIX.names().stream().filter(given::contains).count();
      return given.contains("dataset") || dataset > sparse
          ? DatasetReferences.matrix(node)
          : SparseEntries.read(node);
    }
    if (node.json() instanceof Json.Items items && items.size() > 0 && items.others().length > 0) {
      return DenseRows.read(node, items.size());
    }
    return node.expected(
        "a matrix: a list of rows such as [[1, 2], [3, 4]], sparse entries, or a dataset");
  }

  /** Whether a shape is within the limits. If not, that is recorded. */
  public static boolean fits(Node node, double rows, double columns) {
    SizeLimits limits = node.reading().limits();
    return node.within(rows, limits.rows(), "rows")
        && node.within(columns, limits.variables(), "variables");
  }

  @Override
  public Schema<?> schema(SchemaRegistry registry) {
    return registry.mixed(
        "Matrix",
        "A list of rows such as `[[1, 2], [3, 4]]`, a `SparseMatrix`, or a `DatasetMatrix`.",
        SparseEntries.FORM,
        DatasetReferences.MATRIX);
  }
}

package dev.switchback.spark.driver;

import dev.switchback.remote.table.RemoteFailure;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;

/** What a Parquet file says of its columns, and Spark's schema does not. */
record ParquetFooter(FileMetaData footer) {
  static ParquetFooter of(String file, Configuration configuration) {
    try (ParquetFileReader reader =
        ParquetFileReader.open(HadoopInputFile.fromPath(new Path(file), configuration))) {
      return new ParquetFooter(reader.getFileMetaData());
    } catch (IOException e) {
      throw RemoteFailure.invalid("Spark cannot read " + file + ". It says: " + e.getMessage());
    }
  }

  List<String> names() {
    return footer.getSchema().getFields().stream().map(Type::getName).toList();
  }

  /** The type of a timestamp in nanoseconds, which Spark reads as a plain integer. */
  Optional<TimestampLogicalTypeAnnotation> nanoseconds(String column) {
    return footer.getSchema().containsField(column)
            && footer.getSchema().getType(column).getLogicalTypeAnnotation()
                instanceof TimestampLogicalTypeAnnotation stamp
            && stamp.getUnit() == TimeUnit.NANOS
        ? Optional.of(stamp)
        : Optional.empty();
  }

  /** What pandas, Arrow and other writers have noted. */
  Map<String, String> notes() {
    return new HashMap<>(footer.getKeyValueMetaData());
  }
}

package dev.switchback.spark.driver;

import dev.switchback.remote.table.Batch;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.TableColumn;
import dev.switchback.remote.table.TableFiles;
import dev.switchback.remote.table.TableScan;
import dev.switchback.table.DataTable.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** Opens a table's files with Spark's readers. */
final class SparkTables {
  /** These decide what is read, so no setting may change them. */
  static final Map<String, Object> SETTINGS =
      Map.of(
          "spark.sql.caseSensitive",
          true,
          "spark.sql.session.timeZone",
          "UTC",
          "spark.sql.files.ignoreCorruptFiles",
          false,
          "spark.sql.files.ignoreMissingFiles",
          false,
          "spark.sql.sources.partitionColumnTypeInference.enabled",
          false,
          "spark.sql.variable.substitute",
          false,
          "spark.sql.legacy.javaCharsets",
          true,
          "spark.sql.legacy.parquet.nanosAsLong",
          true);

  private final SparkSession spark;

  /** The table that was opened last. Opening one reads the footer of each Parquet file. */
  private volatile Map<TableFiles, Dataset<Row>> last = Map.of();

  SparkTables(SparkSession spark) {
    this.spark = spark;
  }

  /** Only the listed files are read: each has been checked against the roots. */
  private Dataset<Row> open(TableFiles files, Listing listing) {
    Dataset<Row> known = last.get(files);
    if (known != null) {
      return known;
    }
    String[] paths = listing.files().stream().map(Listing.Entry::path).toArray(String[]::new);
    String base = files.folder().location().literal();
    DataFrameReader reader = spark.read().option("__globPaths__", false);
    if (!paths[0].equals(base)) {
      reader = reader.option("basePath", base);
    }
    Dataset<Row> table =
        files.csv() == null
            ? reader.option("mergeSchema", true).parquet(paths)
            : csv(reader, files.csv()).csv(paths);
    last = Map.of(files, table);
    return table;
  }

  private static DataFrameReader csv(DataFrameReader reader, TableFiles.Csv csv) {
    StructType schema = new StructType();
    for (int j = 0; j < csv.columns(); j++) {
      schema = schema.add("_cell" + j, DataTypes.StringType);
    }
    return reader
        .schema(schema)
        .option("sep", csv.delimiter() == '\\' ? "\\\\" : String.valueOf(csv.delimiter()))
        .option("header", csv.header())
        .option("multiLine", csv.multiLine())
        .option("encoding", csv.encoding())
        .option("escape", "\"")
        .option("ignoreLeadingWhiteSpace", true)
        .option("maxColumns", Math.max(20_480, 2 * csv.columns()))
        .option("mode", "FAILFAST");
  }

  private static boolean usable(StructField field) {
    DataType type = field.dataType();
    return type instanceof StringType
        || type instanceof NumericType
        || type instanceof BooleanType
        || isDate(type);
  }

  private static boolean isDate(DataType type) {
    return type instanceof DateType
        || type instanceof TimestampType
        || type instanceof TimestampNTZType;
  }

  Cluster.Schema schema(TableFiles files, Listing listing) {
    List<TableColumn> columns = new ArrayList<>();
    List<String> leftOut = new ArrayList<>();
    List<String> instants = new ArrayList<>();
    StructField[] fields = open(files, listing).schema().fields();
    ParquetFooter footer =
        files.csv() == null
            ? ParquetFooter.of(
                listing.files().get(0).path(), spark.sparkContext().hadoopConfiguration())
            : null;
    for (StructField field : fields) {
      Optional<TimestampLogicalTypeAnnotation> nanos =
          footer == null ? Optional.empty() : footer.nanoseconds(field.name());
      boolean date = isDate(field.dataType()) || nanos.isPresent();
      if (field.dataType() instanceof TimestampType
          || nanos.filter(TimestampLogicalTypeAnnotation::isAdjustedToUTC).isPresent()) {
        instants.add(field.name());
      }
      if (usable(field)) {
        Kind kind =
            field.dataType() instanceof StringType ? Kind.TEXT : date ? Kind.DATE : Kind.NUMBER;
        columns.add(new TableColumn(field.name(), kind, List.of(), 0));
      } else {
        leftOut.add(field.name());
      }
    }
    return footer == null
        ? new Cluster.Schema(columns, leftOut, List.of(), List.of(), Map.of())
        : new Cluster.Schema(columns, leftOut, footer.names(), instants, footer.notes());
  }

  JavaRDD<Batch> batches(TableScan scan, Listing listing) {
    Dataset<Row> table = open(scan.files(), listing);
    StructField[] fields = table.schema().fields();
    int[] usable = IntStream.range(0, fields.length).filter(j -> usable(fields[j])).toArray();
    int[] columns = scan.columns().keySet().stream().mapToInt(Integer::intValue).toArray();
    BatchIterator.Cell[] cells = new BatchIterator.Cell[columns.length];
    String[] selected = new String[columns.length];
    for (int k = 0; k < columns.length; k++) {
      int j = columns[k];
      cells[k] =
          cell(fields[usable[j]].dataType(), scan.rules().stored(j), scan.columns().get(j).kind());
      selected[k] = cells[k].expression("c" + usable[j]);
    }
    // The files' own names never reach the SQL parser, which would substitute ${env:NAME} in them.
    return table
        .toDF(IntStream.range(0, fields.length).mapToObj(j -> "c" + j).toArray(String[]::new))
        .selectExpr(selected)
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(rows -> new BatchIterator(rows, scan, columns, cells));
  }

  private static BatchIterator.Cell cell(DataType type, Kind stored, Kind wanted) {
    // A double would round long codes.
    boolean codes = type instanceof LongType && stored == Kind.NUMBER && wanted == Kind.TEXT;
    if (type instanceof StringType || stored == Kind.TEXT || codes) {
      return BatchIterator.Cell.TEXT;
    }
    if (isDate(type)) {
      return BatchIterator.Cell.MICROS;
    }
    return stored == Kind.DATE ? BatchIterator.Cell.NANOS : BatchIterator.Cell.NUMBER;
  }
}

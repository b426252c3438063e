package dev.switchback.format.parquet;

import dev.switchback.format.cell.TypedColumns.Stored;
import dev.switchback.format.common.Floats;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.table.Dates;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * A flat column of a Parquet file, and what its values mean under its logical type.
 *
 * @param leaf its position among the file's column chunks
 * @param number reads the next value of a column that is not text
 */
record ParquetColumn(
    SchemaElement element, int leaf, Stored stored, ToDoubleFunction<ValuesReader> number) {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  /** Arrow's widest decimals have 32 bytes and 76 digits. */
  private static final int MOST_DECIMAL_BYTES = 128;

  private static final int LARGEST_SCALE = 400;
  private static final Set<ConvertedType> UNSIGNED =
      Set.of(
          ConvertedType.UINT_8,
          ConvertedType.UINT_16,
          ConvertedType.UINT_32,
          ConvertedType.UINT_64);

  /**
   * Null for a type that is neither a number, a date nor text, such as an interval or a geometry.
   */
  static @Nullable ParquetColumn of(SchemaElement element, int leaf) {
    LogicalType logical = element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    // UTF8 stands for no annotation, since it changes nothing for numbers.
    ConvertedType converted =
        Objects.requireNonNullElse(element.getConverted_type(), ConvertedType.UTF8);
    Type type = Objects.requireNonNull(element.getType());
    boolean bytes = type == Type.BYTE_ARRAY || type == Type.FIXED_LEN_BYTE_ARRAY;
    ToLongFunction<ValuesReader> whole =
        type == Type.INT32 ? ValuesReader::readInteger : ValuesReader::readLong;
    BiFunction<Stored, ToDoubleFunction<ValuesReader>, ParquetColumn> as =
        (stored, number) -> new ParquetColumn(element, leaf, stored, number);
    if (logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL) {
      int scale = logical.isSetDECIMAL() ? logical.getDECIMAL().getScale() : element.getScale();
      Objects.checkIndex(scale + LARGEST_SCALE, 2 * LARGEST_SCALE);
      return as.apply(
          Stored.NUMBER,
          bytes
              ? in -> decimal(in.readBytes(), scale)
              : in -> BigDecimal.valueOf(whole.applyAsLong(in), scale).doubleValue());
    } else if (logical.isSetDATE() || converted == ConvertedType.DATE) {
      return as.apply(Stored.DATE, in -> Dates.of(in.readInteger(), 0));
    } else if (logical.isSetTIMESTAMP() || converted.name().startsWith("TIMESTAMP")) {
      LongUnaryOperator micros =
          micros(logical.isSetTIMESTAMP() ? logical.getTIMESTAMP().getUnit() : null, converted);
      boolean instants = !logical.isSetTIMESTAMP() || logical.getTIMESTAMP().isIsAdjustedToUTC();
      return as.apply(
          instants ? Stored.INSTANT : Stored.DATE,
          unlessNaT(ValuesReader::readLong, ticks -> Dates.of(0, micros.applyAsLong(ticks))));
    } else if (logical.isSetTIME() || converted.name().startsWith("TIME_")) {
      LongUnaryOperator micros =
          micros(logical.isSetTIME() ? logical.getTIME().getUnit() : null, converted);
      return as.apply(Stored.TIME, unlessNaT(whole, ticks -> (double) micros.applyAsLong(ticks)));
    } else if (logical.isSetFLOAT16()) {
      return as.apply(
          Stored.NUMBER, in -> Floats.fromHalf(littleEndian(in.readBytes()).getShort()));
    } else if (bytes) {
      boolean opaque =
          logical.isSetBSON()
              || logical.isSetGEOMETRY()
              || logical.isSetGEOGRAPHY()
              || converted == ConvertedType.BSON
              || converted == ConvertedType.INTERVAL;
      return opaque ? null : as.apply(Stored.TEXT, in -> Double.NaN);
    }
    boolean unsigned =
        UNSIGNED.contains(converted)
            || (logical.isSetINTEGER() && !logical.getINTEGER().isIsSigned());
    return switch (type) {
      case BOOLEAN -> as.apply(Stored.NUMBER, in -> in.readBoolean() ? 1 : 0);
      case INT32 ->
          as.apply(
              Stored.NUMBER,
              unsigned
                  ? in -> (double) Integer.toUnsignedLong(in.readInteger())
                  : ValuesReader::readInteger);
      case INT64 ->
          as.apply(
              Stored.NUMBER,
              unsigned ? in -> Floats.fromUnsigned(in.readLong()) : in -> (double) in.readLong());
      case INT96 -> as.apply(Stored.INSTANT, in -> julian(littleEndian(in.readBytes())));
      case FLOAT -> as.apply(Stored.NUMBER, ValuesReader::readFloat);
      default -> as.apply(Stored.NUMBER, ValuesReader::readDouble);
    };
  }

  /** The least long is pandas' "not a time", which fastparquet writes in place of a null. */
  private static ToDoubleFunction<ValuesReader> unlessNaT(
      ToLongFunction<ValuesReader> whole, LongToDoubleFunction meaning) {
    return in -> {
      long ticks = whole.applyAsLong(in);
      return ticks == Long.MIN_VALUE ? Double.NaN : meaning.applyAsDouble(ticks);
    };
  }

  private static LongUnaryOperator micros(@Nullable TimeUnit unit, ConvertedType converted) {
    if (unit == null ? converted.name().endsWith("MILLIS") : unit.isSetMILLIS()) {
      // Clamped to a time that is still far outside the calendar, so that it cannot wrap round.
      return millis -> 1000 * Math.max(-(1L << 52), Math.min(1L << 52, millis));
    }
    return unit != null && unit.isSetNANOS()
        ? nanos -> Math.floorDiv(nanos, 1000)
        : micros -> micros;
  }

  private static double decimal(Binary unscaled, int scale) {
    Objects.checkIndex(unscaled.length(), MOST_DECIMAL_BYTES);
    BigInteger digits = new BigInteger(unscaled.getBytes());
    return (digits.bitLength() < Long.SIZE
            ? BigDecimal.valueOf(digits.longValue(), scale)
            : new BigDecimal(digits, scale))
        .doubleValue();
  }

  /** The timestamp of Spark, Hive and Impala: nanoseconds of the day, and then the Julian day. */
  private static double julian(ByteBuffer value) {
    long nanos = value.getLong();
    return Dates.of(value.getInt() - JULIAN_DAY_OF_1970, Math.floorDiv(nanos, 1000));
  }

  private static ByteBuffer littleEndian(Binary value) {
    return value.toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
  }

  String name() {
    return element.getName();
  }

  /** The same column, with each value changed. */
  ParquetColumn as(Stored type, DoubleUnaryOperator change) {
    return new ParquetColumn(
        element, leaf, type, in -> change.applyAsDouble(number.applyAsDouble(in)));
  }

  /** The same column, which warns once if a 64-bit integer does not fit a double. */
  ParquetColumn warningOfRounding(TableBuilder table) {
    if (stored != Stored.NUMBER || element.getType() != Type.INT64) {
      return this;
    }
    boolean[] warned = {false};
    return new ParquetColumn(
        element,
        leaf,
        stored,
        in -> {
          double value = number.applyAsDouble(in);
          if (Math.abs(value) >= Floats.FIRST_ROUNDED && !warned[0]) {
            warned[0] = true;
            table.warn(Floats.rounded(name()) + " If they are codes, save them as text.");
          }
          return value;
        });
  }

  boolean isOptional() {
    return element.getRepetition_type() == FieldRepetitionType.OPTIONAL;
  }

  /**
   * Whether the bytes may be anything. Old writers mark no strings, so they are text if they can
   * be.
   */
  boolean isBare() {
    return stored == Stored.TEXT && !element.isSetLogicalType() && !element.isSetConverted_type();
  }

  /** A value of a text column. Bytes that are not UTF-8 are refused. */
  String text(Binary value) throws CharacterCodingException {
    ByteBuffer bytes = value.toByteBuffer().slice();
    if (element.isSetLogicalType() && element.getLogicalType().isSetUUID()) {
      return new UUID(bytes.getLong(), bytes.getLong()).toString();
    }
    return StandardCharsets.UTF_8.newDecoder().decode(bytes).toString();
  }

  ColumnDescriptor descriptor() {
    Type type = element.getType();
    PrimitiveTypeName primitive =
        type == Type.BYTE_ARRAY ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(type.name());
    return new ColumnDescriptor(
        new String[] {name()},
        new PrimitiveType(
            PrimitiveType.Repetition.REQUIRED, primitive, element.getType_length(), name()),
        0,
        0);
  }
}

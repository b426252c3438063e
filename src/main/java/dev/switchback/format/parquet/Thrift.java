package dev.switchback.format.parquet;

import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Reads Parquet's metadata. The library's own methods would allocate any length that a file claims.
 */
final class Thrift {
  private Thrift() {}

  /** Fills the structure, in which no list or string may be longer than {@code most}. */
  static <T extends TBase<?, ?>> T read(T structure, InputStream in, long most) {
    try {
      structure.read(new TCompactProtocol(new TIOStreamTransport(in), most, most));
      return structure;
    } catch (TException | RuntimeException | StackOverflowError e) {
      throw ParquetFile.damaged("its metadata cannot be read");
    }
  }
}

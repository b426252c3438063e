package dev.switchback.format.common;

import dev.switchback.format.ReadLimits;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** A ZIP archive whose entries are checked against their checksums and the limit on bytes. */
public final class ZipArchive implements Closeable {
  private static final int MOST_ENTRIES = 1 << 16;

  private final ZipFile zip;
  private final ReadLimits limits;
  private long bytes;

  public ZipArchive(SpooledInput spool, ReadLimits limits) throws IOException {
    this.limits = limits;
    SeekableByteChannel channel = spool.channel();
    long records = countRecords(spool);
    if (records > MOST_ENTRIES) {
      throw Refusals.tooLarge(
          "The archive has more than %,d parts. Save the one table that is needed.", MOST_ENTRIES);
    }
    try {
      zip = ZipFile.builder().setSeekableByteChannel(channel).setIgnoreLocalFileHeader(true).get();
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
  }

  /** The library loads the whole directory, so count the signatures of its records first. */
  private static long countRecords(SpooledInput spool) throws IOException {
    InputStream in = spool.from(0);
    byte[] block = new byte[1 << 16];
    long records = 0;
    int window = 0;
    for (int count = in.read(block); count >= 0; count = in.read(block)) {
      for (int i = 0; i < count; i++) {
        window = window << Byte.SIZE | Byte.toUnsignedInt(block[i]);
        records += window == 0x504B0102 ? 1 : 0;
      }
    }
    return records;
  }

  public static boolean begins(byte[] head) {
    return new String(head, 0, Math.min(head.length, 4), StandardCharsets.ISO_8859_1)
        .equals("PK\3\4");
  }

  public static RuntimeException damaged() {
    return Refusals.invalid(
        "The file is a ZIP archive, as workbooks are, and it is damaged or cut short. Save it again, and send it with curl --data-binary.");
  }

  public List<String> names() {
    return Collections.list(zip.getEntries()).stream()
        .map(ZipArchiveEntry::getName)
        .distinct()
        .toList();
  }

  /** An entry's content. Reading its end checks its checksum. */
  public InputStream open(String name) throws IOException {
    ZipArchiveEntry entry = zip.getEntry(name);
    if (entry == null
        || !zip.canReadEntryData(entry)
        || (entry.getMethod() != ZipEntry.STORED && entry.getMethod() != ZipEntry.DEFLATED)) {
      throw new ZipException(name);
    }
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
      }

      @Override
      public int read(byte[] into, int from, int length) throws IOException {
        int count = super.read(into, from, length);
        if (count < 0 && getChecksum().getValue() != entry.getCrc()) {
          throw damaged();
        }
        bytes += Math.max(0, count);
        limits.checkBytes(bytes);
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}

package dev.switchback.format.common;

import dev.switchback.format.ReadLimits;
import dev.switchback.problem.Spelling;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.io.input.ProxyInputStream;

/** A ZIP archive whose entries are checked against their checksums and the limit on bytes. */
public final class ZipArchive implements Closeable {
  private static final int MOST_ENTRIES = 1 << 16;
  private static final Pattern LITTER =
      Pattern.compile("(?is).*[/\\\\]|__MACOSX/.*|(.*/)?(\\.[^/]*|Thumbs\\.db|desktop\\.ini)");
  private static final Pattern NOTE =
      Pattern.compile(
          "(?is)(.*/)?(read_?me|licen[cs]e|copying|citation)(\\.txt)?|.*\\.(md|pdf|html?|rtf|docx?|names)");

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
        "The file is a ZIP archive, as workbooks are, and it is damaged or cut short. Save it again. Send it with curl --data-binary.");
  }

  public List<String> names() {
    return Collections.list(zip.getEntries()).stream()
        .map(ZipArchiveEntry::getName)
        .distinct()
        .toList();
  }

  /** The names without folders, and without what macOS and Windows add by themselves. */
  public List<String> files() {
    return names().stream().filter(name -> !LITTER.matcher(name).matches()).toList();
  }

  /** The name of the one file that is no note. */
  public String onlyTable() {
    List<String> files = files();
    List<String> tables =
        files.size() == 1
            ? files
            : files.stream().filter(name -> !NOTE.matcher(name).matches()).toList();
    if (tables.size() != 1) {
      throw Refusals.invalid(
          "The ZIP archive must hold one table, and it holds %s. Unpack it, and send the file that is needed.",
          files.isEmpty() ? "no file" : Spelling.list(files));
    }
    return tables.get(0);
  }

  /**
   * A whole file in the archive. Its size is checked before it is unpacked, and any damage is a
   * refusal.
   */
  public InputStream openWhole(String name) {
    ZipArchiveEntry entry = zip.getEntry(name);
    limits.checkBytes(entry.getSize());
    if (!isReadable(entry)) {
      throw Refusals.invalid(
          "%s has a password, or is not compressed with Deflate. Unpack the archive, and send the file.",
          Spelling.quote(name));
    }
    try {
      return new ProxyInputStream(open(name)) {
        @Override
        protected void handleIOException(IOException e) {
          throw damaged();
        }
      };
    } catch (IOException | RuntimeException e) {
      throw damaged();
    }
  }

  private boolean isReadable(ZipArchiveEntry entry) {
    return zip.canReadEntryData(entry)
        && Set.of(ZipEntry.STORED, ZipEntry.DEFLATED).contains(entry.getMethod());
  }

  /** An entry's content. Reading its end checks its checksum. */
  public InputStream open(String name) throws IOException {
    ZipArchiveEntry entry = zip.getEntry(name);
    if (entry == null || !isReadable(entry)) {
      throw new ZipException(name);
    }
    return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
      private long left = entry.getSize();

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
        left -= Math.max(0, count);
        if (left < 0) {
          throw damaged();
        }
        return count;
      }
    };
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}

package dev.switchback.web;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.jspecify.annotations.Nullable;

/** A request's content. A body that is too long, cut short or corrupt throws a refusal. */
public final class Body extends InputStream {
  private final InputStream content;
  private final @Nullable FileItemIterator laterParts;
  private final @Nullable String fileName;
  private final SizeLimit limit;
  private long count;

  Body(
      InputStream content,
      @Nullable FileItemIterator laterParts,
      @Nullable String fileName,
      SizeLimit limit) {
    this.content = content;
    this.laterParts = laterParts;
    this.fileName = fileName;
    this.limit = limit;
  }

  /** The name that a multipart upload gave its file. */
  public @Nullable String fileName() {
    return fileName;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int from, int length) {
    try {
      int read = content.read(into, from, length);
      if (read < 0 && laterParts != null && laterParts.hasNext()) {
        throw strayPart(laterParts.next().getFieldName());
      }
      count += Math.max(read, 0);
      limit.check(count);
      return read;
    } catch (IOException e) {
      throw broken(e);
    }
  }

  /** Frees the inflater of a gzipped body. */
  @Override
  public void close() throws IOException {
    content.close();
  }

  static ApiException strayPart(@Nullable String name) {
    return ApiException.unreadable(
        "The form has the part '%s', and it must hold one file alone. Give settings as query parameters."
            .formatted(name));
  }

  static ApiException broken(IOException cause) {
    return ApiException.unreadable(
        "The body is cut short or corrupt (%s). Send it again."
            .formatted(Objects.requireNonNullElse(cause.getMessage(), "it ends too soon")));
  }
}

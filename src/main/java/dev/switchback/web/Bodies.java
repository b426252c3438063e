package dev.switchback.web;

import dev.switchback.Internal;
import dev.switchback.problem.Memory;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.apache.tomcat.util.http.fileupload.FileItemStream;
import org.apache.tomcat.util.http.fileupload.FileUpload;
import org.apache.tomcat.util.http.fileupload.InvalidFileNameException;
import org.apache.tomcat.util.http.fileupload.servlet.ServletRequestContext;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.util.StringUtils;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/** Reads bodies whatever their label: raw or multipart, gzipped or not, within a limit. */
@Component
public final class Bodies {
  /** So much goes unreserved, so that large bodies never crowd out small ones. */
  private static final int FREE_BYTES = 1 << 17;

  /** A name of 255 characters may come twice, each time escaped to 9 bytes a character. */
  private static final int PART_HEADER_BYTES = 1 << 13;

  private static final int REPLY_COPIES = 3;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final Set<String> ENCODINGS = Set.of("gzip", "x-gzip", "identity", "");

  private final long maxBodyBytes;
  private final long memoryBytes;
  private final MemoryBudget memory;

  Bodies(WebSettings settings) {
    maxBodyBytes = settings.maxBodyBytes();
    memoryBytes = settings.bodyMemoryBytes();
    memory = new MemoryBudget(Long.MAX_VALUE, memoryBytes);
  }

  /**
   * The whole body, of at most {@code switchback.max-body}. Heap for it and its parsed form is
   * reserved until the route returns.
   */
  public byte[] read(HttpServletRequest request) {
    try (Body body = open(request, maxBodyBytes, "switchback.max-body")) {
      return read(body, 0);
    } catch (IOException e) {
      throw Body.broken(e);
    }
  }

  /** The same for a part of a form, whose earlier parts have used so much of the limit. */
  @Internal
  public byte[] read(InputStream body, long earlierBytes) throws IOException {
    SizeLimit limit = new SizeLimit(maxBodyBytes, "switchback.max-body");
    List<byte[]> chunks = new ArrayList<>();
    long length = earlierBytes;
    long need = 0;
    byte[] chunk;
    do {
      chunk = body.readNBytes(BUFFER_BYTES);
      chunks.add(chunk);
      length += chunk.length;
      limit.check(length);
      long more = heapToParse(chunk);
      need += more;
      if (need > FREE_BYTES) {
        memory.checkEverFits(new Memory(need - FREE_BYTES, 0));
        holdForRequest(memory.reserve(Math.min(more, need - FREE_BYTES)));
      }
    } while (chunk.length == BUFFER_BYTES);
    ByteBuffer whole = ByteBuffer.allocate(chunks.stream().mapToInt(each -> each.length).sum());
    chunks.forEach(whole::put);
    return whole.array();
  }

  /** Takes one part of a form. */
  @Internal
  public interface PartReader {
    void read(String name, Body part) throws IOException;
  }

  @Internal
  public static boolean isForm(HttpServletRequest request) {
    return StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/");
  }

  /** Streams a form's parts in order, each within the limit of the named setting. */
  @Internal
  public void forEachPart(
      HttpServletRequest request, long maxBytes, String setting, PartReader reader) {
    checkEncoding(request.getHeader(HttpHeaders.CONTENT_ENCODING));
    SizeLimit limit = new SizeLimit(maxBytes, setting);
    try {
      for (FileItemIterator parts = parts(request); parts.hasNext(); ) {
        FileItemStream part = parts.next();
        try (Body body = new Body(inflated(part.openStream()), null, part.getName(), limit)) {
          reader.read(part.getFieldName(), body);
        }
      }
    } catch (IOException e) {
      throw Body.broken(e);
    } catch (InvalidFileNameException e) {
      throw badFileName();
    }
  }

  private static ApiException badFileName() {
    return ApiException.unreadable("The file's name holds a NUL character. Rename the file.");
  }

  private static FileItemIterator parts(HttpServletRequest request) throws IOException {
    FileUpload upload = new FileUpload();
    upload.setHeaderEncoding("UTF-8");
    upload.setPartHeaderSizeMax(PART_HEADER_BYTES);
    return upload.getItemIterator(new ServletRequestContext(request));
  }

  /** Reserves heap until the route returns, for a reply of this size and its copies. */
  public void reserveForReply(long bytes) {
    if (bytes > FREE_BYTES) {
      holdForRequest(memory.reserve(Math.min(REPLY_COPIES * bytes, memoryBytes)));
    }
  }

  /** The text twice over, and what each number, list, object, field and string becomes. */
  private static long heapToParse(byte[] json) {
    long bytes = 2L * json.length;
    for (byte symbol : json) {
      bytes +=
          switch (symbol) {
            case ',' -> Double.BYTES;
            case '[', '"' -> 56;
            case '{', ':' -> 160;
            default -> 0;
          };
    }
    return bytes;
  }

  private static void holdForRequest(MemoryBudget.Lease lease) {
    RequestContextHolder.currentRequestAttributes()
        .registerDestructionCallback(
            UUID.randomUUID().toString(), lease::close, RequestAttributes.SCOPE_REQUEST);
  }

  /** The body as a stream, which refuses to go past the limit of the named setting. */
  public Body open(HttpServletRequest request, long maxBytes, String setting) {
    SizeLimit limit = new SizeLimit(maxBytes, setting);
    checkEncoding(request.getHeader(HttpHeaders.CONTENT_ENCODING));
    try {
      if (isForm(request)) {
        return onlyPart(request, limit);
      }
      limit.check(request.getContentLengthLong());
      // A gzipped file may be gzipped again for the journey.
      return new Body(inflated(inflated(request.getInputStream())), null, null, limit);
    } catch (IOException e) {
      throw Body.broken(e);
    } catch (InvalidFileNameException e) {
      throw badFileName();
    }
  }

  private static Body onlyPart(HttpServletRequest request, SizeLimit limit) throws IOException {
    FileItemIterator parts = parts(request);
    if (!parts.hasNext()) {
      throw ApiException.unreadable(
          "The form is empty. Send one file, as curl -F file=@name does.");
    }
    FileItemStream part = parts.next();
    if (part.isFormField() && !"file".equals(part.getFieldName())) {
      throw Body.strayPart(part.getFieldName());
    }
    return new Body(inflated(part.openStream()), parts, part.getName(), limit);
  }

  private static void checkEncoding(@Nullable String encoding) {
    if (encoding != null && !ENCODINGS.contains(encoding.toLowerCase(Locale.ROOT))) {
      throw new ApiException(
          HttpStatus.UNSUPPORTED_MEDIA_TYPE,
          "Content-Encoding is '%s'. Send the body plain or gzipped.".formatted(encoding));
    }
  }

  private static InputStream inflated(InputStream raw) throws IOException {
    PushbackInputStream in = new Lookahead(raw);
    byte[] start = in.readNBytes(2);
    in.unread(start);
    boolean gzipped = start.length == 2 && start[0] == 0x1f && start[1] == (byte) 0x8b;
    return gzipped ? new GZIPInputStream(in, BUFFER_BYTES) : in;
  }

  private static final class Lookahead extends PushbackInputStream {
    Lookahead(InputStream in) {
      super(in, 2);
    }

    /** Java 17 silently drops the later members of a gzip file if their bytes have yet to come. */
    @Override
    public int available() {
      return 1;
    }

    /** The container owns the request's stream, and closing a part would read all of it. */
    @Override
    public synchronized void close() throws IOException {
      if (in instanceof GZIPInputStream) {
        in.close();
      }
    }
  }
}

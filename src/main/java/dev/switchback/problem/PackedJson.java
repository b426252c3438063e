package dev.switchback.problem;

import dev.switchback.Internal;
import dev.switchback.solve.Result;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.std.StdSerializer;

/**
 * A result as JSON in which a long list of numbers is {"float64": their little-endian bytes in
 * Base64}. Writing and reading them as decimals takes longer than a small solve.
 */
@Internal
public final class PackedJson {
  public static final String TYPE = "application/vnd.switchback.packed+json";

  private static final int SHORTEST = 8;

  /**
   * Nothing else in a result begins so: quotes in texts are escaped, and no label maps to a text.
   */
  private static final String OPENING = "{\"float64\":\"";

  private static final String CLOSING = "\"}";

  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .addModule(ResultJson.module())
          .addModule(
              new SimpleModule("packed")
                  .addSerializer(double[].class, new Numbers())
                  .addSerializer(new Lists()))
          .build();

  private PackedJson() {}

  /** Whether an Accept header asks for this first. */
  public static boolean isWanted(@Nullable String accept) {
    return accept != null && accept.startsWith(TYPE);
  }

  public static byte[] write(Result result) {
    return MAPPER.writeValueAsBytes(result);
  }

  /** Gives the same as plain JSON, piece by piece. Plain JSON stays as it is. */
  public static void unpack(String packed, Consumer<String> plain) {
    int done = 0;
    for (int at = packed.indexOf(OPENING); at >= 0; at = packed.indexOf(OPENING, done)) {
      plain.accept(packed.substring(done, at));
      int end = packed.indexOf(CLOSING, at + OPENING.length());
      byte[] bytes = Base64.getDecoder().decode(packed.substring(at + OPENING.length(), end));
      double[] numbers = new double[bytes.length / Double.BYTES];
      ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(numbers);
      plain.accept(ResultJson.write(numbers));
      done = end + CLOSING.length();
    }
    plain.accept(packed.substring(done));
  }

  private static final class Lists extends StdSerializer<List<?>> {
    Lists() {
      super(List.class);
    }

    @Override
    public void serialize(List<?> list, JsonGenerator out, SerializationContext context) {
      double[] numbers = new double[list.size()];
      int count = 0;
      while (count < numbers.length && list.get(count) instanceof Double number) {
        numbers[count++] = number;
      }
      if (count == numbers.length) {
        context.writeValue(out, numbers);
        return;
      }
      out.writeStartArray();
      list.forEach(each -> context.writeValue(out, each));
      out.writeEndArray();
    }
  }

  private static final class Numbers extends ValueSerializer<double[]> {
    @Override
    public void serialize(double[] numbers, JsonGenerator out, SerializationContext context) {
      if (numbers.length < SHORTEST) {
        out.writeArray(numbers, 0, numbers.length);
        return;
      }
      ByteBuffer bytes =
          ByteBuffer.allocate(Double.BYTES * numbers.length).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asDoubleBuffer().put(numbers);
      out.writeStartObject();
      out.writeName("float64");
      byte[] text = Base64.getEncoder().encode(bytes.array());
      out.writeRawUTF8String(text, 0, text.length);
      out.writeEndObject();
    }
  }
}

package dev.switchback.saved;

import dev.switchback.problem.ResultJson;
import dev.switchback.solve.Result;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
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
final class PackedJson {
  static final String TYPE = "application/vnd.switchback.packed+json";

  private static final int SHORTEST = 8;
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

  static byte[] write(Result result) {
    return MAPPER.writeValueAsBytes(result);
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
      out.writeBinaryProperty("float64", bytes.array());
      out.writeEndObject();
    }
  }
}

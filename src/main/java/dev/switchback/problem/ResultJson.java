package dev.switchback.problem;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.ResolvedReference;
import dev.switchback.solve.Result;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** A result as JSON. A null is written, except among the constants that a method does not use. */
public final class ResultJson {
  private static final JsonMapper MAPPER =
      JsonMapper.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .addModule(module())
          .build();

  @JsonInclude(JsonInclude.Include.NON_NULL)
  private interface WithoutNulls {}

  private ResultJson() {}

  /** Makes another mapper write results in the same way. */
  public static JacksonModule module() {
    return new SimpleModule("results")
        .setMixInAnnotation(ResolvedMethod.class, WithoutNulls.class)
        .setMixInAnnotation(ResolvedReference.class, WithoutNulls.class);
  }

  public static byte[] write(Result result) {
    return MAPPER.writeValueAsBytes(result);
  }

  static String write(double[] numbers) {
    return MAPPER.writeValueAsString(numbers);
  }

  public static Result read(byte[] json) {
    return MAPPER.readValue(json, Result.class);
  }
}

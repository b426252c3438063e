package dev.switchback.job.state;

import dev.switchback.problem.PackedJson;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

/**
 * A result as the store holds it, in {@link PackedJson}. It is sent without parsing.
 *
 * @param sentPacked false if its client gets plain JSON
 */
public record StoredResult(String text, boolean sentPacked) {
  public String plain() {
    StringBuilder plain = new StringBuilder();
    PackedJson.unpack(text, plain::append);
    return plain.toString();
  }

  static final class Writer extends ValueSerializer<StoredResult> {
    @Override
    public void serialize(StoredResult result, JsonGenerator out, SerializationContext context) {
      if (result.sentPacked) {
        out.writeRawValue(result.text);
      } else {
        out.writeRawValue("");
        PackedJson.unpack(result.text, out::writeRaw);
      }
    }
  }
}

package dev.switchback.job.state;

import dev.switchback.problem.PackedJson;
import java.nio.charset.StandardCharsets;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.io.SerializedString;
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

  /** A text that is copied whole. Jackson would encode it letter by letter. */
  private static final class Encoded extends SerializedString {
    private static final long serialVersionUID = 1;

    Encoded(String text) {
      super(text);
      _unquotedUTF8Ref = text.getBytes(StandardCharsets.UTF_8);
    }
  }

  static final class Writer extends ValueSerializer<StoredResult> {
    @Override
    public void serialize(StoredResult result, JsonGenerator out, SerializationContext context) {
      if (result.sentPacked) {
        out.writeRawValue(new Encoded(result.text));
      } else {
        out.writeRawValue("");
        PackedJson.unpack(result.text, piece -> out.writeRaw(new Encoded(piece)));
      }
    }
  }
}

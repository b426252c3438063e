package dev.switchback.problem.json;

import dev.switchback.problem.ProblemException;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.fault.Words;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Streams JSON into a {@link Json}, and gives up before that outgrows the memory allowed. */
public final class JsonReader {
  /** NaN and Infinity are let through, so that their faults come with all the others. */
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(StreamReadConstraints.builder().maxStringLength(1_000_000).build())
          .build();

  /** The parser's hints to programmers, which would only puzzle a user. */
  private static final Pattern HINTS =
      Pattern.compile(
          "(?s)(: enable `|: was expecting \\(| \\(JSON String| \\(not recognized| \\(for | \\(consider|, from `).*");

  private static final double[] NO_NUMBERS = {};
  private static final Json[] NO_OTHERS = {};
  private static final int VALUE_BYTES = 48;
  private static final int MEMBER_BYTES = 200;

  private final JsonParser parser;
  private final Faults faults;
  private final int nesting;
  private final long allowedBytes;
  private long heapBytes;

  /** A document, and about how much of the heap it takes. */
  public record Parsed(Json root, long heapBytes) {}

  private JsonReader(JsonParser parser, SizeLimits limits, Faults faults) {
    this.parser = parser;
    this.faults = faults;
    nesting = limits.nesting();
    allowedBytes = Math.min(limits.memoryBytes(), Runtime.getRuntime().maxMemory() / 2);
  }

  /** Repeated names go to {@code faults}. Anything else that is wrong is thrown. */
  public static Parsed parse(byte[] json, SizeLimits limits, Faults faults) {
    try (JsonParser parser =
        FACTORY.createParser(ObjectReadContext.empty(), Encoding.toUtf8(json))) {
      return new JsonReader(parser, limits, faults).document();
    } catch (JacksonException e) {
      throw new ProblemException(
          ProblemException.Kind.UNREADABLE, "", "The body is not text. Send JSON in UTF-8.");
    }
  }

  private Parsed document() {
    try {
      JsonToken first = parser.nextToken();
      if (first == null) {
        throw unreadable("The body is empty. Send a JSON object.");
      }
      Json root = value(first, 1);
      if (parser.nextToken() != null) {
        throw unreadable(
            "More follows the end of the JSON"
                + place(parser.currentTokenLocation())
                + ". Send one object, and check its brackets.");
      }
      return new Parsed(root, heapBytes);
    } catch (StreamConstraintsException e) {
      throw tooLarge(cause(e) + "). Shorten it.");
    } catch (JacksonException e) {
      throw unreadable("This is not JSON" + place(e.getLocation()) + ". " + advice(e));
    }
  }

  private static String advice(JacksonException e) {
    String cause = cause(e);
    if (cause.contains("end-of-input")) {
      return "It ends too early. Close every bracket and quote, and send the whole file.";
    }
    return cause.contains("UTF-8")
        ? "It holds a character that is not UTF-8, or a curly quote. Use straight quotes, and save the file as UTF-8."
        : cause
            + ". JSON takes double quotes and decimal points, and no comments or trailing commas.";
  }

  private static String cause(JacksonException e) {
    return HINTS.matcher(e.getOriginalMessage()).replaceFirst("");
  }

  private static String place(@Nullable TokenStreamLocation location) {
    return location == null
        ? ""
        : " at line " + location.getLineNr() + ", column " + location.getColumnNr();
  }

  private Json value(JsonToken token, int depth) {
    charge(VALUE_BYTES);
    if (token.isStructStart() && depth > nesting) {
      throw tooLarge("Lists and objects nest more than " + nesting + " deep. Flatten them.");
    }
    return switch (token) {
      case START_OBJECT -> members(depth);
      case START_ARRAY -> items(depth);
      case VALUE_STRING -> text();
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> number(token);
      case VALUE_TRUE -> Json.Literal.TRUE;
      case VALUE_FALSE -> Json.Literal.FALSE;
      default -> Json.Literal.NULL;
    };
  }

  private Json number(JsonToken token) {
    return token == JsonToken.VALUE_NUMBER_INT
            && parser.getNumberType() != JsonParser.NumberType.BIG_INTEGER
        ? new Json.Whole(parser.getLongValue())
        : new Json.Real(parser.getDoubleValue());
  }

  private Json text() {
    String text = parser.getString();
    charge(VALUE_BYTES + 2L * text.length());
    return new Json.Text(text);
  }

  private Json members(int depth) {
    Map<String, Json> members = new LinkedHashMap<>();
    charge(MEMBER_BYTES);
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      charge(MEMBER_BYTES + 2L * name.length());
      if (members.containsKey(name)) {
        faults.add(pointer(), Spelling.quote(name) + " is given twice here. Keep one of them.");
      }
      members.putIfAbsent(name, value(parser.nextToken(), depth + 1));
    }
    return new Json.Members(members);
  }

  private Json items(int depth) {
    double[] numbers = NO_NUMBERS;
    Json[] others = NO_OTHERS;
    int size = 0;
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (token.isNumeric()) {
        numbers = size < numbers.length ? numbers : resized(numbers, grown(size));
        numbers[size++] = parser.getDoubleValue();
      } else {
        others = size < others.length ? others : resized(others, grown(size));
        others[size++] = value(token, depth + 1);
      }
    }
    return new Json.Items(
        numbers.length == 0 ? numbers : resized(numbers, size),
        others.length == 0 ? others : resized(others, size));
  }

  private static int grown(int size) {
    return size + Math.max(16, size / 2);
  }

  private double[] resized(double[] array, int length) {
    charge((long) Double.BYTES * length);
    heapBytes -= (long) Double.BYTES * array.length;
    return Arrays.copyOf(array, length);
  }

  private Json[] resized(Json[] array, int length) {
    charge((long) Long.BYTES * length);
    heapBytes -= (long) Long.BYTES * array.length;
    return Arrays.copyOf(array, length);
  }

  private void charge(long bytes) {
    heapBytes += bytes;
    if (heapBytes > allowedBytes) {
      throw tooLarge(
          "Reading this JSON takes more than the "
              + Words.megabytes(allowedBytes)
              + " of memory allowed. Upload large data to /datasets, and refer to it.");
    }
  }

  private String pointer() {
    return parser.streamReadContext().pathAsPointer().toString();
  }

  private ProblemException unreadable(String detail) {
    return new ProblemException(ProblemException.Kind.UNREADABLE, pointer(), detail);
  }

  private ProblemException tooLarge(String detail) {
    return new ProblemException(ProblemException.Kind.TOO_LARGE, pointer(), detail);
  }
}

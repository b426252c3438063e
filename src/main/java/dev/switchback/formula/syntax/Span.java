package dev.switchback.formula.syntax;

/**
 * The characters from {@code start} up to {@code end} of a model's text.
 *
 * @param line that it starts in, counted from 1
 */
public record Span(String source, int start, int end, int line) {
  private static final int LONGEST_QUOTE = 80;

  /** From this span's start to the other's end. */
  public Span to(Span other) {
    return new Span(source, start, other.end, line);
  }

  /** With the closing brackets that its opening ones lack. */
  public Span balanced() {
    long open =
        source.substring(start, end).chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum();
    int last = end;
    while (open-- > 0 && source.indexOf(')', last) >= 0) {
      last = source.indexOf(')', last) + 1;
    }
    return new Span(source, start, last, line);
  }

  public boolean contains(Span other) {
    return start <= other.start && other.end <= end;
  }

  /** Counted from 1, in code points. */
  public int column() {
    return 1 + source.codePointCount(source.lastIndexOf('\n', start - 1) + 1, start);
  }

  /** The text on one line, cut short if it is long. */
  public String text() {
    String text = source.substring(start, end).replaceAll("\\s+", " ");
    return text.codePointCount(0, text.length()) <= LONGEST_QUOTE
        ? text
        : text.substring(0, text.offsetByCodePoints(0, LONGEST_QUOTE)) + "…";
  }

  /** The text in backticks, for a message. */
  @Override
  public String toString() {
    return "`" + text() + "`";
  }
}

package dev.switchback.formula.syntax;

/**
 * One word of a model.
 *
 * @param text a string's content, or a symbol in its ASCII spelling
 */
record Token(Kind kind, String text, Span span) {

  enum Kind {
    NAME,
    NUMBER,
    STRING,
    SYMBOL,
    LINE_END,
    END
  }

  boolean is(String word) {
    return (kind == Kind.SYMBOL || kind == Kind.NAME) && text.equals(word);
  }

  boolean endsStatement() {
    return kind == Kind.LINE_END || kind == Kind.END;
  }

  /** What a message calls it. */
  String description() {
    return endsStatement() ? "the end of the line" : span.toString();
  }
}

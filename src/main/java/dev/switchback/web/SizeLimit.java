package dev.switchback.web;

/** The most bytes that a body may hold, and the setting that says so. */
record SizeLimit(long bytes, String setting) {
  void check(long count) {
    if (count > bytes) {
      throw ApiException.tooLarge(
          "The body is over the limit of %s bytes, counted after decompression. Send less, or raise %s."
              .formatted(bytes, setting));
    }
  }
}

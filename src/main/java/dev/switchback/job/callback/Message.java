package dev.switchback.job.callback;

/** A callback as it is stored. Every attempt sends the same body. */
record Message(int format, String tenant, String url, String body) {
  static final int FORMAT = 1;
}

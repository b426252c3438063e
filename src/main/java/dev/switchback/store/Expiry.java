package dev.switchback.store;

import java.time.Instant;

/** An event that asks each feature to delete what has lain unused since before the given time. */
public record Expiry(Instant before) {}

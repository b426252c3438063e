package dev.switchback.problem;

/** A variable or a column, as the user wrote it. */
public sealed interface Key {
  /** By its name. */
  record Name(String name) implements Key {}

  /** By its position, from 0. */
  record Index(int index) implements Key {}
}

package dev.switchback.linalg.blas;

import org.bytedeco.javacpp.DoublePointer;

/** A pointer that is moved without allocating. */
final class Cursor extends DoublePointer {
  Cursor at(long where) {
    address = where;
    return this;
  }
}

/** The examples, over HTTP and in Swagger UI. */
@NullMarked
package dev.switchback.example;

import org.jspecify.annotations.NullMarked;

/** The examples, over HTTP and in Swagger UI, and the list of the formula language's functions. */
@NullMarked
package dev.switchback.example;

import org.jspecify.annotations.NullMarked;

/** The only code that uses Spark. It runs in Spark's processes, and never beside Spring. */
package dev.switchback.spark.driver;

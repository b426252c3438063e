/** The connection to SQLite or PostgreSQL. Each feature holds its own SQL, which runs on both. */
package dev.switchback.store;

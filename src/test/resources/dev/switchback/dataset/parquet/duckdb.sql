-- Wrote duckdb-*.parquet, with DuckDB 1.5. ParquetTest states the same formulas.
CREATE TABLE t AS SELECT
  i % 3 = 0 AS flag, [i, i] AS list, (i % 100 - 50)::TINYINT AS small,
  CASE WHEN i % 7 <> 3 THEN 1000 * i - 7 END::INTEGER AS whole, i * 10000000000 AS big,
  (4000000000 + i)::UINTEGER AS unsigned32, (i * 4096)::UBIGINT + 9223372036854775808::UBIGINT AS unsigned64,
  {'a': i, 'b': {'c': 'x'}} AS struct, (i / 4)::FLOAT AS single,
  CASE WHEN i % 11 <> 5 THEN i / 10 END AS ratio, i / 8 AS eighth,
  ((i - 150) / 10)::DECIMAL(4, 1) AS decimal4, ((i - 150) / 10)::DECIMAL(18, 3) AS decimal18,
  ((i - 150) / 10)::DECIMAL(38, 20) AS decimal38, DATE '1969-12-01' + i::INTEGER AS day,
  (TIMESTAMP '1969-12-31' + to_hours(3 * i))::TIMESTAMP_MS AS millis,
  TIMESTAMP '1969-12-31' + to_hours(3 * i) AS micros,
  (TIMESTAMP '1969-12-31' + to_hours(3 * i))::TIMESTAMP_NS AS nanos,
  TIME '09:00:00' + to_minutes(i % 60) AS clock, CASE WHEN i % 13 <> 0 THEN 'wörd' || i % 5 END AS word,
  'name-' || i AS name, strftime(DATE '1969-12-01' + i::INTEGER, '%Y-%m-%d') AS spelt,
  ('00000000-0000-0000-0000-00000000000' || i % 10)::UUID AS uuid, '\xFF\xFE'::BLOB AS blob,
  to_days(i::INTEGER) AS span
FROM range(300) r(i);
COPY t TO 'duckdb-snappy.parquet' (COMPRESSION snappy);
COPY t TO 'duckdb-zstd-v2.parquet' (COMPRESSION zstd, PARQUET_VERSION v2);
COPY t TO 'duckdb-plain-v2.parquet' (COMPRESSION uncompressed, PARQUET_VERSION v2);
COPY t TO 'duckdb-gzip.parquet' (COMPRESSION gzip);
COPY t TO 'duckdb-brotli.parquet' (COMPRESSION brotli);
COPY t TO 'duckdb-lz4.parquet' (COMPRESSION lz4_raw);

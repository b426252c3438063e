package dev.switchback.remote.table;

import dev.switchback.table.DataTable;
import java.io.Serializable;
import java.util.List;

/**
 * A column of a registered table.
 *
 * @param levels a text column's distinct values; none if it has too many
 * @param missing how many of its cells have no value, or an infinite one
 */
public record TableColumn(String name, DataTable.Kind kind, List<String> levels, long missing)
    implements Serializable {}

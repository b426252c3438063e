package dev.switchback.dataset.registered;

import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.Location;
import dev.switchback.remote.table.RemoteFailure;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Refuses a folder in which a log says which files count. The others are overwritten or unfinished.
 */
record TableLogs(Cluster cluster, Folder folder) {
  private static final Map<String, String> LOGS =
      Map.of(
          "_delta_log", "a Delta Lake table",
          "_spark_metadata", "the output of a Spark stream (_spark_metadata)",
          ".hoodie", "a Hudi table");

  void refuse(Listing listing) {
    if (listing.files().get(0).path().equals(folder.location().literal())) {
      return;
    }
    listing.hidden().stream()
        .map(LOGS::get)
        .filter(Objects::nonNull)
        .findFirst()
        .ifPresent(this::refuse);
    refuseIceberg(listing);
    List<String> segments = folder.location().segments();
    for (int depth = segments.size() - 1; depth >= 0; depth--) {
      List<String> above = segments.subList(0, depth);
      LOGS.forEach(
          (log, kind) -> {
            if (!list(above, log).files().isEmpty()) {
              refuse(kind);
            }
          });
      if (segments.get(depth).equals("data")) {
        refuseIceberg(list(above, "metadata"));
      }
    }
  }

  private void refuseIceberg(Listing listing) {
    if (listing.files().stream().anyMatch(file -> file.path().endsWith(".metadata.json"))) {
      refuse("an Iceberg table");
    }
  }

  /** Nothing outside the roots is looked at. */
  private Listing list(List<String> parent, String name) {
    Location own = folder.location();
    Location place =
        new Location(
            own.scheme(),
            own.authority(),
            Stream.concat(parent.stream(), Stream.of(name)).toList());
    return folder.roots().stream().anyMatch(place::within)
        ? cluster.list(new Folder(place, folder.roots()))
        : Listing.EMPTY;
  }

  private void refuse(String kind) {
    throw RemoteFailure.invalid(
        "The files at %s belong to %s, whose log says which of them count. That log is not read here. Write the current rows to a new folder as plain Parquet, and register that."
            .formatted(folder.location(), kind));
  }
}

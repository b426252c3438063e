package dev.switchback.remote.table;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * A location that lies within the roots that its user may read.
 *
 * @param location a folder, or one file
 */
public record Folder(Location location, List<Location> roots) implements Serializable {
  /** Refuses before it looks at any file, so that nobody learns what exists outside the roots. */
  public Folder {
    roots = List.copyOf(roots);
    if (roots.stream().noneMatch(location::within)) {
      throw RemoteFailure.invalid(
          "The location lies outside the places that you may read, which are %s (switchback.spark.roots)."
              .formatted(roots));
    }
  }

  /** Whether Spark's readers pass over this name in a folder, as they do with _SUCCESS. */
  public static boolean hidden(String name) {
    return name.startsWith(".") || (name.startsWith("_") && !name.contains("="));
  }

  /**
   * The files of a local location.
   *
   * @throws RemoteFailure if one cannot be read, or a link leads out of the roots
   */
  public Listing listLocal() {
    try {
      Walk walk = new Walk(Path.of(location.path()), new ArrayList<>(), new ArrayList<>());
      for (Location root : roots) {
        if (root.local() && Files.exists(Path.of(root.path()))) {
          walk.allowed.add(Path.of(root.path()).toRealPath());
        }
      }
      walk.run();
      return new Listing(walk.found, walk.hidden);
    } catch (NoSuchFileException | InvalidPathException e) {
      return Listing.EMPTY;
    } catch (IOException e) {
      throw RemoteFailure.invalid(
          "The files at %s cannot be listed. Check their permissions, and that no links form a loop."
              .formatted(location));
    }
  }

  private static final class Walk extends SimpleFileVisitor<Path> {
    private final Path start;
    private final List<Path> allowed;
    private final List<Listing.Entry> found;
    private final List<String> hidden = new ArrayList<>();

    Walk(Path start, List<Path> allowed, List<Listing.Entry> found) {
      this.start = start;
      this.allowed = allowed;
      this.found = found;
    }

    void run() throws IOException {
      Path existing = start;
      while (!Files.exists(existing)) {
        existing = Objects.requireNonNull(existing.getParent());
      }
      // What is missing behind a link is refused like what is there.
      if (!allowed.isEmpty()) {
        confine(existing);
        Files.walkFileTree(start, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, this);
      }
    }

    @Override
    public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
        throws IOException {
      if (skipped(folder)) {
        hidden.add(String.valueOf(folder.getFileName()));
        return FileVisitResult.SKIP_SUBTREE;
      }
      confine(folder);
      return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
      if (!skipped(file)) {
        if (attributes.isSymbolicLink()) {
          throw outside(file);
        }
        confine(file);
        if (!attributes.isRegularFile()) {
          throw RemoteFailure.invalid(
              file + " is not an ordinary file. Move it out of the folder.");
        }
        // The time of the last change of status moves even if a copy keeps the file's own time.
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        String version =
            attributes.lastModifiedTime()
                + (unix ? " " + Files.getAttribute(file, "unix:ctime") : "");
        found.add(new Listing.Entry("file://" + file, attributes.size(), version));
      }
      return FileVisitResult.CONTINUE;
    }

    private boolean skipped(Path path) {
      return !path.equals(start) && hidden(String.valueOf(path.getFileName()));
    }

    private void confine(Path path) throws IOException {
      if (allowed.stream().noneMatch(path.toRealPath()::startsWith)) {
        throw outside(path);
      }
    }

    private RemoteFailure outside(Path path) {
      return RemoteFailure.invalid(
          "A link leads from %s out of the places that you may read (switchback.spark.roots)."
              .formatted(path.startsWith(start) ? path : start));
    }
  }
}

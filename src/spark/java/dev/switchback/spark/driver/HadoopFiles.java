package dev.switchback.spark.driver;

import dev.switchback.remote.table.Folder;
import dev.switchback.remote.table.Listing;
import dev.switchback.remote.table.RemoteFailure;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/** Lists and opens files in any file system that Spark is set up for. */
record HadoopFiles(Configuration configuration) {
  Listing list(Folder folder) {
    if (folder.location().local()) {
      return folder.listLocal();
    }
    List<Listing.Entry> found = new ArrayList<>();
    List<String> hidden = new ArrayList<>();
    Path path = new Path(folder.location().literal());
    try {
      FileSystem system = path.getFileSystem(configuration);
      add(system, system.getFileLinkStatus(path), found, hidden);
    } catch (FileNotFoundException e) {
      return Listing.EMPTY;
    } catch (IOException e) {
      throw RemoteFailure.invalid(
          "Spark cannot list " + folder.location() + ". It says: " + e.getMessage());
    }
    return new Listing(found, hidden);
  }

  private static void add(
      FileSystem system, FileStatus status, List<Listing.Entry> found, List<String> hidden)
      throws IOException {
    if (status.isSymlink()) {
      throw RemoteFailure.invalid(
          status.getPath() + " is a link, and links are followed only among local files.");
    } else if (status.isFile()) {
      found.add(
          new Listing.Entry(
              status.getPath().toString(),
              status.getLen(),
              Long.toString(status.getModificationTime())));
      return;
    }
    for (FileStatus child : system.listStatus(status.getPath())) {
      String name = child.getPath().getName();
      if (!Folder.hidden(name)) {
        add(system, child, found, hidden);
      } else if (child.isDirectory()) {
        hidden.add(name);
      }
    }
  }

  byte[] head(String file, int bytes) {
    Path path = new Path(file);
    CompressionCodec codec = new CompressionCodecFactory(configuration).getCodec(path);
    try (InputStream raw = path.getFileSystem(configuration).open(path);
        InputStream in = codec == null ? raw : codec.createInputStream(raw)) {
      return in.readNBytes(bytes);
    } catch (IOException e) {
      throw RemoteFailure.invalid("Spark cannot read " + file + ". It says: " + e.getMessage());
    }
  }
}

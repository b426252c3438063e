package dev.switchback.remote.driver;

import dev.switchback.remote.table.Cluster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.util.List;

/**
 * The messages between the service and its driver, over a socket in a private folder. A connection
 * carries one call, and back its result or a {@link RemoteFailure}. Closing it cancels the call.
 */
public final class Wire {
  private static final ObjectInputFilter OWN_CLASSES =
      ObjectInputFilter.Config.createFilter("dev.switchback.**;java.lang.**;java.util.*;!*");

  private Wire() {}

  /** Something for the driver's cluster to do. */
  public interface Call<R> extends Serializable {
    R on(Cluster cluster);
  }

  public static byte[] encode(Object message) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(message);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings("BanSerializableRead") // Only the service's own processes write these bytes.
  public static Object decode(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      in.setObjectInputFilter(OWN_CLASSES);
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(
          "The service and its Spark application come from different builds", e);
    }
  }

  public static void send(ByteChannel channel, byte[] message) throws IOException {
    for (ByteBuffer part :
        List.of(
            ByteBuffer.allocate(Integer.BYTES).putInt(0, message.length),
            ByteBuffer.wrap(message))) {
      while (part.hasRemaining()) {
        channel.write(part);
      }
    }
  }

  public static byte[] receive(ByteChannel channel) throws IOException {
    return read(channel, ByteBuffer.wrap(read(channel, Integer.BYTES)).getInt());
  }

  /** In pieces, because the JDK keeps a native buffer of each read's size for the thread. */
  private static byte[] read(ByteChannel channel, int length) throws IOException {
    byte[] bytes = new byte[length];
    for (int done = 0; done < length; ) {
      int count = channel.read(ByteBuffer.wrap(bytes, done, Math.min(length - done, 1 << 18)));
      if (count < 0) {
        throw new EOFException();
      }
      done += count;
    }
    return bytes;
  }
}

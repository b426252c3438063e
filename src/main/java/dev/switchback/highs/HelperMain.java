package dev.switchback.highs;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The helper process. It calls the functions of {@code highs_c_api.h} that the service names, on
 * its one instance of HiGHS, and relays a search's progress. It ends when its standard input does,
 * and so with the service, however that ends.
 */
public final class HelperMain {
  /** The one request that is no function of HiGHS's: start again with a new instance. */
  static final String RENEW = "renew";

  /** kHighsCallbackMipSolution and kHighsCallbackMipInterrupt. */
  private static final int MIP_SOLUTION = 3;

  private static final int MIP_INTERRUPT = 6;

  private static final Pattern QUIET = Pattern.compile(RENEW + "|set|pass|add|change");
  private static final long BOUND_NANOS = 50_000_000;

  /** The low byte of the number of the run that the service wants stopped, or −1. */
  private static volatile int stopped = -1;

  private final NativeLibrary library;
  private final SocketChannel channel;
  private final Listener listener = this::hear;
  private final List<ByteBuffer> unsent = new ArrayList<>();
  private Pointer highs;
  private int runs;
  private long lastBound;

  /** HighsCCallbackType. */
  public interface Listener extends Callback {
    void invoke(int type, Pointer message, Pointer out, Pointer in, Pointer user);
  }

  private HelperMain(NativeLibrary library, SocketChannel channel) {
    this.library = library;
    this.channel = channel;
    highs = create();
  }

  /** Takes the socket to connect to, and the name of the library as a resource. */
  public static void main(String[] arguments) throws IOException {
    Thread watch = new Thread(HelperMain::watchInput, "input");
    watch.setDaemon(true);
    watch.start();
    File file = Native.extractFromResourcePath(arguments[1], HelperMain.class.getClassLoader());
    NativeLibrary library;
    try {
      library = NativeLibrary.getInstance(file.getAbsolutePath());
    } finally {
      // A loaded library needs its copy no more. On Windows, JNA later deletes what is marked so.
      if (file.getName().startsWith("jna") && !file.delete()) {
        Files.writeString(new File(file + ".x").toPath(), "");
      }
    }
    try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(arguments[0]))) {
      HelperMain helper = new HelperMain(library, channel);
      while (channel.isOpen()) {
        helper.answer(Frames.decode(helper.read(helper.read(Integer.BYTES).getInt())));
      }
    } catch (EOFException e) {
      Runtime.getRuntime().halt(0);
    }
  }

  private static void watchInput() {
    try {
      for (int run = System.in.read(); run >= 0; run = System.in.read()) {
        stopped = run;
      }
    } catch (IOException e) {
      Runtime.getRuntime().halt(1);
    }
    Runtime.getRuntime().halt(0);
  }

  private Pointer create() {
    Pointer made = library.getFunction("Highs_create").invokePointer(new Object[0]);
    call("setBoolOptionValue", made, "output_flag", 0);
    call("setIntOptionValue", made, "threads", 1);
    // Only a run starts the scheduler, without which crossover crashes.
    call("run", made);
    call("setCallback", made, listener, Pointer.NULL);
    call("startCallback", made, MIP_SOLUTION);
    call("startCallback", made, MIP_INTERRUPT);
    return made;
  }

  private int call(String name, @Nullable Object... arguments) {
    return library.getFunction("Highs_" + name).invokeInt(arguments);
  }

  /** The request is a function's name and its arguments after the instance. */
  private void answer(List<@Nullable Object> request) {
    String name = (String) Objects.requireNonNull(request.get(0));
    List<Object> reply = new ArrayList<>(List.of(Frames.RETURNED, 0));
    if (name.equals(RENEW)) {
      library.getFunction("Highs_destroy").invokeVoid(new Object[] {highs});
      highs = create();
    } else {
      @Nullable Object[] arguments = request.toArray();
      arguments[0] = highs;
      for (int k = 1; k < arguments.length; k++) {
        if (arguments[k] instanceof Frames.Out out) {
          arguments[k] = out.array();
          reply.add(out.array());
        }
      }
      runs += name.equals("run") ? 1 : 0;
      reply.set(1, call(name, arguments));
      stopped = stopped == (runs & 0xff) ? -1 : stopped;
    }
    unsent.add(Frames.encode(reply));
    // The service never waits for a call that only changes the instance, and need not be woken.
    if (!QUIET.matcher(name).lookingAt()) {
      flush();
    }
  }

  @SuppressWarnings("UnusedVariable")
  private void hear(int type, Pointer message, Pointer out, Pointer in, Pointer user) {
    if (type == MIP_SOLUTION) {
      double[] x = item(out, "mip_solution").getDoubleArray(0, call("getNumCol", highs));
      write(List.of(Frames.FOUND, x));
      return;
    }
    // user_interrupt is the first field of HighsCallbackDataIn.
    in.setInt(0, stopped == (runs & 0xff) ? 1 : 0);
    if (System.nanoTime() - lastBound > BOUND_NANOS) {
      lastBound = System.nanoTime();
      write(List.of(Frames.BOUNDED, item(out, "mip_dual_bound").getDouble(0)));
    }
  }

  private Pointer item(Pointer out, String name) {
    return library
        .getFunction("Highs_getCallbackDataOutItem")
        .invokePointer(new Object[] {out, name});
  }

  private ByteBuffer read(int bytes) throws IOException {
    ByteBuffer buffer = Frames.allocate(bytes);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer) < 0) {
        throw new EOFException();
      }
    }
    return buffer.flip();
  }

  private void write(List<Object> message) {
    unsent.add(Frames.encode(message));
    flush();
  }

  private void flush() {
    ByteBuffer[] frames = unsent.toArray(ByteBuffer[]::new);
    unsent.clear();
    try {
      while (frames[frames.length - 1].hasRemaining()) {
        channel.write(frames);
      }
    } catch (IOException e) {
      Runtime.getRuntime().halt(1);
    }
  }
}

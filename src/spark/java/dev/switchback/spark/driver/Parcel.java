package dev.switchback.spark.driver;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import dev.switchback.remote.driver.Wire;
import java.io.Serializable;

/** A fold's result on its way to the driver. Results hold records, which Kryo cannot write. */
final class Parcel<R extends Serializable> implements KryoSerializable, Serializable {
  private static final long serialVersionUID = 1;

  private R content;

  Parcel(R content) {
    this.content = content;
  }

  R content() {
    return content;
  }

  @Override
  public void write(Kryo kryo, Output output) {
    byte[] bytes = Wire.encode(content);
    output.writeInt(bytes.length);
    output.writeBytes(bytes);
  }

  @Override
  @SuppressWarnings("unchecked")
  public void read(Kryo kryo, Input input) {
    content = (R) Wire.decode(input.readBytes(input.readInt()));
  }
}

package dev.weir.beam.failures;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Optional;

/** Java serialization of an exception, which gives up instead of failing. */
final class ExceptionBytes {
  private static final int MAX_BYTES = 256 * 1024;

  private ExceptionBytes() {}

  /** The exception's bytes, or none if it cannot be serialized within the limit. */
  static byte[] write(Throwable exception) {
    ByteArrayOutputStream bytes = new Bounded();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(exception);
    } catch (Exception | AssertionError | StackOverflowError notSerializable) {
      return new byte[0];
    }
    return bytes.toByteArray();
  }

  static Optional<Throwable> read(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return Optional.of((Throwable) in.readObject());
    } catch (Exception | LinkageError | StackOverflowError notReadable) {
      return Optional.empty();
    }
  }

  private static final class Bounded extends ByteArrayOutputStream {
    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
      if (length > MAX_BYTES - count) {
        throw new IllegalStateException("The exception takes over " + MAX_BYTES + " bytes");
      }
      super.write(bytes, offset, length);
    }
  }
}

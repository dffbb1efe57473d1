package dev.weir.beam.failures;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderException;
import org.apache.beam.sdk.coders.CoderProvider;
import org.apache.beam.sdk.coders.CoderProviders;
import org.apache.beam.sdk.coders.ListCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.values.TypeDescriptor;

/**
 * The coder of {@link Failure}, which Beam finds by itself. Its format is fixed and starts with a
 * version, and a decoded failure encodes to the same bytes again.
 *
 * <p>Equal failures can differ in their stack traces, so a failure cannot be a grouping key. Group
 * by {@link Failure#step()} or {@link Failure#errorType()} instead.
 */
public final class FailureCoder extends AtomicCoder<Failure> {
  private static final long serialVersionUID = 1L;
  private static final int VERSION = 1;
  private static final FailureCoder INSTANCE = new FailureCoder();
  private static final Coder<String> TEXT = StringUtf8Coder.of();
  private static final Coder<List<String>> TEXTS = ListCoder.of(TEXT);

  private FailureCoder() {}

  /** The coder. */
  public static FailureCoder of() {
    return INSTANCE;
  }

  /** Called by Beam's coder registry. */
  public static CoderProvider getCoderProvider() {
    return CoderProviders.forCoder(TypeDescriptor.of(Failure.class), INSTANCE);
  }

  @Override
  public void encode(Failure failure, OutputStream out) throws IOException {
    out.write(VERSION);
    TEXT.encode(failure.step(), out);
    TEXT.encode(failure.input(), out);
    TEXTS.encode(failure.errorTypes(), out);
    TEXT.encode(failure.errorMessage(), out);
    TEXT.encode(failure.stackTrace(), out);
    ByteArrayCoder.of().encode(failure.serializedException(), out);
  }

  @Override
  public Failure decode(InputStream in) throws IOException {
    int version = in.read();
    if (version != VERSION) {
      throw new CoderException(
          "These bytes are not a Failure of format " + VERSION + ": they start with " + version);
    }
    return new Failure(
        TEXT.decode(in),
        TEXT.decode(in),
        TEXTS.decode(in),
        TEXT.decode(in),
        TEXT.decode(in),
        ByteArrayCoder.of().decode(in));
  }

  @Override
  public void verifyDeterministic() throws NonDeterministicException {
    throw new NonDeterministicException(
        this, "Equal failures can differ in their stack traces. Group by step() or errorType().");
  }

  @Override
  public Object structuralValue(Failure failure) {
    return List.of(failure, failure.stackTrace(), ByteBuffer.wrap(failure.serializedException()));
  }

  @Override
  public TypeDescriptor<Failure> getEncodedTypeDescriptor() {
    return TypeDescriptor.of(Failure.class);
  }
}

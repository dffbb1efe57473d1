package dev.weir.bigquery;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderProvider;
import org.apache.beam.sdk.coders.CoderProviders;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.coders.StructuredCoder;

/**
 * The coder of {@link BigQueryDeadLetter}, which Beam finds by itself. It is deterministic if the
 * row's coder is.
 *
 * @param <T> the type of the row
 */
public final class BigQueryDeadLetterCoder<T> extends StructuredCoder<BigQueryDeadLetter<T>> {
  private static final long serialVersionUID = 1L;
  private static final Coder<String> TEXT = StringUtf8Coder.of();

  private final Coder<T> rowCoder;

  private BigQueryDeadLetterCoder(Coder<T> rowCoder) {
    this.rowCoder = rowCoder;
  }

  /** The coder for dead letters whose rows have {@code rowCoder}. */
  public static <T> BigQueryDeadLetterCoder<T> of(Coder<T> rowCoder) {
    return new BigQueryDeadLetterCoder<>(rowCoder);
  }

  /** Called by Beam's coder registry. */
  public static CoderProvider getCoderProvider() {
    return CoderProviders.fromStaticMethods(
        BigQueryDeadLetter.class, BigQueryDeadLetterCoder.class);
  }

  @Override
  public void encode(BigQueryDeadLetter<T> letter, OutputStream out) throws IOException {
    TEXT.encode(letter.step(), out);
    rowCoder.encode(letter.row(), out);
    TEXT.encode(letter.error(), out);
  }

  @Override
  public BigQueryDeadLetter<T> decode(InputStream in) throws IOException {
    return new BigQueryDeadLetter<>(TEXT.decode(in), rowCoder.decode(in), TEXT.decode(in));
  }

  @Override
  public List<? extends Coder<?>> getCoderArguments() {
    return List.of(rowCoder);
  }

  @Override
  public void verifyDeterministic() throws NonDeterministicException {
    verifyDeterministic(this, "The row's coder must be deterministic", rowCoder);
  }
}

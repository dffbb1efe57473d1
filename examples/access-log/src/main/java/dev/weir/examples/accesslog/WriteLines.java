package dev.weir.examples.accesslog;

import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PDone;
import org.apache.beam.sdk.values.TypeDescriptors;

/** A sink that writes each row as a line of text. */
final class WriteLines<T> extends PTransform<PCollection<T>, PDone> {
  private final SerializableFunction<T, String> format;
  private final TextIO.Write files;

  WriteLines(SerializableFunction<T, String> format, TextIO.Write files) {
    this.format = format;
    this.files = files;
  }

  @Override
  public PDone expand(PCollection<T> rows) {
    return rows.apply("Format", MapElements.into(TypeDescriptors.strings()).via(format))
        .apply("Write", files);
  }
}

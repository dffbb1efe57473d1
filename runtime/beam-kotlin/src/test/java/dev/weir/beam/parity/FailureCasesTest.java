package dev.weir.beam.parity;

import static org.apache.beam.sdk.values.TypeDescriptors.integers;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.BeamIo;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.beam.failures.FilterFn;
import dev.weir.beam.failures.MapElementFn;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.beam.BeamHarness;
import java.io.Serializable;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.NullableCoder;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.extensions.avro.coders.AvroCoder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.transforms.WithFailures;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.junit.jupiter.api.Test;

/** The composer as a test sees it, through the harness. */
@PipelineTest
class FailureCasesTest {
  private static final IoIdentifier<String> LINES = IoIdentifier.of("lines", String.class);
  private static final IoIdentifier<Integer> NUMBERS = IoIdentifier.of("numbers", Integer.class);
  private static final IoIdentifier<Failure> FAILURES = IoIdentifier.of("failures", Failure.class);
  private static final Schema READING =
      SchemaBuilder.record("Reading").fields().requiredInt("degrees").endRecord();

  static final class HoldsAConnection extends IllegalStateException {
    final Object connection = new Object();

    HoldsAConnection() {
      super("lost");
    }
  }

  record Unprintable(String text) implements Serializable {
    @Override
    public String toString() {
      throw new UnsupportedOperationException();
    }
  }

  @Test
  void aBadLineIsFoundByStepInputTypeAndMessage(BeamHarness harness) {
    harness.stub(LINES).with("1", "x");

    Run run =
        harness.run(
            pipeline -> {
              WithFailures.Result<PCollection<Integer>, Failure> result =
                  CollectionComposer.of(lines(pipeline))
                      .apply(
                          "Parse",
                          MapElementFn.into(integers()).via((String s) -> Integer.valueOf(s)))
                      .apply("Positive", FilterFn.by(n -> n > 0))
                      .getResult();
              write(result);
            });

    assertThat(run.output(NUMBERS)).containsExactlyInAnyOrder(1);
    assertThat(run.failures(FAILURES))
        .fromStep("Parse")
        .withInput("x")
        .causedBy(IllegalArgumentException.class)
        .withMessageContaining("For input string")
        .hasSize(1);
    assertThat(run.failures(FAILURES)).fromStep("Positive").isEmpty();
  }

  @Test
  void recordingAFailureNeverFailsTheJob(BeamHarness harness) {
    harness.stub(LINES).with("1", "null", "unprintable");

    Run run =
        harness.run(
            pipeline ->
                write(
                    CollectionComposer.of(lines(pipeline))
                        .apply(
                            "Wrap",
                            MapElements.into(TypeDescriptor.of(Unprintable.class))
                                .via((String s) -> s.equals("null") ? null : new Unprintable(s)))
                        .setCoder(NullableCoder.of(SerializableCoder.of(Unprintable.class)))
                        .apply("Call", MapElements.into(integers()).via((Unprintable u) -> call(u)))
                        .getResult()));

    assertThat(run.output(NUMBERS)).containsExactlyInAnyOrder(1);
    assertThat(run.failures(FAILURES))
        .withInput("null")
        .causedBy(NullPointerException.class)
        .hasSize(1);
    assertThat(run.failures(FAILURES))
        .causedBy(HoldsAConnection.class)
        .withMessageContaining("lost")
        .hasSize(1);
  }

  @Test
  void anAvroChainWorksWithSetCoder(BeamHarness harness) {
    harness.stub(LINES).with("5", "0", "x");

    Run run =
        harness.run(
            pipeline ->
                write(
                    CollectionComposer.of(lines(pipeline))
                        .apply(
                            "Parse",
                            MapElementFn.into(TypeDescriptor.of(GenericRecord.class))
                                .via(FailureCasesTest::reading))
                        .setCoder(AvroCoder.of(READING))
                        .apply("Check", FilterFn.by(r -> 10 / (int) r.get("degrees") > 0))
                        .apply(
                            "Degrees",
                            MapElementFn.into(integers())
                                .via((GenericRecord r) -> (Integer) r.get("degrees")))
                        .getResult()));

    assertThat(run.output(NUMBERS)).containsExactlyInAnyOrder(5);
    assertThat(run.failures(FAILURES))
        .comparingOnlyFields("step", "input")
        .matchesTable(
            """
        | step  | input          |
        | Parse | x              |
        | Check | {"degrees": 0} |
        """);
  }

  private static GenericRecord reading(String line) {
    return new GenericRecordBuilder(READING).set("degrees", Integer.valueOf(line)).build();
  }

  private static int call(Unprintable input) {
    if (input.text().equals("unprintable")) {
      throw new HoldsAConnection();
    }
    return Integer.parseInt(input.text());
  }

  private static PCollection<String> lines(Pipeline pipeline) {
    return pipeline.apply(BeamIo.read(LINES, Create.empty(StringUtf8Coder.of())));
  }

  private static void write(WithFailures.Result<PCollection<Integer>, Failure> result) {
    result.output().apply(BeamIo.write(NUMBERS, Reshuffle.viaRandomKey()));
    result.failures().apply(BeamIo.write(FAILURES, Reshuffle.viaRandomKey()));
  }
}

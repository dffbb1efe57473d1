package dev.weir.harness.beam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.IoIdentifier;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import dev.weir.harness.Timeline;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.FileIO;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.io.WriteFilesResult;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.transforms.Wait;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.joda.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@PipelineTest
class ExistingJobTest {
  /** A job that knows nothing of Weir, ignores its arguments and does not wait. */
  static final class VisitsJob {
    public static void main(String[] args) {
      Pipeline pipeline = Pipeline.create();
      pipeline
          .apply("Read visits", TextIO.read().from("/no/such/folder/visits-*"))
          .apply("Enrich", new Enrich())
          .apply("Write countries", TextIO.write().to("/no/such/folder/countries"));
      pipeline.run();
    }
  }

  static final class Enrich extends PTransform<PCollection<String>, PCollection<String>> {
    @Override
    public PCollection<String> expand(PCollection<String> visits) {
      return visits
          .apply("Trim", Io.toText(String::strip))
          .apply("Look up country", Io.toText(Enrich::callService));
    }

    private static String callService(String address) {
      throw new IllegalStateException("The geo service was called");
    }
  }

  private static final IoIdentifier<String> VISITS = IoIdentifier.of("visits", String.class);
  private static final IoIdentifier<String> TRIMMED = IoIdentifier.of("trimmed", String.class);
  private static final IoIdentifier<String> COUNTRIES = IoIdentifier.of("countries", String.class);

  @Test
  void runsAJobByTheNamesOfItsSteps(BeamHarness harness) {
    Map<String, String> countries = Map.of("1.2.3.4", "NO");
    harness.stub(VISITS).with(" 1.2.3.4 ");
    harness.replace("Read visits", VISITS);
    harness.observe("Enrich/Trim", TRIMMED);
    harness.swap("Look up country", (String address) -> countries.get(address));
    harness.capture("Write countries", COUNTRIES);

    Run run = harness.runMain(VisitsJob::main);

    assertThat(run.output(TRIMMED)).containsExactlyInAnyOrder("1.2.3.4");
    assertThat(run.output(COUNTRIES)).containsExactlyInAnyOrder("NO");
  }

  private static BeamHarness stubbed(BeamHarness harness) {
    harness.stub(VISITS).with("a", "b");
    return harness.replace("Read visits", VISITS).capture("Write countries", COUNTRIES);
  }

  @Test
  void aCompositeIsSwappedForATransform(BeamHarness harness) {
    stubbed(harness).swap("Enrich", Filter.equal("a"));

    assertThat(harness.runMain(VisitsJob::main).output(COUNTRIES)).containsExactlyInAnyOrder("a");
  }

  @Test
  void aTimelineInPlaceOfABoundedSourceCountsEachLateRow(BeamHarness harness) {
    harness
        .stub(VISITS)
        .withTimeline(
            Timeline.<String>create().advanceWatermarkTo("13:00").at("12:00", "a", "a", "a"));
    harness.replace("Read", VISITS);

    Run run =
        harness.run(
            pipeline ->
                pipeline
                    .apply("Read", TextIO.read().from("/no/such/folder/*"))
                    .apply(Window.into(FixedWindows.of(Duration.standardMinutes(1))))
                    .apply(Count.perElement()));

    assertThat(run.droppedAsLate()).isEqualTo(3);
  }

  @Test
  void aStepThatWaitsOnACapturedWriteRuns(BeamHarness harness) {
    harness.stub(VISITS).with("a");
    harness.capture("Write", COUNTRIES).observe("Wait", TRIMMED);

    Run run =
        harness.run(
            pipeline -> {
              PCollection<String> rows = pipeline.apply(Io.read(VISITS));
              WriteFilesResult<Void> written =
                  rows.apply(
                      "Write", FileIO.<String>write().via(TextIO.sink()).to("/no/such/folder"));
              rows.apply("Wait", Wait.on(written.getPerDestinationOutputFilenames()));
            });

    assertThat(run.output(COUNTRIES)).containsExactlyInAnyOrder("a");
    assertThat(run.output(TRIMMED)).containsExactlyInAnyOrder("a");
  }

  @Test
  void aLaterSwapTakesOver(BeamHarness harness) {
    stubbed(harness).swap("Enrich", row -> "first").swap("Enrich", row -> "second");

    assertThat(harness.runMain(VisitsJob::main).output(COUNTRIES))
        .containsExactlyInAnyOrder("second", "second");
  }

  @Test
  void aNameThatMatchesNothingListsTheSteps(BeamHarness harness) {
    stubbed(harness).observe("Trimm", TRIMMED);

    assertThatThrownBy(() -> harness.runMain(VisitsJob::main))
        .isInstanceOf(AssertionError.class)
        .hasMessage(
            """
            observe("Trimm"): the job has no such step. Did you mean "Trim"? The job's steps are:
              Read visits
              Enrich
              Enrich/Trim
              Enrich/Look up country
              Write countries
            """
                .strip());
  }

  @Test
  void anAmbiguousNameListsWhatItCouldMean(BeamHarness harness) {
    harness.observe("Trim", TRIMMED);

    assertThatThrownBy(
            () ->
                harness.run(
                    p ->
                        p.apply(Create.of("a"))
                            .apply("One", new Enrich())
                            .apply("Two", new Enrich())))
        .hasMessage(
            """
            observe("Trim"): the name is ambiguous. Use one of these:
              /One/Trim
              /Two/Trim""");
  }

  @Test
  void twoStepsOfOneNameMustBothBeNamed(BeamHarness harness) {
    PipelineBuilder twoReads =
        p ->
            PCollectionList.of(p.apply(TextIO.read().from("/no/a")))
                .and(p.apply(TextIO.read().from("/no/b")))
                .apply(Flatten.pCollections())
                .apply(Io.write(COUNTRIES));
    harness.stub(VISITS).with("a");
    harness.replace("TextIO.Read", VISITS);
    assertThatThrownBy(() -> harness.run(twoReads))
        .hasMessageContainingAll("ambiguous", "/TextIO.Read2");

    harness.replace("TextIO.Read2", VISITS);
    assertThat(harness.run(twoReads).output(COUNTRIES)).containsExactlyInAnyOrder("a", "a");
  }

  @Test
  void anIdOfAnotherTypeIsRefused(BeamHarness harness) {
    stubbed(harness).observe("Trim", IoIdentifier.of("numbers", Long.class));

    assertThatThrownBy(() -> harness.runMain(VisitsJob::main))
        .hasMessage(
            "observe(\"Trim\"): \"numbers\" (Long) fits none of the step's outputs, whose types are"
                + " \"java.lang.String\".");
  }

  @Test
  void aFunctionOfAnotherTypeIsRefused(BeamHarness harness) {
    stubbed(harness).swap("Enrich", row -> 1);

    assertThatThrownBy(() -> harness.runMain(VisitsJob::main))
        .hasMessageContaining("returned a java.lang.Integer, but the step gives java.lang.String");
  }

  @Test
  void aStepInsideOneThatIsTakenOutIsRefused(BeamHarness harness) {
    stubbed(harness).swap("Enrich", row -> row).observe("Trim", TRIMMED);

    assertThatThrownBy(() -> harness.runMain(VisitsJob::main))
        .hasMessageContaining("the step would never run, as it is part of \"Enrich\"");
  }

  @Test
  void aSourceCannotBeCaptured(BeamHarness harness) {
    harness.capture("Read visits", VISITS);

    assertThatThrownBy(() -> harness.runMain(VisitsJob::main))
        .hasMessageContaining("the step has no input. Use replace to stub a source.");
  }

  @Test
  void aSwappedStepOfAFailureChainHasNoFailures(BeamHarness harness) {
    IoIdentifier<Failure> failures = IoIdentifier.of("failures", Failure.class);
    harness.swap("Call", row -> "swapped");

    Run run =
        harness.run(
            pipeline -> {
              var result =
                  CollectionComposer.of(pipeline.apply(Create.of("a")))
                      .apply("Call", Io.<String>toText(Enrich::callService))
                      .getResult();
              result.output().apply(Io.write(COUNTRIES));
              result.failures().apply(Io.write(failures));
            });

    assertThat(run.output(COUNTRIES)).containsExactlyInAnyOrder("swapped");
    assertThat(run.failures(failures)).fromStep("Call").isEmpty();
  }

  @Test
  void sourcesThatAreNotReplacedAreReal(BeamHarness harness, @TempDir Path folder)
      throws Exception {
    Path file = Files.writeString(folder.resolve("in.txt"), "a\nb\n");
    Path out = folder.resolve("out");
    harness.capture("Write", COUNTRIES).shake(3);

    Run run =
        harness.run(
            p ->
                p.apply(TextIO.read().from(file.toString()))
                    .apply(Reshuffle.viaRandomKey())
                    .apply("Write", TextIO.write().to(out.toString())));

    assertThat(run.output(COUNTRIES)).containsExactlyInAnyOrder("a", "b");
    assertThat(folder.toFile().list()).containsExactly("in.txt");
  }
}

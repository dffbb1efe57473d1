package dev.weir.harness.beam;

import static dev.weir.harness.beam.Io.IN;
import static dev.weir.harness.beam.Io.OUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.beam.BeamIo;
import dev.weir.harness.PipelineTest;
import dev.weir.harness.Run;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.extensions.gcp.auth.NoopCredentialFactory;
import org.apache.beam.sdk.extensions.gcp.options.GcpOptions;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.options.ValueProvider;
import org.apache.beam.sdk.testing.CrashingRunner;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@PipelineTest
class MainMethodTest {
  public interface Options extends PipelineOptions {
    String getSuffix();

    void setSuffix(String suffix);

    ValueProvider<String> getLater();

    void setLater(ValueProvider<String> later);
  }

  @BeforeEach
  void stubOneRow(BeamHarness harness) {
    harness.stub(IN).with("a");
  }

  private static Pipeline copying(PipelineOptions options) {
    Pipeline pipeline = Pipeline.create(options);
    Io.copy(pipeline);
    return pipeline;
  }

  @Test
  void mainGetsItsOwnArgumentsAndNoOthers(BeamHarness harness) {
    Run run =
        harness.runMain(
            args -> {
              assertThat(args).containsExactly("--suffix=!");
              Options options = PipelineOptionsFactory.fromArgs(args).as(Options.class);
              String suffix = options.getSuffix();
              Pipeline pipeline = Pipeline.create(options);
              pipeline
                  .apply(Io.read(IN))
                  .apply(Io.toText(row -> row + suffix))
                  .apply(Io.write(OUT));
              assertThat(pipeline.run().waitUntilFinish()).isEqualTo(PipelineResult.State.DONE);
            },
            "--suffix=!");

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a!");
  }

  @Test
  void mainNeedNeitherReadItsArgumentsNorWait(BeamHarness harness) {
    Run run =
        harness.runMain(
            args -> copying(PipelineOptionsFactory.fromArgs("--blockOnRun=false").create()).run(),
            "not an option");

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a");
  }

  @Test
  void aRunnerThatTheJobSetsIsOverruled(BeamHarness harness) {
    Run run =
        harness.runMain(
            args -> {
              PipelineOptions options = PipelineOptionsFactory.create();
              Pipeline pipeline = copying(options);
              options.setRunner(CrashingRunner.class);
              pipeline.run();
            });

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a");
  }

  @Test
  void aRunnerThatTheTestNamesIsRefused(BeamHarness harness) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> harness.runMain(args -> {}, "--runner=DataflowRunner"))
        .withMessage(
            "The test passes --runner=DataflowRunner, but Weir stubs and captures rows inside this"
                + " JVM, which needs the DirectRunner. Leave the argument out, or pass"
                + " --runner=DirectRunner.");

    assertThat(harness.run(Io::copy, "--runner=DirectRunner").output(OUT)).hasSize(1);
  }

  @Test
  void theJobGetsNoGoogleCredentials(BeamHarness harness) {
    harness.runMain(
        args -> {
          GcpOptions options = PipelineOptionsFactory.as(GcpOptions.class);
          Pipeline pipeline = copying(options);
          assertThat(options.getCredentialFactoryClass()).isEqualTo(NoopCredentialFactory.class);
          pipeline.run();
        });
  }

  @Test
  void mainMayRunSeveralPipelines(BeamHarness harness) {
    BeamRun run =
        harness.runMain(
            args -> {
              copying(PipelineOptionsFactory.create()).run();
              copying(PipelineOptionsFactory.create()).run();
            });

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a", "a");
    assertThatThrownBy(run::metrics).hasMessageContaining("The job ran 2 pipelines");
  }

  @Test
  void optionsThatOutliveARunServeTheNext(BeamHarness harness) {
    PipelineOptions kept = PipelineOptionsFactory.create();
    harness.runMain(args -> copying(kept).run());

    assertThat(harness.runMain(args -> copying(kept).run()).output(OUT)).hasSize(1);
  }

  @Test
  void aMainThatNeverRunsItsPipelineFails(BeamHarness harness) {
    assertThatThrownBy(() -> harness.runMain(args -> copying(PipelineOptionsFactory.create())))
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith("The job returned without running a pipeline.");
  }

  @Test
  void aBuilderThatRunsThePipelineItselfRunsItOnce(BeamHarness harness) {
    Run run =
        harness.run(
            pipeline -> {
              Io.copy(pipeline);
              pipeline.run().waitUntilFinish();
            });

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a");
  }

  @Test
  void ioThatWasBuiltOnAForeignThreadNeverRuns(BeamHarness harness, @TempDir Path folder)
      throws Exception {
    ExecutorService shared = Executors.newSingleThreadExecutor();
    try {
      shared.submit(() -> {}).get();
      var write = BeamIo.write(OUT, TextIO.write().to(folder.resolve("out").toString()));
      PipelineBuilder job =
          pipeline -> {
            PCollection<String> rows = pipeline.apply(Io.read(IN));
            shared.submit(() -> rows.apply(write)).get();
          };

      assertThatThrownBy(() -> harness.run(job))
          .hasMessageStartingWith(
              "The step \"Write out\" was applied on a thread that the job did not start");
      assertThat(folder).isEmptyDirectory();
    } finally {
      shared.shutdown();
    }
  }

  @Test
  void aPipelineOnAThreadThatMainNeverJoinsIsAwaited(BeamHarness harness) {
    CompletableFuture<Thread> main = new CompletableFuture<>();
    CompletableFuture<Thread> started = new CompletableFuture<>();
    harness.swap(
        "Work",
        (String row) -> {
          started.complete(Thread.currentThread());
          while (main.join().getState() == Thread.State.RUNNABLE) {
            Thread.yield();
          }
          return row;
        });

    Run run =
        harness
            .shake(0)
            .runMain(
                args -> {
                  Pipeline pipeline = Pipeline.create();
                  pipeline
                      .apply(Io.read(IN))
                      .apply("Work", Io.toText(row -> row))
                      .apply(Io.write(OUT));
                  new Thread(pipeline::run).start();
                  started.get();
                  main.complete(Thread.currentThread());
                });

    assertThat(run.output(OUT)).containsExactlyInAnyOrder("a");
  }

  @Test
  void beamLetsGoOfTheOptionsWhenTheRunEnds(BeamHarness harness) {
    Options options = PipelineOptionsFactory.as(Options.class);
    ValueProvider<String> later = options.getLater();

    harness
        .shake(0)
        .runMain(
            args -> {
              copying(options).run();
              assertThat(later.isAccessible()).isTrue();
            });

    assertThat(later.isAccessible()).isFalse();
  }
}

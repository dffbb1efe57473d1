package dev.weir.bigquery;

import static org.apache.beam.sdk.values.TypeDescriptors.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import dev.weir.IoIdentifier;
import dev.weir.beam.RecordSchema;
import dev.weir.beam.failures.BaseElementFn;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.FilterFn;
import dev.weir.beam.failures.FlatMapElementFn;
import dev.weir.beam.failures.MapProcessContextFn;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.beam.model.pipeline.v1.RunnerApi;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.util.construction.ParDoTranslation;
import org.apache.beam.sdk.util.construction.PipelineTranslation;
import org.apache.beam.sdk.util.construction.ReadTranslation;
import org.apache.beam.sdk.util.construction.RehydratedComponents;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;

/** What a cluster does with a job: it translates it, and rebuilds its parts in another JVM. */
@ResourceLock(FakeCloud.LOCK)
class PortabilityTest {
  @DefaultSchema(RecordSchema.class)
  record Amount(BigDecimal value) {}

  @Test
  void theComposerAndTheConnectorWorkInAnotherJvm(@TempDir Path temp) throws Exception {
    FakeCloud cloud = new FakeCloud();
    Pipeline pipeline = FakeCloud.pipeline(temp);
    IoIdentifier<Amount> id = IoIdentifier.of("amounts", Amount.class);
    BigQueryTable<Amount> table = BigQueryTable.of("data.amounts");
    pipeline.apply(
        "Query",
        cloud.serve(BigQueryConnector.queryFromBigQuery(id, BigQueryQuery.of("SELECT 1"))));
    pipeline.apply("Read", cloud.serve(BigQueryConnector.readFromBigQuery(id, table)));
    PCollection<Amount> amounts =
        CollectionComposer.of(pipeline.apply(Create.of("1")))
            .apply("Trim", MapElements.into(strings()).via((String s) -> s.trim()))
            .apply(
                "Split",
                FlatMapElementFn.into(strings())
                    .via((String s) -> List.of(s.split(",")))
                    .withSetupAction(() -> System.out.println("set up")))
            .apply("Keep", FilterFn.by(s -> !s.isEmpty()))
            .apply(
                "Parse",
                MapProcessContextFn.from(String.class)
                    .into(TypeDescriptor.of(Amount.class))
                    .via(c -> new Amount(new BigDecimal(c.element()))))
            .getResult()
            .output();
    amounts.apply(
        "Load",
        cloud.serve(
            BigQueryConnector.writeBoundedToBigQuery(
                id, BigQueryPartition.notPartitioned("data.amounts"))));
    amounts.apply("Append", cloud.serve(BigQueryConnector.writeUnboundedToBigQuery(id, table)));
    Path proto =
        Files.write(
            temp.resolve("pipeline.pb"), PipelineTranslation.toProto(pipeline).toByteArray());
    Path log = temp.resolve("worker.log");

    Process worker =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Worker.class.getName(),
                proto.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(worker.waitFor()).as(() -> contentOf(log.toFile())).isZero();
    } finally {
      worker.destroyForcibly();
    }

    assertThat(Files.readAllLines(log))
        .contains(
            "set up",
            "output Amount[value=2.5]",
            "failure Parse x",
            "dead letter Amount[value=1E-10]");
  }

  /** Decodes every coder, source and function, and runs those of the chain and the value check. */
  static final class Worker {
    public static void main(String[] args) throws Exception {
      RunnerApi.Components components =
          RunnerApi.Pipeline.parseFrom(Files.readAllBytes(Path.of(args[0]))).getComponents();
      Pipeline pipeline = FakeCloud.pipeline(Path.of(args[0]).getParent());
      RehydratedComponents rehydrated =
          RehydratedComponents.forComponents(components).withPipeline(pipeline);
      for (String coder : components.getCodersMap().keySet()) {
        rehydrated.getCoder(coder);
      }
      Map<String, DoFn<?, ?>> functions = new HashMap<>();
      for (RunnerApi.PTransform step : components.getTransformsMap().values()) {
        RunnerApi.FunctionSpec spec = step.getSpec();
        if (spec.getUrn().equals("beam:transform:pardo:v1")) {
          functions.put(
              step.getUniqueName(),
              ParDoTranslation.getDoFn(RunnerApi.ParDoPayload.parseFrom(spec.getPayload())));
        } else if (spec.getUrn().equals("beam:transform:read:v1")) {
          ReadTranslation.boundedSourceFromProto(
              RunnerApi.ReadPayload.parseFrom(spec.getPayload()));
        }
      }
      CollectionComposer<String> text =
          CollectionComposer.of(pipeline.apply(Create.of(" 2.5,,x,1e-10 ")));
      for (String name : List.of("Trim", "Split", "Keep")) {
        text =
            text.apply(name, Worker.<BaseElementFn<String, String>>named(functions, name))
                .setCoder(StringUtf8Coder.of());
      }
      Coder<Amount> coder = RecordSchema.coder(Amount.class);
      var result =
          text.apply("Parse", Worker.<BaseElementFn<String, Amount>>named(functions, "Parse"))
              .setCoder(coder)
              .getResult();
      TupleTag<Amount> fit = new TupleTag<>("fit");
      TupleTag<BigQueryDeadLetter<Amount>> unfit = new TupleTag<>("unfit");
      PCollectionTuple checked =
          result
              .output()
              .apply(
                  ParDo.of(Worker.<DoFn<Amount, Amount>>named(functions, "Append/amounts"))
                      .withOutputTags(fit, TupleTagList.of(unfit)));
      print(checked.get(fit).setCoder(coder), amount -> "output " + amount);
      print(
          checked.get(unfit).setCoder(BigQueryDeadLetterCoder.of(coder)),
          letter -> "dead letter " + letter.row());
      print(result.failures(), failure -> "failure " + failure.step() + " " + failure.input());
      pipeline.run();
    }

    @SuppressWarnings("unchecked")
    private static <F> F named(Map<String, DoFn<?, ?>> functions, String name) {
      return (F) Objects.requireNonNull(functions.get(name), name);
    }

    private static <T> void print(PCollection<T> rows, SerializableFunction<T, String> text) {
      rows.apply(
          Filter.by(
              (T row) -> {
                System.out.println(text.apply(row));
                return false;
              }));
    }
  }
}

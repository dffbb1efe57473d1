package dev.weir.beam;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.IoIdentifier;
import dev.weir.beam.failures.BaseElementFn;
import dev.weir.beam.failures.CollectionComposer;
import dev.weir.beam.failures.Failure;
import dev.weir.beam.failures.FilterFn;
import dev.weir.beam.failures.MapElementFn;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import org.apache.beam.model.pipeline.v1.RunnerApi;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.io.TextIO;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFnTester;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.util.CoderUtils;
import org.apache.beam.sdk.util.construction.ParDoTranslation;
import org.apache.beam.sdk.util.construction.PipelineTranslation;
import org.apache.beam.sdk.util.construction.RehydratedComponents;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a cluster does with a job: translate it to a proto, and revive its parts in another JVM. */
class PortabilityTest {
  @DefaultSchema(RecordSchema.class)
  record Sale(String item, double price, Instant time, Map<String, Integer> tags) {
    static Sale parse(String price) {
      return new Sale(
          "tea", Double.parseDouble(price), Instant.ofEpochSecond(1, 1), Map.of("a", 1));
    }
  }

  private static RunnerApi.Pipeline translatedJob() {
    Pipeline pipeline = Pipeline.create();
    var result =
        CollectionComposer.of(
                pipeline.apply(
                    BeamIo.read(IoIdentifier.of("in", String.class), TextIO.read().from("in"))))
            .apply("Trim", MapElements.into(TypeDescriptors.strings()).via((String s) -> s.strip()))
            .apply("Keep", FilterFn.by((String line) -> !line.isEmpty()))
            .apply("Parse", MapElementFn.into(TypeDescriptor.of(Sale.class)).via(Sale::parse))
            .getResult();
    result.output().apply(Count.perElement());
    result
        .failures()
        .apply(MapElements.into(TypeDescriptors.strings()).via(Failure::toJson))
        .apply(BeamIo.write(IoIdentifier.of("out", String.class), TextIO.write().to("out")));
    return PipelineTranslation.toProto(pipeline);
  }

  @Test
  void anotherJvmRunsTheStepsAndCodersFromThePortableProto(@TempDir Path folder) throws Exception {
    Path proto = Files.write(folder.resolve("job.pb"), translatedJob().toByteArray());
    Path log = folder.resolve("worker.log");
    Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    ProcessBuilder builder =
        new ProcessBuilder(
            java.toString(), "-XX:TieredStopAtLevel=1", Worker.class.getName(), proto.toString());
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));

    int status = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();

    assertThat(Files.readString(log))
        .contains("output " + Sale.parse("1.5"), "failure Parse x java.lang.NumberFormatException");
    assertThat(status).isZero();
  }

  /** Knows the job only from the proto. */
  static final class Worker {
    @SuppressWarnings({"unchecked", "deprecation"}) // DoFnTester runs a DoFn with no runner.
    public static void main(String[] args) throws Exception {
      RunnerApi.Components job =
          RunnerApi.Pipeline.parseFrom(Files.readAllBytes(Path.of(args[0]))).getComponents();
      RehydratedComponents revived = RehydratedComponents.forComponents(job);
      for (String coder : job.getCodersMap().keySet()) {
        revived.getCoder(coder);
      }
      for (RunnerApi.PTransform step : job.getTransformsMap().values()) {
        if (!step.getSpec().getUrn().equals("beam:transform:pardo:v1")) {
          continue;
        }
        var payload = RunnerApi.ParDoPayload.parseFrom(step.getSpec().getPayload());
        DoFn<?, ?> fn = ParDoTranslation.getDoFn(payload);
        if (step.getUniqueName().equals("Parse")) {
          var parse = (BaseElementFn<String, Object>) fn;
          DoFnTester<String, Object> tester = DoFnTester.of(parse);
          Object sale = tester.processBundle("1.5", "x").get(0);
          Failure failure = tester.peekOutputElements(parse.getFailuresTag()).get(0);
          Function<TupleTag<?>, String> coderId =
              tag -> job.getPcollectionsOrThrow(step.getOutputsOrThrow(tag.getId())).getCoderId();
          var sales = (Coder<Object>) revived.getCoder(coderId.apply(parse.getOutputTag()));
          var failures = (Coder<Failure>) revived.getCoder(coderId.apply(parse.getFailuresTag()));
          Failure copy = CoderUtils.clone(failures, failure);
          System.out.println("output " + CoderUtils.clone(sales, sale));
          System.out.println(
              String.join(" ", "failure", copy.step(), copy.input(), copy.errorType()));
        }
      }
    }
  }
}

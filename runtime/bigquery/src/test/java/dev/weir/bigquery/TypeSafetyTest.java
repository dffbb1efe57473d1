package dev.weir.bigquery;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypeSafetyTest {
  private static final String HEADER =
      """
      import static dev.weir.bigquery.BigQueryConnector.*; import dev.weir.bigquery.*;
      class Job { record A(long a) {} record B(long b) {}
        dev.weir.IoIdentifier<A> id; org.apache.beam.sdk.values.PCollection<A> as;
        org.apache.beam.sdk.values.PCollection<B> bs; void build() {
      """;

  @Test
  void anIdATableAndACollectionCompileTogetherOnlyWithOneRowType(@TempDir Path classes) {
    String source =
        HEADER
            + """
            readFromBigQuery(id, BigQueryTable.<A>of("d.t"));
            readFromBigQuery(id, BigQueryTable.<B>of("d.t")); // refused
            queryFromBigQuery(id, BigQueryQuery.<A>of("SELECT 1"));
            queryFromBigQuery(id, BigQueryQuery.<B>of("SELECT 1")); // refused
            as.apply(writeBoundedToBigQuery(id, BigQueryPartition.<A>notPartitioned("d.t")));
            writeBoundedToBigQuery(id, BigQueryPartition.<B>notPartitioned("d.t")); // refused
            bs.apply(writeBoundedToBigQuery(id, BigQueryPartition.<A>notPartitioned("d.t"))); // refused
            as.apply(writeUnboundedToBigQuery(id, BigQueryTable.<A>of("d.t")));
            writeUnboundedToBigQuery(id, BigQueryTable.<B>of("d.t")); // refused
            bs.apply(writeUnboundedToBigQuery(id, BigQueryTable.<A>of("d.t"))); // refused
            }}""";
    JavaFileObject file =
        new SimpleJavaFileObject(URI.create("string:///Job.java"), JavaFileObject.Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return source;
          }
        };
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();

    ToolProvider.getSystemJavaCompiler()
        .getTask(
            null,
            null,
            diagnostics,
            List.of("-proc:none", "-d", classes.toString()),
            null,
            List.of(file))
        .call();

    List<String> lines = source.lines().toList();
    assertThat(diagnostics.getDiagnostics())
        .filteredOn(diagnostic -> diagnostic.getKind() == Diagnostic.Kind.ERROR)
        .map(diagnostic -> lines.get((int) diagnostic.getLineNumber() - 1))
        .containsExactlyElementsOf(
            lines.stream().filter(line -> line.endsWith("// refused")).toList());
  }
}

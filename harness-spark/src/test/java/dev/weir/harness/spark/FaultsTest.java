package dev.weir.harness.spark;

import static dev.weir.harness.spark.Samples.KEPT;
import static dev.weir.harness.spark.Samples.OUT;
import static dev.weir.harness.spark.Samples.SALES;
import static dev.weir.harness.spark.Samples.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.PipelineTest;
import dev.weir.harness.spark.Samples.Sale;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class FaultsTest {
  @Test
  void aFaultFailsItsOwnTestAlone() {
    // With Spark started and warm, so that the short limits hit the faults and nothing else.
    assertThat(Specimens.run(Healthy.class, Map.of())).containsValue(Optional.empty());

    Map<String, Optional<Throwable>> hung =
        Specimens.run(Hangs.class, Map.of("weir.timeout", "2s"));
    Map<String, Optional<Throwable>> others =
        Specimens.run(Others.class, Map.of("weir.maxRows", "1000"));

    assertThat(hung.get("inATask").orElseThrow())
        .hasMessageStartingWith("The job did not end within 2 s and was cancelled.");
    assertThat(others.get("interrupted").orElseThrow()).hasMessageContaining("timed out after 1");
    assertThat(others.get("endless").orElseThrow())
        .hasMessageStartingWith("Output \"out\" got more than 1,000 rows");
    assertThat(others.get("throwsWithAQueryRunning").orElseThrow()).hasRootCauseMessage("teardown");
    assertThat(Others.query.isActive()).isFalse();
    assertThat(Others.warehouse).doesNotExist();
    assertThat(Specimens.run(Healthy.class, Map.of())).containsValue(Optional.empty());
    assertThat(BLOCKED).allSatisfy(task -> assertThat(task).succeedsWithin(Duration.ofMinutes(1)));
  }

  /** Each completes when its task has been interrupted. */
  private static final List<CompletableFuture<Boolean>> BLOCKED = new CopyOnWriteArrayList<>();

  private static void hang(SparkSession spark) {
    FilterFunction<Long> forever =
        n -> {
          CompletableFuture<Boolean> released = new CompletableFuture<>();
          BLOCKED.add(released);
          try {
            new CountDownLatch(1).await();
            return true;
          } finally {
            released.complete(true);
          }
        };
    write(OUT, spark.range(1).filter(forever).toDF());
  }

  @PipelineTest
  static class Healthy {
    @Test
    void runs(SparkHarness harness) {
      harness.stub(SALES).with(new Sale("books", 1));
      assertThat(harness.run(Samples::copy).output(KEPT)).hasSize(1);
    }
  }

  @PipelineTest
  static class Hangs {
    @Test
    void inATask(SparkHarness harness) {
      harness.run(FaultsTest::hang);
    }
  }

  @PipelineTest
  static class Others {
    static StreamingQuery query;
    static Path warehouse;

    @Test
    @Timeout(1)
    void interrupted(SparkHarness harness) {
      harness.run(FaultsTest::hang);
    }

    @Test
    void endless(SparkHarness harness) {
      harness.run(spark -> write(OUT, spark.range(Long.MAX_VALUE).toDF()));
    }

    @Test
    void throwsWithAQueryRunning(SparkHarness harness) {
      harness.run(
          spark -> {
            warehouse = Path.of(java.net.URI.create(spark.conf().get("spark.sql.warehouse.dir")));
            spark.range(1).write().saveAsTable("half_done");
            query = spark.readStream().format("rate").load().writeStream().format("noop").start();
            throw new IllegalStateException("teardown");
          });
    }
  }
}

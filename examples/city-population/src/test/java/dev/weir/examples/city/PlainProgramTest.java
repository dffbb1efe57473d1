package dev.weir.examples.city;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.harness.Fixtures;
import dev.weir.spark.SparkFailure;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlainProgramTest {
  @Test
  @Tag("cluster")
  void readsAndWritesRealFiles(@TempDir Path folder) throws Exception {
    Path spain = Fixtures.path("city-population/spain");
    Path output = folder.resolve("out");

    PlainProgram.run(spain.resolve("female.csv"), spain.resolve("male.csv"), output);

    assertThat(Fixtures.read(output.resolve("urban-totals"), UrbanTotal.class))
        .isEqualTo(Fixtures.read(spain.resolve("urban-totals.csv"), UrbanTotal.class));
    assertThat(Fixtures.read(output.resolve("rejected-groups"), RejectedGroup.class))
        .containsExactly(new RejectedGroup("Spain", "Vigo", 2001, 1, 0));
    assertThat(Fixtures.read(output.resolve("bad-rows"), SparkFailure.class))
        .extracting(SparkFailure::step)
        .containsExactly("Read CSV");
  }
}

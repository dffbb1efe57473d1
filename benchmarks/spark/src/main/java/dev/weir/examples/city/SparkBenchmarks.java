package dev.weir.examples.city;

import dev.weir.benchmarks.Forks;
import dev.weir.benchmarks.Samples;
import java.util.List;

/** The Spark benchmarks, by name. */
public final class SparkBenchmarks {
  private SparkBenchmarks() {}

  public static void main(String[] args) throws Exception {
    if (!args[0].equals("spark")) {
      Forks.reportFootprint("Spark, one JVM", 500, CityTests.WithWeir.class);
      return;
    }
    List<Forks.Result> sides =
        Forks.alternate(
            30,
            List.of(),
            CityTests.OnDefaultSession.class,
            CityTests.WithWeir.class,
            CityTests.OnTunedSession.class);
    Forks.Result weir = sides.get(1);
    String work = "Spark, the city job, 10 rows, median of 30 tests";
    Samples.report(work + ", beside a default session", sides.get(0).perTest(), weir.perTest());
    Samples.report(
        work + ", beside one shuffle partition and no UI", sides.get(2).perTest(), weir.perTest());
    Samples.report("Spark, 30 tests from a cold JVM", sides.get(0).wholeJvm(), weir.wholeJvm());
  }
}

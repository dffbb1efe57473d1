package dev.weir.harness.beam.internal.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricResults;

/** The metrics of each pipeline that a run has finished. */
public record JobMetrics(List<MetricResults> pipelines) {
  /** Beam's counters of rows that came after their window had expired or closed. */
  private static final Set<String> DROPPED =
      Set.of("droppedduetolateness", "droppedduetoclosedwindow", "statefulpardodropped");

  public List<MetricResult<Long>> counters() {
    List<MetricResult<Long>> counters = new ArrayList<>();
    pipelines.forEach(metrics -> metrics.allMetrics().getCounters().forEach(counters::add));
    return counters;
  }

  long droppedAsLate() {
    return counters().stream()
        .filter(counter -> counter.getName().getNamespace().startsWith("org.apache.beam."))
        .filter(counter -> DROPPED.contains(counter.getName().getName().toLowerCase(Locale.ROOT)))
        .mapToLong(MetricResult::getCommitted)
        .sum();
  }
}

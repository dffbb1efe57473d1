package dev.weir.harness.beam.internal.job;

import java.util.List;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricResults;

/** The metrics of each pipeline that a run has finished, and the counters of them all. */
public record JobMetrics(List<MetricResults> pipelines, List<MetricResult<Long>> counters) {}

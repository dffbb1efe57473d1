package dev.weir.harness.beam;

import org.apache.beam.sdk.Pipeline;

/** Applies a job's transforms to a pipeline, which the harness then runs. */
@FunctionalInterface
public interface PipelineBuilder {
  /** Builds the job. When the job is shaken, this is called once per run. */
  void build(Pipeline pipeline) throws Exception;
}

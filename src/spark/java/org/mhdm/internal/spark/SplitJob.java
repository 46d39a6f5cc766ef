package org.mhdm.internal.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.batch.Job;
import org.mhdm.internal.batch.ResultFolder;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.TiffWriter;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Piece;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Plan;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.report.Observations;
import org.mhdm.internal.task.Task;

/**
 * A large file that has its model and its empty results, which executors fill piece by piece. A
 * piece always writes the same bytes, so one that is done again after a lost executor does no harm.
 */
final class SplitJob implements Serializable {
  private static final long serialVersionUID = 1L;

  final Job job;
  private final SharedInput input;
  private final ResultFolder folder;
  private final Plan plan;

  SplitJob(Job job, SharedModel shared, long bytes, Task task) {
    this.job = job;
    input = new SharedInput(job);
    try (PixelSource image = job.open()) {
      Model model = job.model(image, shared, task);
      folder = job.begin();
      try {
        plan = Pipeline.prepare(image, model, folder, task);
        // Too little memory is this file's failure, so it must show here and not on the driver.
        plan.pieces(bytes);
      } finally {
        folder.release();
      }
    }
  }

  List<Piece> pieces(long bytes) {
    return plan.pieces(bytes);
  }

  Observations restore(Piece piece, Task task) {
    Map<Product, TiffWriter> sinks = folder.reopen();
    try (PixelSource image = input.open()) {
      return plan.restore(piece, image, sinks, task);
    } finally {
      sinks.values().forEach(TiffWriter::close);
    }
  }

  /** Makes the results appear, and returns what was found. */
  List<String> commit(Observations seen) {
    return folder.commit(plan.report(job.name(), seen)).summary();
  }
}

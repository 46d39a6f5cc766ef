package org.mhdm.internal.imagej;

import ij.ImagePlus;
import ij.io.FileInfo;
import ij.measure.ResultsTable;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.Job;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.saved.SavedResult;

/** Lets the rows of a batch's table lead to their inputs and results. */
public final class BatchRows {
  private static final Map<ResultsTable, Batch> BATCHES =
      Collections.synchronizedMap(new WeakHashMap<>());

  private BatchRows() {}

  public static void attach(ResultsTable table, Batch batch) {
    BATCHES.put(table, batch);
  }

  /** Returns the batch of a table that {@link #attach} was given. */
  public static Batch batchOf(ResultsTable table) {
    return BATCHES.get(table);
  }

  /**
   * Reads the input of a result, by its folder within the output; null for one of an earlier batch.
   */
  public static ImagePlus input(Batch batch, String result) {
    return batch.jobOf(result).map(BatchRows::read).orElse(null);
  }

  /** Reads a restored image, by its folder within the output. */
  public static ImagePlus restored(Batch batch, String result) {
    SavedResult saved = new SavedResult(batch.output().resolve(result));
    Path file = saved.file(Product.RESTORED);
    ImagePlus restored = Images.read(file);
    restored.setTitle(Images.title(saved.report().name(), Product.RESTORED.title()));
    // The explorer finds the result's folder by this. Without a file's name, Save asks for one.
    FileInfo origin = new FileInfo();
    origin.directory = file.toAbsolutePath().getParent().toString();
    origin.fileName = "";
    restored.setFileInfo(origin);
    return restored;
  }

  private static ImagePlus read(Job job) {
    try (PixelSource image = job.open()) {
      return Images.copy(job.name(), new Input(image, job.settings()));
    }
  }
}

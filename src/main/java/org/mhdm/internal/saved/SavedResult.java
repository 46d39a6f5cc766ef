package org.mhdm.internal.saved;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.ResultFile;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.RunFile;
import org.mhdm.internal.report.SavedRun;
import org.mhdm.model.MhdmException;

/** A result's folder, of any release, opened for reading. Immutable. */
public final class SavedResult {
  private final Path folder;
  private final Report report;

  /** A folder that holds no result is refused. */
  public SavedResult(Path folder) {
    this.folder = folder;
    if (!isOne(folder)) {
      throw new MhdmException(folder + " is not the folder of a result.");
    }
    try (PixelSource restored = open(Product.RESTORED)) {
      report =
          SavedRun.read(Disk.read(folder.resolve(RunFile.NAME)), restored.info().withNotes(""));
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    } catch (MhdmException e) {
      throw new MhdmException(folder + ": " + e.getMessage(), e);
    }
  }

  public static boolean isOne(Path folder) {
    return Files.exists(folder.resolve(RunFile.NAME))
        && ResultFile.find(folder, Product.RESTORED.stem()).isPresent();
  }

  public Report report() {
    return report;
  }

  public boolean has(Product product) {
    return ResultFile.find(folder, product.stem()).isPresent();
  }

  /** Returns the path of one of its images. One that is not there is refused. */
  public Path file(Product product) {
    return ResultFile.find(folder, product.stem())
        .orElseThrow(() -> new MhdmException(folder + " lacks its " + product.stem() + " image."))
        .path();
  }

  /** Opens one of its images, which the caller closes. */
  public PixelSource open(Product product) {
    return ImageFiles.open(file(product));
  }
}

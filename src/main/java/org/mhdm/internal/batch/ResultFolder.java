package org.mhdm.internal.batch;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.io.FormatLimits;
import org.mhdm.internal.io.ResultFile;
import org.mhdm.internal.io.TiffWriter;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.disk.WorkFolder;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.pipeline.Outputs;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.ResidualPlot;
import org.mhdm.internal.report.ResultPage;
import org.mhdm.internal.report.RunFile;
import org.mhdm.internal.report.Thumbnail;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Format;
import org.mhdm.model.Option;

/**
 * One input's results in the making. They are written inside the {@link WorkFolder} of their place,
 * and moved there once they are whole. A copy in another process can write pieces too.
 */
public final class ResultFolder implements Outputs, Serializable {
  /** Describes the input and the settings, by which a later run knows the work as done. */
  static final String STAMP = ".stamp";

  private static final long serialVersionUID = 1L;
  private static final String TABLE = "residual.csv";
  private static final String PLOT = "residual.png";

  private final Job job;
  private final String stamp;
  private final Format format;

  /**
   * Where runs cannot lock the work folder, the later removes the earlier's files and never mixes
   * with them.
   */
  private final String attempt = Long.toHexString(ThreadLocalRandom.current().nextLong());

  private final EnumMap<Product, ImageInfo> infos = new EnumMap<>(Product.class);
  private transient Map<Product, TiffWriter> writers = new EnumMap<>(Product.class);
  private transient CompletableFuture<byte[]> plot;

  /** Starts on a job's results. This process or another must hold their work folder. */
  ResultFolder(Job job, String stamp) {
    this.job = job;
    this.stamp = stamp;
    format = job.settings().get(Option.FORMAT);
    try {
      Files.createDirectories(partial());
    } catch (IOException e) {
      throw Failures.writing(job.folder(), e);
    }
  }

  /** Returns something in a folder that no run writes, as a path within it; or null. */
  static Path foreign(Path folder) throws IOException {
    List<String> names =
        new ArrayList<>(
            Arrays.asList(STAMP, RunFile.NAME, TABLE, PLOT, ResultPage.NAME, Thumbnail.NAME));
    for (Product product : Product.values()) {
      for (Format any : Format.values()) {
        names.add(new ResultFile(Paths.get(""), product.stem(), any).path().toString());
      }
    }
    for (Path entry : Disk.contents(folder)) {
      if (!names.contains(entry.getFileName().toString())) {
        return entry.getFileName();
      }
      // Other programs add their labels and tables to an OME-Zarr.
      for (Path part :
          Files.isDirectory(entry) ? Disk.contents(entry) : Collections.<Path>emptyList()) {
        if (!part.getFileName().toString().matches("\\d+|\\.zattrs|\\.zgroup")) {
          return folder.relativize(part);
        }
      }
    }
    return null;
  }

  @Override
  public PixelSink open(Product product, ImageInfo info) {
    infos.put(product, info);
    writers.put(product, file(product).create(info));
    return writers.get(product);
  }

  @Override
  public boolean inMemory() {
    return false;
  }

  @Override
  public boolean needsPictures() {
    return true;
  }

  /** Sinks for the image-sized files that another process opened, which the caller closes. */
  public Map<Product, TiffWriter> reopen() {
    Map<Product, TiffWriter> sinks = new EnumMap<>(Product.class);
    infos.forEach(
        (product, info) -> {
          if (!product.isKernel()) {
            sinks.put(product, file(product).reopen(info));
          }
        });
    return sinks;
  }

  /** Closes the files that were opened here, so that other processes can take them up. */
  public void release() {
    for (Product product : Product.values()) {
      TiffWriter writer = writers == null ? null : writers.remove(product);
      if (writer != null) {
        writer.close();
      }
    }
  }

  /** Draws the plot beside the restoring, since loading the fonts takes long. */
  void beginPlot(List<Findings> channels) {
    plot = draw(channels);
  }

  /** Adds the report's files, puts the results in their place, and returns the completed report. */
  public Report commit(Report run) {
    release();
    Report report = run.withFormatNote(FormatLimits.note(format, run.image()));
    CompletableFuture<String> page =
        CompletableFuture.supplyAsync(() -> ResultPage.html(report, Task.silent().serial()));
    String json = report.json();
    infos.forEach(
        (product, info) ->
            file(product)
                .finish(
                    info,
                    product == Product.RESTORED ? report.info() : info.notes(),
                    report.name(),
                    json));
    try {
      Disk.write(partial().resolve(RunFile.NAME), json);
      Disk.write(partial().resolve(TABLE), report.residualTable());
      Disk.write(partial().resolve(STAMP), stamp);
      byte[] png = (plot != null ? plot : draw(report.channels())).join();
      if (png.length > 0) {
        Files.write(partial().resolve(PLOT), png);
      }
      Files.write(partial().resolve(Thumbnail.NAME), Thumbnail.png(report));
      Disk.write(partial().resolve(ResultPage.NAME), page.join());
      WorkFolder.moveIntoPlace(partial(), job.folder(), job::requireReplaceable);
    } catch (IOException e) {
      throw Failures.writing(job.folder(), e);
    }
    return report;
  }

  private static CompletableFuture<byte[]> draw(List<Findings> channels) {
    return CompletableFuture.supplyAsync(() -> ResidualPlot.png(channels));
  }

  private Path partial() {
    return WorkFolder.of(job.folder()).resolve(attempt);
  }

  /** The kernel's are small, and are read again by ImageJ and as a known PSF. */
  private ResultFile file(Product product) {
    return new ResultFile(partial(), product.stem(), product.isKernel() ? Format.IMAGEJ : format);
  }
}

package org.mhdm.internal.batch;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.disk.WorkFolder;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.pipeline.Memory;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.Version;
import org.mhdm.internal.saved.SavedResult;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Settings;

/** One image of a batch, and the place of its results. */
public final class Job implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Origin origin;
  private final String folder;
  private final Settings settings;
  private final boolean overwrite;

  /** Whether a result with a PSF that was shared by default counts as one of other settings. */
  private final boolean separate;

  /** The {@link Experiment#identity} of the images that it shares a PSF with; empty for none. */
  private final String sharedWith;

  Job(Origin origin, Path folder, Settings settings, BatchOptions options, String sharedWith) {
    this.origin = origin;
    this.folder = folder.toString();
    this.settings = settings;
    this.sharedWith = sharedWith;
    overwrite = options.overwrite;
    separate = options.separatePsfs;
  }

  /** Returns a text that is the same for all jobs that share a PSF, and empty for any other. */
  public String sharedWith() {
    return sharedWith;
  }

  /** Returns the share of a batch's time that it is taken to need, in any unit. */
  double weight() {
    return 1.0 + bytes();
  }

  /** Returns the {@link Memory#enoughFor} its image; 0 for a file that will fail in its turn. */
  double enoughMemory() {
    try (PixelSource image = open()) {
      return Memory.enoughFor(new Input(image, settings).info());
    } catch (RuntimeException e) {
      return 0;
    }
  }

  public PixelSource open() {
    return origin.open();
  }

  public String name() {
    return origin.name();
  }

  long bytes() {
    return origin.files().mapToLong(file -> file.toFile().length()).sum();
  }

  Origin origin() {
    return origin;
  }

  Path folder() {
    return Paths.get(folder);
  }

  public Settings settings() {
    return settings;
  }

  /**
   * The version that made the results which are there for this input and these settings, or null if
   * there are none. Other results in their place are refused, unless they may go.
   */
  public String doneBy() {
    String[] stamp = stamp();
    if (stamp != null
        && (stamp[1].equals(sharedWith)
            || (!separate
                && !sharedWith.startsWith(Experiment.ALL)
                && (stamp[1].isEmpty() || stamp[1].startsWith(Experiment.TAKEN_ALIKE))))) {
      return stamp[0];
    }
    try {
      if (Files.exists(folder())) {
        requireReplaceable(folder());
        Disk.requireClosed(folder());
      }
      return null;
    } catch (IOException e) {
      throw Failures.reading(folder(), e);
    }
  }

  /**
   * Returns the {@link #sharedWith} of the results that this version has made of this input with
   * these settings, or null if there are none.
   */
  String doneWith() {
    String[] stamp = stamp();
    return stamp != null && stamp[0].equals(Version.NUMBER) ? stamp[1] : null;
  }

  /**
   * Returns the version and the {@link #sharedWith} of the results that are there for this input
   * and these settings; null if there are none, or they are to be replaced.
   */
  private String[] stamp() {
    Path stamp = folder().resolve(ResultFolder.STAMP);
    if (overwrite || !Files.exists(stamp) || !SavedResult.isOne(folder())) {
      return null;
    }
    try {
      String[] found = Disk.read(stamp).split("\n", 2);
      // Version 1.0.0 did not note slices that were asked for.
      boolean unnoted = found[0].equals("1.0.0") && settings.get(Option.PAGES) == Pages.SLICES;
      String work = work(unnoted ? settings.with(Option.PAGES, null) : settings);
      return found.length == 2 && found[1].startsWith(work)
          ? new String[] {found[0], found[1].substring(work.length())}
          : null;
    } catch (IOException e) {
      throw Failures.reading(folder(), e);
    }
  }

  /**
   * Waits until no other run is at work on these results, and keeps others off until it is closed.
   */
  public WorkFolder claim(Task task) {
    return WorkFolder.take(
        folder(),
        () -> {
          task.checkCancelled();
          task.report(0, "waiting for another run that is at work on " + folder);
        });
  }

  /**
   * Returns the line for the log if another run has done this job since it was found pending, or
   * else null.
   */
  public String doneMeanwhile() {
    return doneBy() == null ? null : "Done by another run meanwhile, in " + folder + ".";
  }

  /** Does all of a job here, and returns the lines for the log. */
  @SuppressWarnings("try") // the claim is only held
  public List<String> restore(SharedModel shared, Task task) {
    try (PixelSource image = open();
        WorkFolder claimed = claim(task)) {
      String done = doneMeanwhile();
      if (done != null) {
        return Collections.singletonList(done);
      }
      ResultFolder results = begin();
      try {
        Model model = model(image, shared, task.part(0, Pipeline.FIT));
        results.beginPlot(model.findings());
        Report report =
            Pipeline.apply(
                name(), image, model, Product.of(settings), results, task.part(Pipeline.FIT, 1));
        return results.commit(report).summary();
      } finally {
        results.release();
      }
    }
  }

  /** Returns the shared model as it holds for this file, or where that is null this file's own. */
  public Model model(PixelSource image, SharedModel shared, Task task) {
    return shared == null
        ? fitAlone(image, task)
        : shared.of(
            image,
            sharedWith.startsWith(Experiment.ALL) ? null : () -> fitAlone(image, task.part(1, 1)),
            task);
  }

  private Model fitAlone(PixelSource image, Task task) {
    try (PixelSource kernel = origin.openKernel(settings)) {
      return Model.fit(Collections.singletonList(image), settings, kernel, task);
    }
  }

  /**
   * Starts on the results of a job that is not done, and that this process or another has {@link
   * #claim}ed.
   */
  public ResultFolder begin() {
    return new ResultFolder(this, Version.NUMBER + "\n" + work(settings) + sharedWith);
  }

  /** One line on a failure, which names the file. */
  public String explain(Throwable failure) {
    String cause =
        failure instanceof MhdmException
            ? failure.getMessage()
            : failure instanceof OutOfMemoryError
                ? Memory.exhausted()
                : "An unexpected fault: " + failure;
    return origin.isNamedIn(cause) ? cause : origin.file() + ": " + cause;
  }

  /** Refuses to replace what is in the place of the results, which may have been moved aside. */
  void requireReplaceable(Path earlier) throws IOException {
    if (!Files.isDirectory(earlier)) {
      throw new MhdmException(folder + " is in the way of the results.");
    }
    Path foreign = ResultFolder.foreign(earlier);
    if (foreign != null) {
      throw Failures.wouldLose(folder(), foreign);
    }
    String kernel = KnownKernel.named(settings);
    for (Path entry : Disk.contents(earlier)) {
      if (isSame(entry, origin.file()) || (kernel != null && isSame(entry, Paths.get(kernel)))) {
        throw Failures.wouldLose(folder(), entry.getFileName());
      }
    }
    if (!overwrite && !Disk.contents(earlier).isEmpty()) {
      throw new MhdmException(
          folder
              + " holds results of another input or other settings. Option overwrite replaces them.");
    }
  }

  private static boolean isSame(Path entry, Path input) throws IOException {
    return Files.exists(input) && Files.isSameFile(entry, input);
  }

  /** The stamp between the version, which is its first line, and the {@link #sharedWith}. */
  private String work(Settings used) {
    String kernel = KnownKernel.named(used);
    return used.with(Option.THREADS, null).with(Option.DEVICE, null)
        + "\n"
        + origin.identity()
        + (kernel == null ? "" : Origin.identity(Paths.get(kernel)));
  }
}

package org.mhdm.internal.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.report.ResultPage;
import org.mhdm.internal.report.Version;
import org.mhdm.internal.saved.SavedResult;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Rounding;
import org.mhdm.model.Format;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/**
 * Restores files and folders. A file that fails is reported and the rest go on; one whose results
 * are there already is passed over, so the same batch resumes where it was killed.
 *
 * <pre>{@code
 * Batch batch = new Batch(inputs, settings, options, log);
 * batch.run(progress);
 * Summary summary = batch.summarise();
 * }</pre>
 */
public final class Batch {
  private final Settings settings;
  private final BatchOptions options;
  private final Consumer<String> log;
  private final Sharing sharing;
  private final Gathering gathering;
  private final List<Job> jobs = new ArrayList<>();
  private final Map<Job, String> failures = new LinkedHashMap<>();

  /** The path within the output that is named after each file. */
  private final Map<Origin, Path> folders;

  /** How many tables and gathered images could not be written. */
  private int unwritten;

  /** Finds the files. The log gets a line for each finding and failure. */
  public Batch(List<Path> inputs, Settings settings, BatchOptions options, Consumer<String> log) {
    this.settings = settings;
    this.options = options;
    this.log = log;
    String kernel = KnownKernel.named(settings);
    if (kernel != null) {
      // A bad one would fail every file alike.
      options.reader.read(Paths.get(kernel), 0).close();
    }
    folders = Inputs.find(inputs, options, log);
    List<Origin> files = new ArrayList<>(folders.keySet());
    if (files.size() > 1 || inputs.stream().anyMatch(Files::isDirectory)) {
      requireWritable(options.output);
    }
    gathering = options.gather ? new Gathering(options.output, log) : null;
    sharing =
        new Sharing(
            inputs,
            files,
            settings,
            options,
            image -> new Job(image, resultFolder(image), settings, options, "").doneWith());
    FileSets sets = new FileSets(files);
    for (long i = options.shard - 1L; i < files.size(); i += options.shards) {
      Origin file = files.get((int) i);
      for (Origin image : file.each(file.contents())) {
        if (!sets.isTaken(image, (int) i)) {
          jobs.add(new Job(image, resultFolder(image), settings, options, sharing.join(image)));
        }
      }
    }
    sharing.announcements().forEach(log);
  }

  private Path resultFolder(Origin image) {
    Path folder = folders.get(image.whole());
    while (image.isOneOfSeveral() && folders.containsValue(folder)) {
      folder = folder.resolveSibling(folder.getFileName() + image.suffix());
    }
    return options.output.resolve(folder);
  }

  /** Does the work on this machine, one experiment after another. */
  public void run(Progress progress) {
    run(Pipeline.task(settings, new TimeLeft(progress)));
  }

  /** Does the same on the threads of a given task. */
  public void run(Task all) {
    List<Job> pending = pending();
    double total = pending.stream().mapToDouble(Job::weight).sum();
    double before = 0;
    Map<String, List<Job>> experiments =
        pending.stream()
            .collect(
                Collectors.groupingBy(Job::sharedWith, LinkedHashMap::new, Collectors.toList()));
    for (List<Job> own : experiments.values()) {
      double after = before + own.stream().mapToDouble(Job::weight).sum() / total;
      Task task = all.part(before, Math.min(1, after));
      SharedModel shared = sharedModel(own, task.part(0, 0));
      own.removeIf(this::hasFailed);
      new JobRunner(this, own, pending).run(shared, settings, task);
      before = after;
    }
  }

  /** The jobs that are neither done nor barred by other results, both of which it reports. */
  public List<Job> pending() {
    List<Job> pending = new ArrayList<>();
    int outdated = 0;
    for (Job job : jobs) {
      try {
        String version = job.doneBy();
        if (version == null) {
          pending.add(job);
        } else if (version.equals(Version.NUMBER)) {
          log.accept(
              job.name()
                  + ": Done already, in "
                  + job.folder()
                  + "."
                  + (job.sharedWith().isEmpty() || job.sharedWith().equals(job.doneWith())
                      ? ""
                      : " Its PSF is not the one that the other files share, so it is not comparable with them. Option overwrite redoes all."));
        } else {
          log.accept(job.name() + ": Done by version " + version + ", in " + job.folder() + ".");
          outdated++;
        }
      } catch (RuntimeException e) {
        failed(job, job.explain(e));
      }
    }
    if (outdated > 0) {
      log.accept(
          "Results of another version were left as they are: "
              + outdated
              + ". Version "
              + Version.NUMBER
              + " can give other pixels. To redo them, use option overwrite or another output folder.");
    }
    return pending;
  }

  /**
   * Returns the model of jobs with one {@link Job#sharedWith}, or null where each gets its own. If
   * it cannot be fitted, they have all {@link #hasFailed}.
   */
  public SharedModel sharedModel(List<Job> sharers, Task task) {
    try {
      return sharing.fit(sharers.get(0).sharedWith(), task);
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      sharers.forEach(job -> failed(job, job.explain(e)));
      return null;
    }
  }

  /** Returns the folder that takes the results. */
  public Path output() {
    return options.output;
  }

  public boolean hasFailed(Job job) {
    return failures.containsKey(job);
  }

  /** Writes lines on a job to the log. */
  public void say(Job job, List<String> lines) {
    lines.forEach(line -> log.accept(job.name() + ": " + line));
  }

  public void failed(Job job, String why) {
    failures.put(job, why);
    log.accept("Failed: " + why);
  }

  /** Copies the restored images into one folder, if that was asked for, and joins each plate's. */
  public void gather() {
    Map<Origin, Map<String, Path>> plates = new LinkedHashMap<>();
    for (Job job : jobs) {
      if (gathering != null && !hasFailed(job)) {
        attempt(() -> gathering.add(job.folder()));
        if (!job.origin().field().isEmpty()
            && options.series == 0
            && settings.get(Option.FORMAT) == Format.OME_ZARR) {
          plates
              .computeIfAbsent(job.origin().whole(), plate -> new HashMap<>())
              .put(job.origin().field(), job.folder());
        }
      }
    }
    plates.forEach(
        (plate, fields) ->
            attempt(() -> gathering.addPlate(plate.file(), folders.get(plate), fields)));
  }

  /** Writes a table or a gathered image. A failure is reported, and the rest go on. */
  private void attempt(Runnable writing) {
    try {
      writing.run();
    } catch (MhdmException e) {
      unwritten++;
      log.accept("Failed: " + e.getMessage());
    }
  }

  /** A sentence on how the files fared. */
  public String tally(Summary summary) {
    long unchanged = count(summary.unchanged());
    long doubted = count(summary.toCheck());
    return (size() - failures() - unchanged)
        + " of "
        + size()
        + " files are done"
        + (unchanged == 0 ? "." : ", and " + unchanged + " left unchanged.")
        + (doubted == 0 ? "" : " Verdict check: " + doubted + (doubted == 1 ? " file." : " files."))
        + (Double.isInfinite(summary.scaleToFit())
            ? ""
            : " Peaks were clipped: with option output_scale "
                + Rounding.text(summary.scaleToFit())
                + " all files fit.")
        + (unwritten == 0
            ? ""
            : " Tables or gathered images that could not be written: " + unwritten + ".");
  }

  /** Returns how many of this batch's jobs have one of these result folders within the output. */
  private long count(Set<String> results) {
    return jobs.stream()
        .filter(
            job ->
                !hasFailed(job)
                    && results.contains(options.output.relativize(job.folder()).toString()))
        .count();
  }

  /** The number of files, those of other shards left out. */
  public int size() {
    return jobs.size();
  }

  public int failures() {
    return failures.size();
  }

  /** Returns whether every file was restored, and every table and gathered image written. */
  public boolean isComplete() {
    return failures.isEmpty() && unwritten == 0;
  }

  /**
   * Writes the table and its page, and returns the table. It covers every result in the output
   * folder, so that it never loses an earlier batch's rows; a shard has a table of its own files.
   */
  public Summary summarise() {
    List<Path> results = new ArrayList<>();
    if (options.shards > 1) {
      jobs.stream()
          .filter(job -> !failures.containsKey(job))
          .forEach(job -> results.add(job.folder()));
    } else if (Files.isDirectory(options.output)) {
      findResults(options.output, results);
    }
    Summary summary = new Summary(options.output, results, failures);
    attempt(() -> summary.write(ofShard(Summary.NAME)));
    attempt(() -> summary.writePage(ofShard(ResultPage.NAME)));
    return summary;
  }

  /**
   * Returns a file of the output folder, with the shard's number in its name if there are several.
   */
  private Path ofShard(String name) {
    return options.output.resolve(
        options.shards == 1
            ? name
            : name.replace(".", "-" + options.shard + "-of-" + options.shards + "."));
  }

  /**
   * Returns the job whose results lie in this folder within the output, if it is one of this
   * batch's.
   */
  public Optional<Job> jobOf(String result) {
    return jobs.stream()
        .filter(job -> job.folder().equals(options.output.resolve(result)))
        .findFirst();
  }

  /** One message at the start, in place of one for every file. */
  private static void requireWritable(Path folder) {
    try {
      Files.delete(Files.createTempFile(Disk.folder(folder), ".", null));
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  private static void findResults(Path folder, List<Path> results) {
    try {
      for (Path entry : Disk.list(folder)) {
        if (entry.getFileName().toString().startsWith(".")) {
          continue;
        }
        if (SavedResult.isOne(entry)) {
          results.add(entry);
        } else if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) && Files.isReadable(entry)) {
          findResults(entry, results);
        }
      }
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
  }
}

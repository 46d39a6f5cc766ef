package org.mhdm.internal.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import net.imglib2.util.Intervals;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.Job;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.WorkFolder;
import org.mhdm.internal.pipeline.Piece;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.report.Observations;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Progress;
import scala.Tuple2;

/**
 * Does a batch on Spark: a small file is one task, and a large one a task for each frame or tile.
 */
@SuppressWarnings("serial") // its lambdas go only to the run's own executors
final class Cluster {
  /**
   * A file of more pixels is split. A smaller one takes seconds, which splitting would not shorten.
   */
  private static final long SPLIT_PIXELS = 1 << 22;

  /**
   * The share of an executor's heap that its tasks plan on; Spark and the collector have the rest.
   */
  private static final double HEAP_SHARE = 0.5;

  /**
   * The split files whose pieces are restored together. The driver holds up to 4 MB of pictures for
   * each of their channels.
   */
  private static final int FILES_AT_ONCE = 32;

  private final JavaSparkContext spark;
  private final Batch batch;
  private final int threads;
  private final long bytes;
  private final long splitPixels;

  Cluster(JavaSparkContext spark, Batch batch) {
    this.spark = spark;
    this.batch = batch;
    SparkConf conf = spark.getConf();
    threads = conf.getInt("spark.task.cpus", 1);
    long share =
        (long)
            (HEAP_SHARE
                * heap(conf, spark.isLocal())
                / Math.max(1, executorCores(spark) / threads));
    bytes = conf.getSizeAsBytes("spark.mhdm.pieceMemory", share);
    splitPixels = conf.getLong("spark.mhdm.splitPixels", SPLIT_PIXELS);
  }

  /** Under {@code local[N]} the tasks run in the driver, whatever an executor would be given. */
  static long heap(SparkConf conf, boolean local) {
    return local
        ? Runtime.getRuntime().maxMemory()
        : conf.getSizeAsMb("spark.executor.memory", "1g") << 20;
  }

  /** Unless it is told, an executor has one core on YARN and Kubernetes, and else its machine's. */
  private static int executorCores(JavaSparkContext spark) {
    if (spark.isLocal()) {
      String count = spark.master().replaceFirst("^local\\[?([\\d*]*).*", "$1");
      return count.equals("*")
          ? Runtime.getRuntime().availableProcessors()
          : count.isEmpty() ? 1 : Integer.parseInt(count);
    } else if (spark.getConf().contains("spark.executor.cores")
        || spark.master().matches("yarn.*|k8s:.*")) {
      return spark.getConf().getInt("spark.executor.cores", 1);
    }
    return spark
        .parallelize(Collections.singletonList(0), 1)
        .map(any -> Runtime.getRuntime().availableProcessors())
        .first();
  }

  void run() {
    List<Job> pending = batch.pending();
    Map<String, SharedModel> models = new HashMap<>();
    pending.stream()
        .collect(Collectors.groupingBy(Job::sharedWith))
        .forEach((key, jobs) -> models.put(key, batch.sharedModel(jobs, Task.silent())));
    pending.removeIf(batch::hasFailed);
    if (pending.isEmpty()) {
      return;
    }
    Broadcast<Map<String, SharedModel>> shared = spark.broadcast(models);
    List<Job> large = restoreSmall(pending, shared);
    // Each wave's models pass through the driver, so a wave is only as large as fills the cluster.
    for (int from = 0, to; from < large.size(); from = to) {
      to = Math.min(large.size(), from + spark.defaultParallelism());
      claimAndRestore(large.subList(from, to), shared);
    }
  }

  /** Keeps other runs off the large files' results, from the driver, while executors write them. */
  private void claimAndRestore(List<Job> jobs, Broadcast<Map<String, SharedModel>> shared) {
    Map<Job, WorkFolder> claims = new LinkedHashMap<>();
    List<Job> undone = new ArrayList<>();
    try {
      for (Job job : jobs) {
        Outcome<String> done =
            Outcome.of(
                job,
                () -> {
                  claims.put(job, job.claim(sayingOnce(job)));
                  return job.doneMeanwhile();
                });
        if (done.failure != null) {
          batch.failed(job, done.failure);
        } else if (done.value != null) {
          batch.say(job, Collections.singletonList(done.value));
        } else {
          undone.add(job);
        }
      }
      restoreLarge(undone, shared);
    } finally {
      claims.values().forEach(WorkFolder::close);
    }
  }

  /** Restores the small files, and returns the others. */
  private List<Job> restoreSmall(List<Job> jobs, Broadcast<Map<String, SharedModel>> shared) {
    int cpus = threads;
    long most = splitPixels;
    List<Outcome<List<String>>> outcomes =
        spark
            .parallelize(jobs, jobs.size())
            .map(
                job ->
                    Outcome.of(
                        job,
                        () ->
                            pixels(job) > most
                                ? null
                                : job.restore(shared.value().get(job.sharedWith()), task(cpus))))
            .collect();
    List<Job> large = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      if (outcomes.get(i).failure == null && outcomes.get(i).value == null) {
        large.add(jobs.get(i));
      } else {
        report(jobs.get(i), outcomes.get(i));
      }
    }
    return large;
  }

  private void restoreLarge(List<Job> jobs, Broadcast<Map<String, SharedModel>> shared) {
    int cpus = threads;
    long memory = bytes;
    List<Outcome<SplitJob>> prepared =
        spark
            .parallelize(jobs, Math.max(1, jobs.size()))
            .map(
                job ->
                    Outcome.of(
                        job,
                        () ->
                            new SplitJob(
                                job, shared.value().get(job.sharedWith()), memory, task(cpus))))
            .collect();
    List<SplitJob> splits = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      if (prepared.get(i).failure == null) {
        splits.add(prepared.get(i).value);
      } else {
        batch.failed(jobs.get(i), prepared.get(i).failure);
      }
    }
    for (int from = 0; from < splits.size(); from += FILES_AT_ONCE) {
      restorePieces(
          new ArrayList<>(splits.subList(from, Math.min(splits.size(), from + FILES_AT_ONCE))));
    }
  }

  private void restorePieces(List<SplitJob> splits) {
    int cpus = threads;
    List<Tuple2<Integer, Piece>> pieces = new ArrayList<>();
    for (int i = 0; i < splits.size(); i++) {
      for (Piece piece : splits.get(i).pieces(bytes)) {
        pieces.add(new Tuple2<>(i, piece));
      }
    }
    Broadcast<List<SplitJob>> sent = spark.broadcast(splits);
    Map<Integer, Outcome<Observations>> outcomes =
        spark
            .parallelize(pieces, Math.max(1, pieces.size()))
            .map(
                piece -> {
                  SplitJob split = sent.value().get(piece._1());
                  return Collections.singletonMap(
                      piece._1(),
                      Outcome.of(split.job, () -> split.restore(piece._2(), task(cpus))));
                })
            .fold(Collections.emptyMap(), Cluster::joined);
    sent.destroy();
    for (int i = 0; i < splits.size(); i++) {
      SplitJob split = splits.get(i);
      Outcome<Observations> seen = outcomes.get(i);
      if (seen.failure != null) {
        batch.failed(split.job, seen.failure);
      } else {
        report(split.job, Outcome.of(split.job, () -> split.commit(seen.value)));
      }
    }
  }

  /** Joins what pieces have shown, by their file's number. The driver does so as they arrive. */
  private static Map<Integer, Outcome<Observations>> joined(
      Map<Integer, Outcome<Observations>> one, Map<Integer, Outcome<Observations>> other) {
    Map<Integer, Outcome<Observations>> both = new HashMap<>(one);
    other.forEach((file, seen) -> both.merge(file, seen, (a, b) -> a.and(b, Observations::and)));
    return both;
  }

  private void report(Job job, Outcome<List<String>> outcome) {
    if (outcome.failure == null) {
      batch.say(job, outcome.value);
    } else {
      batch.failed(job, outcome.failure);
    }
  }

  private static long pixels(Job job) {
    try (PixelSource image = job.open()) {
      ImageInfo info = image.info();
      return Intervals.numElements(info.interval()) * info.channels() * info.frames();
    }
  }

  /** Returns a task whose first activity goes to the batch's log. */
  private Task sayingOnce(Job job) {
    AtomicBoolean said = new AtomicBoolean();
    return new Task(
        1,
        (fraction, activity) -> {
          if (!said.getAndSet(true)) {
            batch.say(job, Collections.singletonList(activity));
          }
        });
  }

  private static Task task(int threads) {
    System.setProperty("java.awt.headless", "true");
    return new Task(threads, Progress.NONE);
  }
}

package org.mhdm.internal.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.cli.Main;

/** The class for {@code spark-submit}. It takes the arguments of {@code mhdm deconvolve}. */
public final class SparkMain {
  private SparkMain() {}

  public static void main(String[] args) {
    int code = Main.deconvolveWith(SparkMain::run, args);
    // YARN counts any call of exit as a failure.
    if (code != 0) {
      System.exit(code);
    }
  }

  private static void run(Batch batch) {
    try (JavaSparkContext spark =
        new JavaSparkContext(new SparkConf().setIfMissing("spark.app.name", "mhdm"))) {
      new Cluster(spark, batch).run();
    }
  }
}

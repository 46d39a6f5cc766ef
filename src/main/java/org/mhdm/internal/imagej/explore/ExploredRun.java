package org.mhdm.internal.imagej.explore;

import ij.ImagePlus;
import java.util.List;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.pipeline.Decomposed;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;

/**
 * A result that has just been made, whose scales are computed from its input when they are asked
 * for.
 */
final class ExploredRun extends Explored {
  private final Run run;

  ExploredRun(Run run) {
    this.run = run;
  }

  @Override
  void mark(ImagePlus image) {
    run.mark(image);
  }

  @Override
  void place(ImagePlus image) {
    run.input().placeInSpace(image);
  }

  @Override
  Report report() {
    return run.report();
  }

  @Override
  int steps() {
    return run.model().steps();
  }

  @Override
  Volume input(int channel, int frame) {
    return scales().input(channel, frame);
  }

  @Override
  List<Volume> imageScales(int channel, int frame, Task task) {
    return scales().imageScales(channel, frame, task);
  }

  @Override
  List<Volume> kernelScales(int channel, Task task) {
    return scales().kernelScales(channel, task);
  }

  @Override
  void mix(double[] weights, PixelSink sink, Task task) {
    scales().mix(weights, sink, task);
  }

  private Decomposed scales() {
    return new Decomposed(run.input(), run.model());
  }
}

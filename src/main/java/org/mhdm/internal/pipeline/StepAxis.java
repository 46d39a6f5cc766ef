package org.mhdm.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import net.imglib2.Interval;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;

/**
 * Where the steps lie in one of the four stacks: along the slices for planes, and along the frames
 * for volumes, where the steps of each time point follow one another.
 */
public final class StepAxis {
  private final ImageInfo picture;
  private final int steps;

  /** The axis of a stack of so many pictures like this one. */
  public StepAxis(ImageInfo picture, int steps) {
    this.picture = picture;
    this.steps = steps;
  }

  /** One step's picture of a channel and frame. */
  public Volume read(PixelSource stack, int step, int channel, int frame) {
    return stack.read(channel, frame(frame, step), interval(picture.interval(), step));
  }

  /** The part of a stack that takes one step's picture. */
  PixelSink sink(PixelSink stack, int step) {
    return (channel, frame, interval, pixels) ->
        stack.write(channel, frame(frame, step), interval(interval, step), pixels);
  }

  /** The stack, with each plane labelled with its step. */
  ImageInfo info(Product product) {
    ImageInfo stack =
        picture.withSizes(
            picture.width(),
            picture.height(),
            alongSlices() ? steps : picture.slices(),
            picture.channels(),
            picture.frames() * (alongSlices() ? 1 : steps));
    List<String> labels = new ArrayList<>();
    for (int frame = 0; frame < stack.frames(); frame++) {
      for (int slice = 0; slice < stack.slices(); slice++) {
        String label = product.label(alongSlices() ? slice : frame % steps);
        if (!alongSlices() && picture.frames() > 1) {
          label += " of frame " + (frame / steps + 1);
        }
        for (int channel = 0; channel < stack.channels(); channel++) {
          labels.add(label);
        }
      }
    }
    return (alongSlices() ? stack : stack.withFrameInterval(0, stack.timeUnit()))
        .withLabels(labels);
  }

  private boolean alongSlices() {
    return picture.slices() == 1;
  }

  private int frame(int frame, int step) {
    return alongSlices() ? frame : frame * steps + step;
  }

  private Interval interval(Interval interval, int step) {
    return alongSlices() ? Grids.slices(interval, step, 1) : interval;
  }
}

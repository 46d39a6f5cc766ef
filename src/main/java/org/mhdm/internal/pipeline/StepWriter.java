package org.mhdm.internal.pipeline;

import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Volume;

/** Turns a run of iterates into the pictures of two stacks: the iterates and their differences. */
final class StepWriter implements ObjIntConsumer<Volume> {
  /** Stands for a stack that nobody asked for. */
  static final ObjIntConsumer<Volume> NONE = (picture, step) -> {};

  private final ObjIntConsumer<Volume> scales;
  private final ObjIntConsumer<Volume> iterates;
  private Volume last;
  private int written;

  StepWriter(ObjIntConsumer<Volume> scales, ObjIntConsumer<Volume> iterates) {
    this.scales = scales;
    this.iterates = iterates;
  }

  @Override
  public void accept(Volume iterate, int step) {
    Volume scale = iterate.copy();
    if (last != null) {
      scale.add(-1, last);
    }
    scales.accept(scale, step);
    iterates.accept(iterate, step);
    last = iterate;
    written = step + 1;
  }

  /** Fills the stacks of a channel that stopped before the others, and returns its last iterate. */
  Volume fillTo(int steps) {
    while (written < steps) {
      accept(last.copy(), written);
    }
    return last.copy();
  }
}

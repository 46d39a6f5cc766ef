package org.mhdm.internal.method;

import java.util.function.ObjIntConsumer;
import net.imglib2.Interval;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** Restores the tiles of one plane or volume so that they agree. Threads may share it. */
public interface Tiles {
  /**
   * Restores a tile, which is the method's to overwrite.
   *
   * @param place where it lies in the whole
   * @param each is given the last iterate with its number, or each iterate
   */
  void restore(
      Volume tile, Interval place, boolean eachStep, Task task, ObjIntConsumer<Volume> each);

  /** As {@link Restorer#uncertainty}, for a tile at this place in the whole. */
  Volume uncertainty(Volume tile, Interval place, Task task);

  /** Nearly these tiles at so many times the strength, with no new work on the whole; or null. */
  default Tiles stronger(double factor) {
    return null;
  }

  /** For a block that needs nothing from outside itself. */
  static Tiles apart(Restorer restorer) {
    return new Tiles() {
      @Override
      public void restore(
          Volume tile, Interval place, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
        restorer.imageIterates(tile, eachStep, task, each);
      }

      @Override
      public Volume uncertainty(Volume tile, Interval place, Task task) {
        return restorer.uncertainty(tile, place, task);
      }

      @Override
      public Tiles stronger(double factor) {
        Restorer stronger = restorer.stronger(factor);
        return stronger == null ? null : apart(stronger);
      }
    };
  }
}

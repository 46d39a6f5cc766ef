package org.mhdm.internal.method;

import java.io.Serializable;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.task.Task;

/**
 * A method's second half: it restores any frame or tile of the channel that it was fitted on. It is
 * immutable, and hands out only fresh volumes.
 */
public interface Restorer extends Serializable {
  Findings findings();

  /** How many pixels of surroundings a tile needs along an axis, to match the untiled result. */
  int margin(int axis);

  /**
   * The floats that restoring a block of this size along three axes, in a whole of this size, holds
   * at once, where that can be more than {@link Estimator#floatsPerPixel} says.
   */
  default double floats(int[] size, Interval whole) {
    return 0;
  }

  /** Returns whether a device can restore a block of this size, in a whole of this size. */
  default boolean fits(Device device, int[] size, Interval whole) {
    return true;
  }

  /**
   * A method that must know something of the whole plane or volume reads it here, so that tiles
   * agree.
   */
  default Tiles forTiles(RandomAccessibleInterval<FloatType> whole, Task task) {
    return Tiles.apart(this);
  }

  /**
   * Returns the restorer for one plane or volume of a time-lapse, which may draw on the frames
   * around it. That one is not serialisable.
   */
  default Restorer among(Frames frames) {
    return this;
  }

  /** The same at so many times the strength, with no new fit; null where there is no such thing. */
  default Restorer stronger(double factor) {
    return null;
  }

  /**
   * Returns the restorer for one of several images that share this one's PSF, steps and unit. Its
   * findings are that image's own, with any {@link Findings#contradiction}.
   *
   * @param typical the blur that most of those images show
   */
  default Restorer adoptedBy(Supplier<SampledChannel> image, BlurSignature typical, Task task) {
    return this;
  }

  /** The restored block. The argument is the method's to overwrite, which saves memory. */
  default Volume restore(Volume block, Task task) {
    Volume[] last = new Volume[1];
    imageIterates(block, false, task, (image, step) -> last[0] = image);
    return last[0];
  }

  /**
   * Gives the last U_n with its number, or U_0, U_1 and so on, one for each of the findings'
   * residuals. The block is the method's to overwrite.
   */
  void imageIterates(Volume block, boolean eachStep, Task task, ObjIntConsumer<Volume> each);

  /**
   * Returns the standard deviation that the noise leaves in each voxel of a plane or volume once it
   * is restored; null where the method has no such map. The block is the method's to overwrite.
   *
   * @param place where the block lies in the image
   */
  default Volume uncertainty(Volume block, Interval place, Task task) {
    return null;
  }

  /** The PSF: unit sum, centre at index size / 2. */
  Volume psf(Task task);

  /**
   * Gives K_0, K_1 and so on, as many as image iterates, each of the PSF's size. The last is the
   * PSF.
   */
  void kernelIterates(Task task, ObjIntConsumer<Volume> each);
}

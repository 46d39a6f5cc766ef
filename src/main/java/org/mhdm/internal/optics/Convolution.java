package org.mhdm.internal.optics;

import java.io.Serializable;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.fourier.Tabulation;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * A blur as it acts on blocks. The cosine basis serves a blur that is even in each axis. Any other
 * needs the Hartley basis, where mirrored borders are imitated by padding.
 */
public final class Convolution implements Serializable {
  private static final long serialVersionUID = 1L;

  /** An awkward length is padded by at least this, so that the padding's own end is not felt. */
  private static final int LEAST_PADDING = 16;

  /** An axis up to this long is not padded: that would cost more than its slower transform. */
  private static final int SHORT_AXIS = 256;

  private final Psf blur;
  private final Boundary boundary;

  /** The kernel, where it is not even in each axis; otherwise null. */
  private final Volume skewed;

  public Convolution(Psf blur, Boundary boundary) {
    this.blur = blur;
    this.boundary = boundary;
    boolean isSkewed = blur instanceof SampledPsf && !((SampledPsf) blur).isEven();
    skewed = isSkewed ? ((SampledPsf) blur).kernel() : null;
  }

  /** The basis of a block once it is padded. */
  public Basis basis(Volume block) {
    int[] size = block.size();
    for (int axis = 0; axis < size.length && boundary == Boundary.MIRROR; axis++) {
      int length = size[axis];
      if (skewed != null) {
        size[axis] = Basis.friendlySize(length + Math.min(length, 2 * skewed.size(axis)));
      } else if (length > SHORT_AXIS && Basis.friendlySize(length) > length) {
        size[axis] = Basis.friendlySize(length + LEAST_PADDING);
      }
    }
    return new Basis(skewed == null ? boundary : Boundary.PERIODIC, size);
  }

  /** The block at its basis's size: the block itself where it needs no padding. */
  public Volume pad(Volume block) {
    return Padding.extend(
        block,
        basis(block).size(),
        along -> skewed == null ? 0 : 0.5 - 0.5 * Math.cos(Math.PI * along));
  }

  /** The padded block's coefficients, in a new array. */
  public float[] coefficients(Volume block, Task task) {
    float[] values = pad(block).values();
    float[] coefficients = values == block.values() ? values.clone() : values;
    basis(block).forward(coefficients, task);
    return coefficients;
  }

  /** What {@link #blur} takes. */
  public float[] values(Basis basis, Task task) {
    return skewed == null
        ? sample(basis, task)
        : basis.transfer(wrapped(skewed, basis.size()), task);
  }

  /** Blurs the pixels of a padded block in place, by the PSF or by its point reflection. */
  public void blur(Basis basis, float[] pixels, float[] values, boolean adjoint, Task task) {
    if (skewed != null) {
      basis.blur(pixels, values, adjoint, task);
      return;
    }
    basis.forward(pixels, task);
    task.forBlocks(
        pixels.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            pixels[i] *= (values[i] + 1) - 1;
          }
        });
    basis.inverse(pixels, task);
  }

  /** Turns an observation's coefficients F into H* F in place, and returns |H|^2. */
  public float[] match(Basis basis, float[] coefficients, Task task) {
    if (skewed != null) {
      float[] transfer = values(basis, task);
      basis.convolve(coefficients, transfer, true, task);
      float[] power = new float[transfer.length];
      basis.addPower(transfer, 1, power, task);
      return power;
    }
    float[] transfer = sample(basis, task);
    multiply(coefficients, transfer, task);
    return transfer;
  }

  /** H on a basis; its magnitude for a skewed kernel. */
  public float[] sample(Basis basis, Task task) {
    if (blur instanceof SampledPsf) {
      return blur.sample(basis.frequencies(0), basis.frequencies(1));
    }
    return Tabulation.of(basis, blur::row, task);
  }

  /** Multiplies the coefficients by H, and squares H. */
  private static void multiply(float[] coefficients, float[] transfer, Task task) {
    task.forBlocks(transfer.length, (from, to) -> multiply(coefficients, transfer, from, to));
  }

  private static void multiply(float[] coefficients, float[] transfer, int from, int to) {
    for (int i = from; i < to; i++) {
      // Adding 1 rounds a tail of subnormal numbers, which are slow, to 0.
      float passed = (transfer[i] + 1) - 1;
      coefficients[i] *= passed;
      transfer[i] = passed * passed;
    }
  }

  /** The kernel, wrapped round along any axis where it is longer than the basis. */
  private static Volume wrapped(Volume kernel, int[] limit) {
    int[] size = kernel.size();
    for (int axis = 0; axis < size.length; axis++) {
      size[axis] = Math.min(size[axis], limit[axis]);
    }
    Volume wrapped = new Volume(size);
    for (int from = 0; from < kernel.values().length; from++) {
      int to = 0;
      for (int axis = 0, rest = from, stride = 1; axis < size.length; stride *= size[axis++]) {
        int offset = rest % kernel.size(axis) - kernel.size(axis) / 2;
        to += stride * Math.floorMod(offset + size[axis] / 2, size[axis]);
        rest /= kernel.size(axis);
      }
      wrapped.values()[to] += kernel.values()[from];
    }
    return wrapped;
  }
}

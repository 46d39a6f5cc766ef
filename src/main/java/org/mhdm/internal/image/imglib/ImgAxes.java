package org.mhdm.internal.image.imglib;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.ByteType;
import net.imglib2.type.numeric.integer.ShortType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.text.Lengths;
import org.mhdm.model.MhdmException;

/**
 * Which axes of an ImgLib2 image are x, y, z, channel and time. An ImageJ2 {@code ImgPlus} or
 * {@code Dataset} says so, and is asked by reflection, since its library is not compiled against.
 * Axes without a name take the free places in that order.
 */
public final class ImgAxes {
  private static final List<String> NAMES = Arrays.asList("X", "Y", "Z", "Channel", "Time");
  private static final String UNNAMED = "Unknown";
  private static final int CHANNEL = 3;
  private static final int TIME = 4;

  private final RandomAccessibleInterval<? extends RealType<?>> image;

  /** The image's axis in each of the five places, or -1. */
  private final int[] axes = {-1, -1, -1, -1, -1};

  public ImgAxes(RandomAccessibleInterval<? extends RealType<?>> image) {
    this.image = image;
    List<Integer> others = new ArrayList<>();
    for (int axis = 0; axis < image.numDimensions(); axis++) {
      if (image.dimension(axis) < 1 || image.dimension(axis) > Integer.MAX_VALUE - 8) {
        throw new MhdmException("An axis must have between 1 and 2^31 pixels.");
      }
      int place = NAMES.indexOf(name(axis));
      if (place >= 0 && axes[place] < 0) {
        axes[place] = axis;
      } else if (name(axis).equals(UNNAMED) || image.dimension(axis) > 1) {
        others.add(axis);
      }
    }
    for (int axis : others) {
      // Along an axis such as lifetime or wavelength there is no blur.
      int place = name(axis).equals(UNNAMED) ? 0 : CHANNEL;
      while (place < axes.length && axes[place] >= 0) {
        place++;
      }
      if (place == axes.length) {
        throw refusal();
      }
      axes[place] = axis;
    }
    if (axes[0] < 0 || axes[1] < 0) {
      throw refusal();
    }
  }

  /** The image's sizes and type, with the calibration of its axes. */
  public ImageInfo info() {
    ImageInfo info =
        new ImageInfo(size(0), size(1), size(2), size(CHANNEL), size(TIME))
            .withType(type(Views.zeroMin(image).randomAccess().get()))
            .withAxesGuessed(image.numDimensions() == 3 && name(2).equals(UNNAMED));
    String unit = unit(0);
    if (!unit.startsWith("pixel") && !Lengths.isScreen(scale(0), unit) && scale(0) > 0) {
      boolean stepped = axes[2] >= 0 && (scale(2) != 1 || !unit(2).isEmpty());
      info =
          info.withCalibration(
              scale(0),
              Lengths.convert(scale(1), unit(1), unit),
              stepped ? Lengths.convert(scale(2), unit(2), unit) : Double.NaN,
              unit);
    }
    return unit(TIME).isEmpty() ? info : info.withFrameInterval(scale(TIME), unit(TIME));
  }

  /** An {@code ImgPlus}'s name, or else "image". */
  public String name() {
    return Objects.toString(ask(image, "getName"), "image");
  }

  /** Whether the axes have no names, and so are in the order of the five places. */
  public boolean isPlain() {
    return axis(0) == null;
  }

  public int count() {
    return image.numDimensions();
  }

  /** An image of these dimensions, seen from the origin with the five axes in order. */
  <T> RandomAccessibleInterval<T> ordered(RandomAccessibleInterval<T> alike) {
    RandomAccessibleInterval<T> view = Views.zeroMin(alike);
    List<Integer> present =
        IntStream.range(0, view.numDimensions()).boxed().collect(Collectors.toList());
    for (int place = 0; place < axes.length; place++) {
      if (axes[place] < 0) {
        view = Views.addDimension(view, 0, 0);
        present.add(-1);
      }
      int from = place + present.subList(place, present.size()).indexOf(axes[place]);
      view = Views.permute(view, place, from);
      Collections.swap(present, place, from);
    }
    while (view.numDimensions() > axes.length) {
      view = Views.hyperSlice(view, axes.length, 0);
    }
    return view;
  }

  /** An empty image of the same dimensions; an {@code ImgPlus} with copies of the axes, if any. */
  @SuppressWarnings("unchecked") // an ImgPlus is an Img of the type that it wraps
  public Img<FloatType> createAlike() {
    Img<FloatType> pixels = PlanarImgs.floats(image.dimensionsAsLongArray());
    if (isPlain()) {
      return pixels;
    }
    try {
      ClassLoader loader = image.getClass().getClassLoader();
      Object copies =
          Array.newInstance(
              loader.loadClass("net.imagej.axis.CalibratedAxis"), image.numDimensions());
      for (int axis = 0; axis < image.numDimensions(); axis++) {
        Array.set(copies, axis, ask(axis(axis), "copy"));
      }
      return (Img<FloatType>)
          loader
              .loadClass("net.imagej.ImgPlus")
              .getConstructor(Img.class, String.class, copies.getClass())
              .newInstance(pixels, name() + " restored", copies);
    } catch (ReflectiveOperationException e) {
      return pixels;
    }
  }

  private MhdmException refusal() {
    return new MhdmException(
        "The image has "
            + image.numDimensions()
            + " axes, but needs 2 to 5: x, y, z, channel, time.");
  }

  private int size(int place) {
    return axes[place] < 0 ? 1 : (int) image.dimension(axes[place]);
  }

  private String name(int axis) {
    return Objects.toString(ask(ask(axis(axis), "type"), "getLabel"), UNNAMED);
  }

  private String unit(int place) {
    return Objects.toString(ask(axis(axes[place]), "unit"), "");
  }

  private double scale(int place) {
    Object scale = axis(axes[place]) == null ? null : ask(image, "averageScale", axes[place]);
    return scale == null ? Double.NaN : Math.abs((Double) scale);
  }

  private Object axis(int axis) {
    return axis < 0 ? null : ask(image, "axis", axis);
  }

  /** Null where there is no such object or method. */
  private static Object ask(Object target, String method, int... axis) {
    try {
      if (target == null) {
        return null;
      }
      java.lang.reflect.Method found =
          axis.length == 0
              ? target.getClass().getMethod(method)
              : target.getClass().getMethod(method, int.class);
      found.setAccessible(true);
      return axis.length == 0 ? found.invoke(target) : found.invoke(target, axis[0]);
    } catch (NoSuchMethodException e) {
      return null;
    } catch (ReflectiveOperationException e) {
      throw new MhdmException("The image's axes cannot be read: " + e.getCause(), e);
    }
  }

  private static PixelType type(RealType<?> pixel) {
    if (pixel instanceof UnsignedByteType) {
      return PixelType.UINT8;
    }
    if (pixel instanceof UnsignedShortType) {
      return PixelType.UINT16;
    }
    if (pixel instanceof ByteType) {
      return PixelType.INT8;
    }
    return pixel instanceof ShortType ? PixelType.INT16 : PixelType.FLOAT;
  }
}

package org.mhdm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.imglib.ImgAxes;
import org.mhdm.internal.image.imglib.ImgSource;
import org.mhdm.internal.image.imglib.Imgs;
import org.mhdm.model.Settings;

/** Against a stand-in for ImageJ2's ImgPlus. The tests named for Fiji use a real Dataset. */
class NamedAxesTest {
  @Test
  void anImageIsRestoredByItsAxesNamesWithItsCalibration() {
    MemoryImage channels = Scenes.hyperstack(new ImageInfo(96, 80, 1, 2, 1));
    Img<FloatType> plain = Imgs.img(channels.info(), 2, channels::volume);
    Named named = new Named(new long[] {2, 80, 1, 96}, "Channel", "Y", "Lifetime", "X");
    ImgAxes axes = new ImgAxes(named);
    channels.copyTo(new ImgSource(named, axes, axes.info()));
    assertEquals(channels.volume(1, 0).values()[20 * 96 + 30], named.getAt(1, 20, 0, 30).get());

    Restoration expected = new Mhdm(Settings.DEFAULTS).withVoxelSize(0.1, 0.1, 1).deconvolve(plain);
    Restoration found = new Mhdm(Settings.DEFAULTS).deconvolve(named);
    assertArrayEquals(named.dimensionsAsLongArray(), found.restored().dimensionsAsLongArray());
    assertEquals(
        expected.restored().getAt(30, 20, 0, 1).get(), found.restored().getAt(1, 20, 0, 30).get());
    assertEquals(100 * expected.fwhm(1)[0] / 0.1, found.fwhm(1)[0], 1e-6);
  }

  @Test
  void anAxisOfLifetimesIsNeverTakenForDepth() {
    ImageInfo info = new ImgAxes(new Named(new long[] {8, 8, 5}, "X", "Y", "Lifetime")).info();
    assertEquals(Arrays.asList(1, 5), Arrays.asList(info.slices(), info.channels()));
  }

  /** Each axis has a scale of 100 nm. */
  public static final class Named extends ArrayImg<FloatType, FloatArray> {
    private final String[] names;

    Named(long[] sizes, String... names) {
      super(new FloatArray((int) Intervals.numElements(sizes)), sizes, new Fraction());
      setLinkedType(new FloatType(this));
      this.names = names;
    }

    public Axis axis(int axis) {
      return new Axis(names[axis]);
    }

    public double averageScale(int axis) {
      return 100;
    }
  }

  /** It stands for its own type too. */
  public static final class Axis {
    private final String name;

    Axis(String name) {
      this.name = name;
    }

    public Axis type() {
      return this;
    }

    public String getLabel() {
      return name;
    }

    public String unit() {
      return "nm";
    }
  }
}

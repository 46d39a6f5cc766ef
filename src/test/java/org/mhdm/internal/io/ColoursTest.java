package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.io.Reading.channel;
import static org.mhdm.internal.io.Reading.corners;
import static org.mhdm.internal.io.Reading.info;
import static org.mhdm.internal.io.TiffBuilder.bytes;

import ij.plugin.LutLoader;
import java.awt.image.BufferedImage;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.io.tiff.Tag;

class ColoursTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameTheFile() {
    file = folder.resolve("image.tif");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fire", "ice", "spectrum", "green"})
  void aDisplayLutLeavesTheValuesAsTheyAre(String name) throws IOException {
    IndexColorModel lut = LutLoader.getLut(name);
    for (Path path : indexed(lut)) {
      assertArrayEquals(new float[] {3}, corners(path));
      assertEquals((byte) lut.getGreen(200), info(path).luts().get(0)[256 + 200]);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 100, 256})
  void indexedColourBecomesRgb(int colours) throws IOException {
    byte[] table = new byte[3 * colours];
    new Random(1).nextBytes(table);
    IndexColorModel palette = new IndexColorModel(8, colours, table, 0, false);
    for (Path path : indexed(palette)) {
      assertArrayEquals(
          new float[] {palette.getRed(3), palette.getGreen(3), palette.getBlue(3)}, corners(path));
      assertTrue(info(path).rgb());
    }
  }

  @Test
  void aPaletteOfTheGreysInUseGivesThoseGreys() throws IOException {
    byte[] greys = new byte[200];
    for (int i = 0; i < greys.length; i++) {
      greys[i] = (byte) (40 + i);
    }
    for (Path path : indexed(new IndexColorModel(8, greys.length, greys, greys, greys))) {
      assertArrayEquals(new float[] {43}, corners(path));
    }
  }

  @Test
  void whiteIsZeroInvertsOnlyTheDisplay() throws IOException {
    new TiffBuilder().flatPages(7).set(Tag.PHOTOMETRIC, 0).write(file);
    assertArrayEquals(new float[] {7}, corners(file));
    assertEquals((byte) 255, info(file).luts().get(0)[0]);
  }

  @ParameterizedTest
  @CsvSource({"255,3", "254,4"})
  void alphaIsKeptAsAChannelUnlessOpaque(int lastAlpha, int channels) throws IOException {
    new TiffBuilder()
        .page(1, 2, 8, bytes(1, 2, 3, 255, 4, 5, 6, lastAlpha))
        .set(Tag.SAMPLES, 4)
        .set(Tag.PHOTOMETRIC, 2)
        .set(Tag.EXTRA_SAMPLES, 2)
        .write(file);
    assertEquals(channels, info(file).channels());
    assertArrayEquals(new float[] {3, 6}, channel(file, 2));
  }

  @Test
  void sixteenBitPngKeepsItsValues() throws IOException {
    BufferedImage image = new BufferedImage(2, 1, BufferedImage.TYPE_USHORT_GRAY);
    image.getRaster().setSample(1, 0, 0, 40000);
    assertArrayEquals(new float[] {0, 40000}, channel(save(image, "png"), 0));
  }

  @Test
  void picturesGiveRedGreenAndBlueWithoutAlpha() throws IOException {
    for (String format : new String[] {"png", "jpeg"}) {
      BufferedImage image =
          new BufferedImage(
              1,
              1,
              format.equals("png") ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_3BYTE_BGR);
      image.setRGB(0, 0, 0x80c86432);
      assertArrayEquals(new float[] {200, 100, 50}, corners(save(image, format)), 2);
    }
  }

  /** A TIFF and a PNG whose first pixel is entry 3. */
  private List<Path> indexed(IndexColorModel model) throws IOException {
    long[] map = new long[768];
    for (int i = 0; i < model.getMapSize(); i++) {
      map[i] = 257L * model.getRed(i);
      map[256 + i] = 257L * model.getGreen(i);
      map[512 + i] = 257L * model.getBlue(i);
    }
    new TiffBuilder().flatPages(3).set(Tag.PHOTOMETRIC, 3).set(Tag.COLOUR_MAP, map).write(file);
    BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_BYTE_INDEXED, model);
    image.getRaster().setSample(0, 0, 0, 3);
    return Arrays.asList(file, save(image, "png"));
  }

  private Path save(BufferedImage image, String format) throws IOException {
    Path path = folder.resolve("image." + format);
    assertTrue(ImageIO.write(image, format, path.toFile()));
    return path;
  }
}

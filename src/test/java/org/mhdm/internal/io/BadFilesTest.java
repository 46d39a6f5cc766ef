package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.io.Reading.assertRefused;
import static org.mhdm.internal.io.Reading.channel;
import static org.mhdm.internal.io.Reading.corners;
import static org.mhdm.internal.io.Reading.cut;
import static org.mhdm.internal.io.TiffBuilder.bytes;
import static org.mhdm.internal.io.TiffBuilder.deflate;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.model.MhdmException;

class BadFilesTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameTheFile() {
    file = folder.resolve("image.tif");
  }

  @Test
  void whatIsNoImageIsNamed() throws IOException {
    assertRefused(file, "no such file");
    assertRefused(folder, "folder");
    assertRefused(Files.write(file, new byte[0]), "empty");
    assertRefused(Files.write(file, bytes('h', 'i')), "not a TIFF, PNG or JPEG");
  }

  @ParameterizedTest
  @CsvSource({"a.czi,x,CZI", "a.ND2,x,ND2", "a.lif,x,LIF", "renamed.tif,ZISRAWFILE,CZI"})
  void vendorFormatsPointToFiji(String name, String content, String format) throws IOException {
    Path path = Files.write(folder.resolve(name), content.getBytes(StandardCharsets.UTF_8));
    assertRefused(path, format + "; restore it in Fiji");
  }

  @ParameterizedTest
  @CsvSource({
    "34412,0,LSM",
    "32997,8,volume",
    "262,5,CMYK",
    "339,6,complex",
    "273,0,never written",
    "256,2000000000,absurd",
    "257,0,absurd",
    "277,60000,absurd",
    "257,4000000,too short"
  })
  void aFieldThatCannotBeHonouredIsRefused(int tag, long value, String cause) throws IOException {
    assertRefused(new TiffBuilder().flatPages(1).set(tag, value).write(file), cause);
  }

  @Test
  void aSmallCompressedFileCannotClaimAHugeImage() throws IOException {
    new TiffBuilder()
        .page(100_000, 100_000, 8, deflate(new byte[100]))
        .set(Tag.COMPRESSION, 8)
        .write(file);
    assertRefused(file, "100000 x 100000");
  }

  @Test
  void aStackWithFewerPlanesThanItClaimsIsRefused() throws IOException {
    String description = "ImageJ=1.54p\nimages=3\nslices=3";
    assertRefused(
        new TiffBuilder().flatPages(1, 2).description(description).write(file), "2 of its 3");
    assertRefused(
        new TiffBuilder().flatPages(1).description(description.replace("3", "900")).write(file),
        "truncated");
  }

  @Test
  void pagesThatFormALoopAreRefused() throws IOException {
    byte[] tiff = Files.readAllBytes(new TiffBuilder().flatPages(1).write(file));
    System.arraycopy(tiff, 4, tiff, tiff.length - 4, 4);
    assertRefused(Files.write(file, tiff), "loop");
  }

  @Test
  void aTiffCutAnywhereIsRefusedOnOpening() throws IOException {
    new TiffBuilder().flatPages(1, 2, 3).write(file);
    for (long length = Files.size(file) - 1; length >= 4; length--) {
      assertRefused(cut(file, length), "truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"png", "jpeg"})
  void aCutPictureIsRefusedOnOpening(String format) throws IOException {
    BufferedImage image = new BufferedImage(64, 64, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setPixels(0, 0, 64, 64, new Random(1).ints(64 * 64, 0, 256).toArray());
    ImageIO.write(image, format, file.toFile());
    assertRefused(cut(file, Files.size(file) * 2 / 3), "truncated");
  }

  @Test
  void aFailureOfTheSystemIsNotBlamedOnTheFile() {
    assertEquals(
        "the system reported ClosedChannelException",
        Failures.reason(new ClosedChannelException()));
  }

  @Test
  void damagedCompressedPixelsFailTheirChecksum() throws IOException {
    byte[] packed = deflate(bytes(1, 2, 3, 4));
    packed[packed.length - 1]++;
    new TiffBuilder().page(2, 2, 8, packed).set(Tag.COMPRESSION, 8).write(file);
    String message = assertThrows(MhdmException.class, () -> channel(file, 0)).getMessage();
    assertTrue(message.contains("image.tif: the file is damaged"), message);
  }

  @Test
  void randomDamageEndsInPixelsOrAMessage() throws IOException {
    byte[] whole =
        Files.readAllBytes(
            new TiffBuilder()
                .page(2, 2, 8, deflate(new byte[4]))
                .set(Tag.COMPRESSION, 8)
                .flatPages(2)
                .description("ImageJ=1.54p\nimages=2\nchannels=2")
                .write(file));
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < 1000; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] = (byte) random.nextInt();
      try {
        corners(Files.write(file, damaged));
      } catch (MhdmException e) {
        assertTrue(e.getMessage().contains("image.tif"), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > 0);
  }
}

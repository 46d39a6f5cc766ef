package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.DirectoryWriter;
import org.mhdm.internal.io.tiff.Tag;

/**
 * ImageJ's private fields, which hold Info, slice labels and LUTs. One lists the lengths of the
 * blocks in the other, whose first block says how many of each kind follow.
 */
public final class ImageJMetadata {
  public static final int LUT_BYTES = 768;
  private static final int MAGIC = 0x494a494a; // "IJIJ"
  private static final int INFO = 0x696e666f; // "info"
  private static final int LABELS = 0x6c61626c; // "labl"
  private static final int LUTS = 0x6c757473; // "luts"

  private ImageJMetadata() {}

  /** Adds what the page holds to the description of its image. */
  static ImageInfo read(Directory page, ImageInfo image) throws IOException {
    long[] lengths = page.numbers(Tag.IMAGEJ_LENGTHS);
    ByteBuffer data = page.bytes(Tag.IMAGEJ_DATA);
    if (lengths.length == 0 || data.capacity() < 4 || data.getInt(0) != MAGIC) {
      return image;
    }
    ImageInfo info = image;
    List<String> labels = new ArrayList<>();
    List<byte[]> luts = new ArrayList<>();
    int block = 1;
    int at = (int) lengths[0];
    for (int entry = 4; entry + 8 <= lengths[0]; entry += 8) {
      int kind = data.getInt(entry);
      for (int n = data.getInt(entry + 4); n > 0 && block < lengths.length; n--) {
        int length = (int) lengths[block++];
        ByteBuffer bytes = data.duplicate().order(data.order());
        ((Buffer) bytes).position(at).limit(at + length);
        if (kind == INFO) {
          info = info.withNotes(bytes.asCharBuffer().toString());
        } else if (kind == LABELS) {
          labels.add(bytes.asCharBuffer().toString());
        } else if (kind == LUTS && length == LUT_BYTES) {
          byte[] lut = new byte[LUT_BYTES];
          bytes.get(lut);
          luts.add(lut);
        }
        at += length;
      }
    }
    if (luts.size() >= info.channels() && !info.rgb()) {
      info = info.withLuts(luts.subList(0, info.channels()));
    }
    return labels.isEmpty() ? info : info.withLabels(forEachPlane(labels, info));
  }

  /** ImageJ leaves out trailing empty labels, and has one for the three colours of RGB. */
  private static List<String> forEachPlane(List<String> labels, ImageInfo info) {
    boolean shared = info.rgb() && labels.size() <= info.slices() * info.frames();
    List<String> all = new ArrayList<>();
    for (int plane = 0; plane < info.planes(); plane++) {
      int page = shared ? plane / 3 : plane;
      all.add(page < labels.size() ? labels.get(page) : "");
    }
    return all;
  }

  /** Adds the two fields, where there is anything to hold. */
  public static void write(
      DirectoryWriter page, String notes, List<String> labels, List<byte[]> luts) {
    ByteBuffer header = ByteBuffer.allocate(28).putInt(MAGIC);
    List<byte[]> blocks = new ArrayList<>();
    if (!notes.isEmpty()) {
      header.putInt(INFO).putInt(1);
      blocks.add(notes.getBytes(StandardCharsets.UTF_16BE));
    }
    if (!labels.isEmpty()) {
      header.putInt(LABELS).putInt(labels.size());
      for (String label : labels) {
        blocks.add(label.getBytes(StandardCharsets.UTF_16BE));
      }
    }
    if (!luts.isEmpty()) {
      header.putInt(LUTS).putInt(luts.size());
      blocks.addAll(luts);
    }
    if (!blocks.isEmpty()) {
      blocks.add(0, Arrays.copyOf(header.array(), header.position()));
      addBlocks(page, blocks);
    }
  }

  private static void addBlocks(DirectoryWriter page, List<byte[]> blocks) {
    long[] lengths = new long[blocks.size()];
    int total = 0;
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = blocks.get(i).length;
      total += blocks.get(i).length;
    }
    ByteBuffer data = ByteBuffer.allocate(total);
    for (byte[] block : blocks) {
      data.put(block);
    }
    page.longs(Tag.IMAGEJ_LENGTHS, lengths).bytes(Tag.IMAGEJ_DATA, data.array());
  }
}

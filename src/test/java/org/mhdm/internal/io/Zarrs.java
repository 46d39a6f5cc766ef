package org.mhdm.internal.io;

import com.scalableminds.bloscjava.Blosc;
import io.airlift.compress.zstd.ZstdCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.mhdm.internal.image.Volume;

/** Small OME-Zarr images as other programs write them. In JSON, ' stands for ". */
public final class Zarrs {
  /** Along channel, z, y and x. No axis but the first is a whole number of chunks. */
  static final int[] SHAPE = {2, 5, 7, 9};

  static final int[] CHUNK = {1, 2, 4, 4};

  /** Along each axis, of a shard and of the whole. */
  private static final int[] SHARD = {2, 2, 1, 3};

  private static final int[] GRID = {2, 3, 2, 3};

  private static final String IMAGE =
      "'multiscales': [{'axes': [{'name': 'c', 'type': 'channel'}, {'name': 'z', 'type': 'space', 'unit': 'micrometer'}, {'name': 'y', 'type': 'space', 'unit': 'nanometer'}, {'name': 'x', 'type': 'space', 'unit': 'nanometer'}],"
          + " 'coordinateTransformations': [{'type': 'scale', 'scale': [1, 1, 2, 2]}],"
          + " 'datasets': [{'path': 'coarse', 'coordinateTransformations': [{'type': 'scale', 'scale': [1, 0.3, 100, 100]}]}, {'path': '0', 'coordinateTransformations': [{'type': 'scale', 'scale': [1, 0.3, 50, 50]}]}]}],"
          + " 'omero': {'channels': [{'label': 'DAPI', 'color': '0000FF'}, {'label': 'GFP', 'color': '00ff00'}]}";

  private Zarrs() {}

  static int value(int channel, int z, int y, int x) {
    return 40_000 + 1000 * channel + 100 * z + 10 * y + x;
  }

  /**
   * Version 0.4. The packer is one of numcodecs' ids, with Blosc's shuffle after a space; or none.
   */
  public static Path version4(Path folder, String packer, String separator, String order)
      throws IOException {
    write(folder.resolve(".zattrs"), "{" + IMAGE + "}");
    write(
        folder.resolve("0/.zarray"),
        "{'zarr_format': 2, 'shape': "
            + Arrays.toString(SHAPE)
            + ", 'chunks': "
            + Arrays.toString(CHUNK)
            + ", 'dtype': '>u2', 'fill_value': 7, 'filters': null, 'order': '"
            + order
            + "', 'dimension_separator': '"
            + separator
            + "', 'compressor': "
            + (packer.equals("none") ? "null" : "{'id': '" + packer.split(" ")[0] + "'}")
            + "}");
    for (int[] place : places(GRID)) {
      write(
          folder.resolve("0/" + key(place, separator)),
          pack(samples(place, order.equals("F")), packer));
    }
    return folder;
  }

  /**
   * Version 0.5, with shards whose index is at this end. The very first chunk is not written. The
   * axes are reversed within each chunk, or else before the sharding.
   */
  static Path version5(Path folder, String end, boolean before) throws IOException {
    String transpose = "{'name': 'transpose', 'configuration': {'order': [3, 2, 1, 0]}}, ";
    write(
        folder.resolve("zarr.json"),
        "{'zarr_format': 3, 'node_type': 'group', 'attributes': {'ome': {'version': '0.5', "
            + IMAGE
            + "}}}");
    write(
        folder.resolve("0/zarr.json"),
        "{'zarr_format': 3, 'node_type': 'array', 'shape': "
            + Arrays.toString(SHAPE)
            + ", 'data_type': 'uint16', 'fill_value': 7, 'chunk_key_encoding': {'name': 'default'},"
            + " 'chunk_grid': {'name': 'regular', 'configuration': {'chunk_shape': [2, 4, 4, 12]}}, 'codecs': ["
            + (before ? transpose : "")
            + "{'name': 'sharding_indexed', 'configuration': {'chunk_shape': "
            + Arrays.toString(before ? reversed(CHUNK) : CHUNK)
            + ", 'index_location': '"
            + end
            + "', 'index_codecs': [{'name': 'bytes'}],"
            + " 'codecs': ["
            + (before ? "" : transpose)
            + "{'name': 'bytes', 'configuration': {'endian': 'big'}}, {'name': 'gzip'}]}}]}");
    for (int[] shard : places(new int[] {1, 2, 2, 1})) {
      ByteBuffer index =
          ByteBuffer.allocate(16 * Volume.count(SHARD)).order(ByteOrder.LITTLE_ENDIAN);
      ByteArrayOutputStream chunks = new ByteArrayOutputStream();
      for (int[] entry : places(before ? reversed(SHARD) : SHARD)) {
        int[] place = before ? reversed(entry) : entry;
        Arrays.setAll(place, axis -> place[axis] + shard[axis] * SHARD[axis]);
        byte[] packed = pack(samples(place, true), "gzip");
        boolean written = Arrays.stream(place).sum() > 0;
        index
            .putLong(written ? chunks.size() + (end.equals("start") ? index.capacity() : 0) : -1)
            .putLong(written ? packed.length : -1);
        chunks.write(packed);
      }
      byte[][] parts = {index.array(), chunks.toByteArray()};
      int first = end.equals("start") ? 0 : 1;
      write(
          folder.resolve("0/c/" + key(shard, "/")),
          ByteBuffer.allocate(index.capacity() + chunks.size())
              .put(parts[first])
              .put(parts[1 - first])
              .array());
    }
    return folder;
  }

  public static void write(Path file, String json) throws IOException {
    write(file, json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
  }

  private static void write(Path file, byte[] bytes) throws IOException {
    Files.createDirectories(file.getParent());
    Files.write(file, bytes);
  }

  private static int[] reversed(int[] axes) {
    return new int[] {axes[3], axes[2], axes[1], axes[0]};
  }

  private static String key(int[] place, String separator) {
    return Arrays.stream(place).mapToObj(String::valueOf).collect(Collectors.joining(separator));
  }

  /** With the last axis running fastest. */
  private static List<int[]> places(int[] sizes) {
    List<int[]> places = new ArrayList<>();
    for (int i = 0; i < Volume.count(sizes); i++) {
      places.add(
          new int[] {
            i / sizes[3] / sizes[2] / sizes[1],
            i / sizes[3] / sizes[2] % sizes[1],
            i / sizes[3] % sizes[2],
            i % sizes[3]
          });
    }
    return places;
  }

  private static byte[] samples(int[] chunk, boolean firstAxisFastest) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * Volume.count(CHUNK));
    for (int[] at : places(CHUNK)) {
      int index =
          firstAxisFastest
              ? at[1] + CHUNK[1] * (at[2] + CHUNK[2] * at[3])
              : at[3] + CHUNK[3] * (at[2] + CHUNK[2] * at[1]);
      Arrays.setAll(at, axis -> at[axis] + chunk[axis] * CHUNK[axis]);
      bytes.putShort(2 * index, (short) value(at[0], at[1], at[2], at[3]));
    }
    return bytes.array();
  }

  private static byte[] pack(byte[] bytes, String packer) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    if (packer.startsWith("blosc")) {
      return Blosc.compress(
          bytes, 2, Blosc.Compressor.LZ4, 5, Blosc.Shuffle.values()[packer.charAt(6) - '0']);
    } else if (packer.equals("zstd")) {
      byte[] room = new byte[1024];
      return Arrays.copyOf(
          room, new ZstdCompressor().compress(bytes, 0, bytes.length, room, 0, room.length));
    }
    try (OutputStream out =
        packer.equals("gzip")
            ? new GZIPOutputStream(packed)
            : packer.equals("zlib") ? new DeflaterOutputStream(packed) : packed) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}

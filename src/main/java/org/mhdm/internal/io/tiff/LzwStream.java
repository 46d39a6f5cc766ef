package org.mhdm.internal.io.tiff;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Decodes TIFF's LZW as it is read, so that a strip need not fit in memory. Each code stands for a
 * run of earlier output, so the output since the last clear code serves as the table.
 */
final class LzwStream extends InputStream {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int FIRST_CODE = 258;
  private static final int CODES = 4096;

  private final InputStream in;
  private final byte[] input = new byte[4096];
  private int inputAt;
  private int inputEnd;
  private int bits;
  private int bitCount;

  /** Where each code's run starts in the output; it ends on the first byte of the next. */
  private final int[] starts = new int[CODES + 1];

  private byte[] output = new byte[1 << 14];
  private int outputAt;
  private int outputEnd;
  private boolean ended;

  LzwStream(InputStream in) {
    this.in = in;
  }

  @Override
  public int read() throws IOException {
    return refill() ? output[outputAt++] & 0xff : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (!refill()) {
      return -1;
    }
    int count = Math.min(length, outputEnd - outputAt);
    System.arraycopy(output, outputAt, bytes, offset, count);
    outputAt += count;
    return count;
  }

  private boolean refill() throws IOException {
    while (outputAt == outputEnd && !ended) {
      decodeUntilClear();
    }
    return outputAt < outputEnd;
  }

  private void decodeUntilClear() throws IOException {
    outputAt = 0;
    outputEnd = 0;
    for (int next = FIRST_CODE; ; next++) {
      int code = readCode(Math.min(12, 32 - Integer.numberOfLeadingZeros(next)));
      if (code == CLEAR || code == END) {
        ended = code == END;
        return;
      } else if (code >= next || next > 2 * CODES) {
        throw new IOException("the file is damaged: its LZW data is not valid");
      }
      if (next <= CODES) {
        starts[next] = outputEnd;
      }
      append(code);
    }
  }

  private void append(int code) {
    if (outputEnd + CODES > output.length) {
      output = Arrays.copyOf(output, 2 * output.length);
    }
    if (code < CLEAR) {
      output[outputEnd++] = (byte) code;
    } else {
      // The run may reach its own first copied byte, so the order matters.
      int to = outputEnd;
      for (int from = starts[code], last = starts[code + 1]; from <= last; from++) {
        output[to++] = output[from];
      }
      outputEnd = to;
    }
  }

  /** Some writers leave out the end code. */
  private int readCode(int width) throws IOException {
    for (; bitCount < width; bitCount += 8) {
      if (inputAt == inputEnd) {
        inputAt = 0;
        inputEnd = in.read(input);
        if (inputEnd <= 0) {
          return END;
        }
      }
      bits = (bits << 8) | (input[inputAt++] & 0xff);
    }
    bitCount -= width;
    return (bits >>> bitCount) & ((1 << width) - 1);
  }
}

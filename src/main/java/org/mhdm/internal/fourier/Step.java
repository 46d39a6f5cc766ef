package org.mhdm.internal.fourier;

import java.util.Arrays;

/**
 * One operation of a transform, done in place on a few rows of a strip. A row holds one sample of
 * many lines, each in its own lane.
 *
 * <p>The JIT vectorises a loop only if it reads and writes every array at the same index and its
 * body is small. That is why there is no radix-4 step with twiddles: it would run unvectorised. A
 * sum of two products is written as a difference, since the JIT may swap a sum's terms and then
 * fail to vectorise. Run the benchmarks on Java 17 and 21 after any change here.
 */
interface Step {
  void run(float[][] rows, int lanes);

  static Step clear(int row) {
    return (rows, lanes) -> Arrays.fill(rows[row], 0, lanes, 0);
  }

  static Step copy(int from, int to) {
    return (rows, lanes) -> System.arraycopy(rows[from], 0, rows[to], 0, lanes);
  }

  /** Multiplies two rows by a 2 x 2 matrix. If they are one row, the matrix's second line holds. */
  static Step mix(int first, int second, float aa, float ab, float ba, float bb) {
    float negatedAb = -ab;
    float negatedBb = -bb;
    return (rows, lanes) -> {
      float[] a = rows[first];
      float[] b = rows[second];
      for (int i = 0; i < lanes; i++) {
        float x = a[i];
        float y = b[i];
        a[i] = aa * x - negatedAb * y;
        b[i] = ba * x - negatedBb * y;
      }
    };
  }

  /** The Hartley transform of length 3. */
  static Step three(int row0, int row1, int row2) {
    return (rows, lanes) -> {
      float[] a = rows[row0];
      float[] b = rows[row1];
      float[] c = rows[row2];
      for (int i = 0; i < lanes; i++) {
        float sum = b[i] + c[i];
        float even = a[i] - 0.5f * sum;
        float odd = 0.8660254f * (b[i] - c[i]); // sin(2 pi / 3)
        a[i] += sum;
        b[i] = even + odd;
        c[i] = even - odd;
      }
    };
  }

  /** The Hartley transform of length 4. */
  static Step four(int row0, int row1, int row2, int row3) {
    return (rows, lanes) -> {
      float[] a = rows[row0];
      float[] b = rows[row1];
      float[] c = rows[row2];
      float[] d = rows[row3];
      for (int i = 0; i < lanes; i++) {
        float evenSum = a[i] + c[i];
        float evenDifference = a[i] - c[i];
        float oddSum = b[i] + d[i];
        float oddDifference = b[i] - d[i];
        a[i] = evenSum + oddSum;
        b[i] = evenDifference + oddDifference;
        c[i] = evenSum - oddSum;
        d[i] = evenDifference - oddDifference;
      }
    };
  }

  /** The Hartley transform of length 5. */
  static Step five(int row0, int row1, int row2, int row3, int row4) {
    return (rows, lanes) -> {
      float[] a = rows[row0];
      float[] b = rows[row1];
      float[] c = rows[row2];
      float[] d = rows[row3];
      float[] e = rows[row4];
      for (int i = 0; i < lanes; i++) {
        float w = b[i];
        float x = c[i];
        float y = d[i];
        float z = e[i];
        float outer = w - z;
        float inner = x - y;
        b[i] = w + z;
        c[i] = x + y;
        // sin(2 pi / 5) and sin(4 pi / 5)
        d[i] = 0.58778524f * outer - 0.95105654f * inner;
        e[i] = 0.95105654f * outer - -0.58778524f * inner;
      }
      for (int i = 0; i < lanes; i++) {
        float sum = b[i] + c[i];
        float mean = a[i] - 0.25f * sum;
        float spread = 0.559017f * (b[i] - c[i]); // sqrt(5) / 4
        float inner = d[i];
        float outer = e[i];
        a[i] += sum;
        b[i] = mean + spread + outer;
        c[i] = mean - spread + inner;
        d[i] = mean - spread - inner;
        e[i] = mean + spread - outer;
      }
    };
  }

  /**
   * Merges frequencies k and -k of the even and the odd samples, m of each, at the angle pi k / m.
   * The four rows become frequencies k, m - k, m + k and 2 m - k.
   */
  static Step butterfly(int even, int evenMirror, int odd, int oddMirror, float cos, float sin) {
    float negatedSin = -sin;
    return (rows, lanes) -> {
      float[] a = rows[even];
      float[] b = rows[evenMirror];
      float[] c = rows[odd];
      float[] d = rows[oddMirror];
      for (int i = 0; i < lanes; i++) {
        float u = cos * c[i] - negatedSin * d[i];
        float v = sin * c[i] - cos * d[i];
        float x = a[i];
        float y = b[i];
        c[i] = x - u;
        d[i] = y - v;
        a[i] = x + u;
        b[i] = y + v;
      }
    };
  }

  /**
   * Prepares frequencies k and -k of parts j and -j for a transform across the parts. With the
   * angle 2 pi j k / n, {@code plus} is (cos + sin) / 2 and {@code minus} is (cos - sin) / 2. The
   * mirror rows are written first, so they may be the other two.
   */
  static Step twist(int up, int upMirror, int down, int downMirror, float plus, float minus) {
    float negatedPlus = -plus;
    float negatedMinus = -minus;
    return (rows, lanes) -> {
      float[] a = rows[up];
      float[] b = rows[upMirror];
      float[] c = rows[down];
      float[] d = rows[downMirror];
      for (int i = 0; i < lanes; i++) {
        float sum = a[i] + c[i];
        float difference = a[i] - c[i];
        float mirrorSum = b[i] + d[i];
        float mirrorDifference = b[i] - d[i];
        b[i] = minus * mirrorSum - plus * difference;
        d[i] = plus * mirrorSum - negatedMinus * difference;
        a[i] = minus * sum - negatedPlus * mirrorDifference;
        c[i] = plus * sum - minus * mirrorDifference;
      }
    };
  }
}

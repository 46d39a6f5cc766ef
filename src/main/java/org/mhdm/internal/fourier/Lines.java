package org.mhdm.internal.fourier;

import org.jtransforms.dct.DoubleDCT_1D;
import org.jtransforms.dht.DoubleDHT_1D;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** Transforms every line along one axis. */
final class Lines {
  private Lines() {}

  static void transform(
      float[] values, int[] size, int axis, Boundary boundary, boolean forward, Task task) {
    int n = size[axis];
    if (n == 1) {
      return;
    }
    int stride = axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1];
    int lines = values.length / n;
    int parts = task.threads();
    float scale = boundary == Boundary.MIRROR ? 1 : (float) (1 / Math.sqrt(n));
    task.forEach(
        parts,
        (worker, part) -> {
          DoubleDCT_1D cosine = boundary == Boundary.MIRROR ? new DoubleDCT_1D(n) : null;
          DoubleDHT_1D hartley = cosine == null ? new DoubleDHT_1D(n) : null;
          double[] line = new double[n];
          int end = (int) ((part + 1L) * lines / parts);
          for (int l = (int) ((long) part * lines / parts); l < end; l++) {
            int start = l / stride * stride * n + l % stride;
            for (int i = 0; i < n; i++) {
              line[i] = values[start + i * stride];
            }
            if (cosine == null) {
              hartley.forward(line);
            } else if (forward) {
              cosine.forward(line, true);
            } else {
              cosine.inverse(line, true);
            }
            for (int i = 0; i < n; i++) {
              values[start + i * stride] = (float) (scale * line[i]);
            }
          }
        });
  }
}

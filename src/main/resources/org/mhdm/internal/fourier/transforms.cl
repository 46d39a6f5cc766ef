// The Fourier transforms of DeviceOtf.java. A work-group copies a few lines into local memory and
// transforms them there, in place, in stages of radix 2, 3, 4 or 5. The forward transform leaves
// the frequencies in digit-reversed order, from which the backward one starts, so they are never
// sorted along y and z. Complex numbers are float2.
//
// Each axis has a table with a float4 for each index i:
//   x, y  exp(-2 pi sqrt(-1) i / length)
//   z     the Laplacian's transfer function at the frequency that is stored at i
//   w     the index at which the forward transform leaves frequency i
// `radices` has four bits for each stage, with the first stage in the lowest.

#define INLINE static inline __attribute__((always_inline))
#define EACH(i, count) for (int i = get_local_id(0); i < (count); i += get_local_size(0))

// The modes of the kernel "filter", as DeviceOtf.java numbers them.
enum { STORE, CONVOLVE, CORRELATE, DIVIDE };

INLINE float2 times(float2 a, float2 b) {
  return (float2)(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

INLINE float2 conjugate(float2 a) { return (float2)(a.x, -a.y); }

// Multiplies by sign * sqrt(-1).
INLINE float2 turned(float2 a, float sign) { return sign * (float2)(-a.y, a.x); }

// The transform of `radix` points. The sign is that of its exponent: -1 forward.
INLINE void butterfly(float2 *v, int radix, float sign) {
  if (radix == 2) {
    float2 difference = v[0] - v[1];
    v[0] += v[1];
    v[1] = difference;
  } else if (radix == 3) {
    float2 sum = v[1] + v[2];
    float2 even = v[0] - 0.5f * sum;
    float2 odd = turned(0.866025404f * (v[1] - v[2]), sign);
    v[0] += sum;
    v[1] = even + odd;
    v[2] = even - odd;
  } else if (radix == 4) {
    float2 a = v[0] + v[2], b = v[0] - v[2], c = v[1] + v[3], d = turned(v[1] - v[3], sign);
    v[0] = a + c;
    v[1] = b + d;
    v[2] = a - c;
    v[3] = b - d;
  } else {
    float2 a = v[1] + v[4], b = v[2] + v[3], c = v[1] - v[4], d = v[2] - v[3];
    float2 even1 = v[0] + 0.309016994f * a - 0.809016994f * b;
    float2 even2 = v[0] - 0.809016994f * a + 0.309016994f * b;
    float2 odd1 = turned(0.951056516f * c + 0.587785252f * d, sign);
    float2 odd2 = turned(0.587785252f * c - 0.951056516f * d, sign);
    v[0] += a + b;
    v[1] = even1 + odd1;
    v[2] = even2 + odd2;
    v[3] = even2 - odd2;
    v[4] = even1 - odd1;
  }
}

// One stage on `count` points that form lines of `length`, whose points lie `apart`. It splits runs
// of `span` points into `radix` shorter ones, or joins them. Neighbouring work-items take
// neighbouring points.
INLINE void stage(local float2 *points, global const float4 *table, int count, int length, int apart,
                  int span, int radix, bool forward) {
  int reach = span / radix * apart;
  int turn = length / span;
  EACH(i, count / radix) {
    int within = i % reach;
    local float2 *own = points + (i - within) * radix + within;
    int angle = within / apart * turn;
    float2 v[5];
    v[0] = own[0];
    for (int k = 1; k < radix; k++) {
      v[k] = forward ? own[k * reach] : times(own[k * reach], conjugate(table[k * angle].xy));
    }
    butterfly(v, radix, forward ? -1.0f : 1.0f);
    own[0] = v[0];
    for (int k = 1; k < radix; k++) {
      own[k * reach] = forward ? times(v[k], table[k * angle].xy) : v[k];
    }
  }
}

// All stages, with a barrier before the first and after the last.
INLINE void transform(local float2 *points, global const float4 *table, ulong radices, int count,
                      int length, int apart, bool forward) {
  int stages = (67 - (int)clz(radices)) / 4;
  int span = forward ? length : 1;
  for (int n = 0; n < stages; n++) {
    int radix = (int)(radices >> 4 * (forward ? n : stages - 1 - n)) & 15;
    span *= forward ? 1 : radix;
    barrier(CLK_LOCAL_MEM_FENCE);
    // A constant radix lets the compiler keep a butterfly in registers.
    if (radix == 4) {
      stage(points, table, count, length, apart, span, 4, forward);
    } else if (radix == 2) {
      stage(points, table, count, length, apart, span, 2, forward);
    } else if (radix == 3) {
      stage(points, table, count, length, apart, span, 3, forward);
    } else {
      stage(points, table, count, length, apart, span, 5, forward);
    }
    span /= forward ? radix : 1;
  }
  barrier(CLK_LOCAL_MEM_FENCE);
}

// Transforms real rows into their first width / 2 + 1 frequencies, in order. Two rows are the real
// and the imaginary part of one line, and a work-group takes `lines` of those.
kernel void rowsForward(int first, global const float *values, global float2 *spectrum,
                        global const float4 *table, ulong radices, int width, int rows, int lines,
                        local float2 *points) {
  int top = 2 * lines * (first + get_group_id(0));
  EACH(i, lines * width) {
    int row = top + i / width * 2;
    int at = row * width + i % width;
    points[i] = (float2)(row < rows ? values[at] : 0, row + 1 < rows ? values[at + width] : 0);
  }
  transform(points, table, radices, lines * width, width, 1, true);
  int kept = width / 2 + 1;
  EACH(i, lines * kept) {
    int k = i % kept, row = top + i / kept * 2;
    local float2 *line = points + i / kept * width;
    float2 here = line[(int)table[k].w];
    float2 there = conjugate(line[(int)table[k == 0 ? 0 : width - k].w]);
    if (row < rows) {
      spectrum[row * kept + k] = 0.5f * (here + there);
    }
    if (row + 1 < rows) {
      spectrum[(row + 1) * kept + k] = turned(here - there, -0.5f);
    }
  }
}

// The reverse of rowsForward, times the width.
kernel void rowsBack(int first, global float *values, global const float2 *spectrum,
                     global const float4 *table, ulong radices, int width, int rows, int lines,
                     local float2 *points) {
  int top = 2 * lines * (first + get_group_id(0));
  int kept = width / 2 + 1;
  EACH(i, lines * kept) {
    int k = i % kept, row = top + i / kept * 2;
    local float2 *line = points + i / kept * width;
    float2 one = row < rows ? spectrum[row * kept + k] : (float2)(0);
    float2 other = row + 1 < rows ? spectrum[(row + 1) * kept + k] : (float2)(0);
    line[(int)table[k].w] = one + turned(other, 1);
    if (k > 0 && 2 * k < width) {
      line[(int)table[width - k].w] = conjugate(one) + turned(conjugate(other), 1);
    }
  }
  transform(points, table, radices, lines * width, width, 1, false);
  EACH(i, lines * width) {
    int row = top + i / width * 2;
    int at = row * width + i % width;
    if (row < rows) {
      values[at] = points[i].x;
    }
    if (row + 1 < rows) {
      values[at + width] = points[i].y;
    }
  }
}

// Transforms the columns of each slice, which is `stride` points wide. A work-group takes `lines`
// neighbouring columns, so that it reads and writes runs of that many points.
kernel void columns(int first, global float2 *spectrum, global const float4 *table, ulong radices,
                    int length, int stride, int lines, int forward, local float2 *points) {
  int strips = (stride + lines - 1) / lines, group = first + get_group_id(0);
  int left = group % strips * lines;
  global float2 *corner = spectrum + group / strips * length * stride + left;
  EACH(i, lines * length) {
    points[i] = left + i % lines < stride ? corner[i / lines * stride + i % lines] : (float2)(0);
  }
  transform(points, table, radices, lines * length, length, lines, forward);
  EACH(i, lines * length) {
    if (left + i % lines < stride) {
      corner[i / lines * stride + i % lines] = points[i];
    }
  }
}

// Transforms along the last axis, filters, and transforms back. Only the first `given` points of a
// line are read, and the first `wanted` are written. `factors` holds the divisor's factors on the
// Laplacian along x, along y and along the last axis, and on the OTF's power.
kernel void filter(int first, global float2 *spectrum, global float2 *otf,
                   global const float4 *table, ulong radices, int length, int stride, int lines,
                   int given, int wanted, int mode, float scale, global const float4 *alongX,
                   global const float4 *alongY, int kept, float4 factors, float constantTerm,
                   local float2 *points) {
  int left = (first + get_group_id(0)) * lines;
  EACH(i, lines * length) {
    int line = left + i % lines;
    points[i] = line < stride && i / lines < given ? spectrum[i / lines * stride + line] : (float2)(0);
  }
  transform(points, table, radices, lines * length, length, lines, true);
  EACH(i, lines * length) {
    int line = left + i % lines, at = i / lines * stride + line;
    if (line < stride) {
      if (mode == STORE) {
        otf[at] = points[i];
      } else if (mode == DIVIDE) {
        float4 terms = (float4)(alongX[line % kept].z, alongY[line / kept].z, table[i / lines].z,
                                dot(otf[at], otf[at]));
        points[i] *= scale / (dot(factors, terms) + constantTerm);
      } else {
        points[i] = scale * times(points[i], mode == CONVOLVE ? otf[at] : conjugate(otf[at]));
      }
    }
  }
  transform(points, table, radices, lines * length, length, lines, false);
  EACH(i, lines * wanted) {
    if (left + i % lines < stride) {
      spectrum[i / lines * stride + left + i % lines] = points[i];
    }
  }
}

// Fills a grid with a kernel whose centre lies on the first voxel, and which wraps around. A
// work-group takes a row.
kernel void wrap(int first, global float *values, int4 grid, global const float *weights,
                 int4 size) {
  int row = first + get_group_id(0);
  EACH(x, grid.x) {
    float sum = 0;
    for (int k = (row / grid.y + size.z / 2) % grid.z; k < size.z; k += grid.z) {
      for (int j = (row % grid.y + size.y / 2) % grid.y; j < size.y; j += grid.y) {
        for (int i = (x + size.x / 2) % grid.x; i < size.x; i += grid.x) {
          sum += weights[(k * size.y + j) * size.x + i];
        }
      }
    }
    values[row * grid.x + x] = sum;
  }
}

// The passes of DeviceWorkspace.java. Workspace.java says what each array holds and what each pass
// does. `grid` and `block` hold the lengths along x, y and z. Neighbouring work-items take
// neighbouring voxels.

#define INLINE static inline __attribute__((always_inline))
#define GROUP (first + (int)get_group_id(0))

// A work-group's part of `count` elements, of which each group takes `span`.
#define EACH(i, count)                                                                \
  for (int i = GROUP * span + get_local_id(0), end = min(count, (GROUP + 1) * span); \
       i < end; i += get_local_size(0))
#define EACH_VOXEL(i) EACH(i, grid.x * grid.y * grid.z)

INLINE int4 position(int i, int4 size) {
  return (int4)(i % size.x, i / size.x % size.y, i / size.x / size.y, 0);
}

INLINE int indexOf(int4 at, int4 size) { return (at.z * size.y + at.y) * size.x + at.x; }

INLINE bool inside(int4 at, int4 block) { return at.x < block.x && at.y < block.y && at.z < block.z; }

// The index of the neighbour on one of six sides, on a periodic grid.
INLINE int beside(int i, int4 at, int4 grid, int side) {
  int place = side < 2 ? at.x : side < 4 ? at.y : at.z;
  int length = side < 2 ? grid.x : side < 4 ? grid.y : grid.z;
  int stride = side < 2 ? 1 : side < 4 ? grid.x : grid.x * grid.y;
  int move = side % 2 == 0 ? (place == 0 ? length - 1 : -1) : (place == length - 1 ? 1 - length : 1);
  return i + move * stride;
}

INLINE float ofAxis(float4 values, int side) {
  return side < 2 ? values.x : side < 4 ? values.y : values.z;
}

// Writes the sum of all the work-group's terms.
INLINE void storeSum(float term, local float *terms, global float *sum) {
  int own = get_local_id(0);
  terms[own] = term;
  for (int reach = get_local_size(0) / 2; reach > 0; reach /= 2) {
    barrier(CLK_LOCAL_MEM_FENCE);
    if (own < reach) {
      terms[own] += terms[own + reach];
    }
  }
  if (own == 0) {
    *sum = terms[0];
  }
}

// A binned field at a voxel. `places` has a float4 for each x, then for each y and each z of the
// grid: the bins on both sides, the second one's share, and the number of bins along that axis.
INLINE float interpolated(global const float *bins, global const float4 *places, int4 grid, int4 at) {
  float4 x = places[at.x], y = places[grid.x + at.y];
  int slice = (int)places[grid.x + grid.y + at.z].x * (int)y.w;
  global const float *upper = bins + (slice + (int)y.x) * (int)x.w;
  global const float *lower = bins + (slice + (int)y.y) * (int)x.w;
  return (1 - y.z) * ((1 - x.z) * upper[(int)x.x] + x.z * upper[(int)x.y]) +
         y.z * ((1 - x.z) * lower[(int)x.x] + x.z * lower[(int)x.y]);
}

// The arguments of the kernels that read the model, and the model at a voxel of the block.
#define MODEL_ARGUMENTS                                                               \
  global float *work, global const float *offsets, int hazy, global const float *haze, \
      global const float4 *places
#define MODEL(at) \
  (work[indexOf(at, grid)] + (hazy ? interpolated(haze, places, grid, at) : 0) + offsets[(at).z])

// The arguments of the kernels that weigh the data, and the weight of a voxel of the block.
// `noise` is Variance.parameters. Variance.shares are read only where `averaged` is 1.
#define NOISE_ARGUMENTS \
  global const float *data, float4 noise, int averaged, global const float *shares
#define WEIGHT(model, i) inverseDeviation(model, data[i], noise, averaged ? shares[i] : 1)

// As Variance.inverseDeviations, and 0 where nothing was measured.
INLINE float inverseDeviation(float model, float seen, float4 noise, float share) {
  return isnan(seen) ? 0 : rsqrt(share * (noise.x + noise.y * fmax(0.0f, model - noise.z)));
}

kernel void zero(int first, int span, int4 grid, int4 block, global float *values) {
  EACH_VOXEL(i) { values[i] = 0; }
}

kernel void fill(int first, int span, int4 grid, int4 block, global float *values,
                 global const float *bins, global const float4 *places, int root) {
  EACH_VOXEL(i) {
    float value = interpolated(bins, places, grid, position(i, grid));
    values[i] = root ? sqrt(value) : value;
  }
}

kernel void slopes(int first, int span, int4 grid, int4 block, global const float *amplitude,
                   global float *work, float4 squares) {
  EACH_VOXEL(i) {
    int4 at = position(i, grid);
    float sum = 0;
    for (int side = 0; side < 6; side++) {
      float difference = amplitude[i] - amplitude[beside(i, at, grid, side)];
      sum += 0.5f * ofAxis(squares, side) * difference * difference;
    }
    work[i] = sum;
  }
}

// Smooths the slopes as Filters.smooth does, and turns them into edge factors.
kernel void relax(int first, int span, int4 grid, int4 block, global const float *work,
                  global float *edges, float factor) {
  EACH_VOXEL(i) {
    int4 at = position(i, grid);
    int left = at.x > 0 ? -1 : 0, right = at.x < grid.x - 1 ? 1 : 0;
    float sum = 0;
    for (int y = -1; y <= 1; y++) {
      int row = i + (clamp(at.y + y, 0, grid.y - 1) - at.y) * grid.x;
      sum += (y == 0 ? 0.5f : 0.25f) *
             (0.25f * (work[row + left] + work[row + right]) + 0.5f * work[row]);
    }
    edges[i] = 1 / (1 + factor * sum);
  }
}

kernel void beginStep(int first, int span, int4 grid, int4 block, global const float *amplitude,
                      global float *previous, global float *work) {
  EACH_VOXEL(i) {
    previous[i] = amplitude[i];
    work[i] = amplitude[i] * amplitude[i];
  }
}

// A work-group takes one row of the block, and writes its weighted excess and its weight.
kernel void excess(int first, int span, int4 grid, int4 block, MODEL_ARGUMENTS,
                   NOISE_ARGUMENTS, global float *sums) {
  local float excesses[MOST_ITEMS], weights[MOST_ITEMS];
  float excess = 0, total = 0;
  EACH(i, block.x * block.y * block.z) {
    int4 at = position(i, block);
    float model = MODEL(at), weight = WEIGHT(model, i);
    excess += weight > 0 ? weight * weight * (model - data[i]) : 0;
    total += weight * weight;
  }
  storeSum(excess, excesses, sums + 2 * GROUP);
  storeSum(total, weights, sums + 2 * GROUP + 1);
}

// As Misfit.differentiate. A work-item takes one camera pixel through all slices.
kernel void misfit(int first, int span, int4 grid, int4 block, MODEL_ARGUMENTS,
                   NOISE_ARGUMENTS) {
  EACH(i, grid.x * grid.y) {
    int4 at = position(i, grid);
    bool measured = inside(at, block);
    float pattern = 0, count = 0;
    for (at.z = 0; measured && noise.w > 0 && at.z < block.z; at.z++) {
      float model = MODEL(at), seen = data[indexOf(at, block)];
      pattern += isnan(seen) ? 0 : (model - seen) * WEIGHT(model, indexOf(at, block));
      count += isnan(seen) ? 0 : 1;
    }
    pattern *= noise.w / (1 + noise.w * count);
    for (at.z = 0; at.z < block.z; at.z++) {
      float seen = measured ? data[indexOf(at, block)] : NAN;
      float model = measured ? MODEL(at) : 0;
      float weight = measured ? WEIGHT(model, indexOf(at, block)) : 0;
      work[indexOf(at, grid)] = isnan(seen) ? 0 : ((model - seen) * weight - pattern) * weight;
    }
  }
}

// As Regulariser.completeGradient, with the inner product of the result and the direction.
kernel void completeGradient(int first, int span, int4 grid, int4 block, global float *sums,
                             global float *work, global const float *amplitude,
                             global const float *previous, global const float *edges,
                             global const float *direction, float4 factors, float size,
                             float outside) {
  local float terms[MOST_ITEMS];
  float product = 0;
  EACH_VOXEL(i) {
    int4 at = position(i, grid);
    float here = amplitude[i], before = previous[i], edge = edges[i];
    float sum = work[i] * (here + before) + size * (inside(at, block) ? 1 : outside) * (here - before);
    for (int side = 0; side < 6; side++) {
      int there = beside(i, at, grid, side);
      sum += ofAxis(factors, side) * (edge + edges[there]) * (here - amplitude[there]);
    }
    work[i] = sum;
    product += sum * direction[i];
  }
  storeSum(product, terms, sums + GROUP);
}

kernel void advance(int first, int span, int4 grid, int4 block, global float *amplitude,
                    global const float *previous, global float *direction, global float *work,
                    int turning, float rest, float last, float length) {
  EACH_VOXEL(i) {
    float ahead = amplitude[i], towards = direction[i];
    if (turning) {
      ahead += rest * towards;
      towards = last * towards - work[i];
      direction[i] = towards;
    }
    ahead += length * towards;
    float mean = 0.5f * (ahead + previous[i]);
    amplitude[i] = ahead;
    work[i] = mean * mean;
  }
}

kernel void endStep(int first, int span, int4 grid, int4 block, global float *amplitude,
                    global const float *previous, global const float *direction, float rest) {
  EACH_VOXEL(i) { amplitude[i] = 0.5f * fabs(amplitude[i] + rest * direction[i] + previous[i]); }
}

// Scales the work array, or first mixes it into the gradient and scales that into the work array.
// It also sums the products of the two.
kernel void scale(int first, int span, int4 grid, int4 block, global float *sums,
                  global float *gradient, global float *work, int mixing, float kept, float factor,
                  float outside) {
  local float terms[MOST_ITEMS];
  float product = 0;
  EACH_VOXEL(i) {
    float own = gradient[i], value = work[i];
    if (mixing) {
      value = own = (1 - kept) * own + kept * value;
      gradient[i] = own;
    }
    value *= inside(position(i, grid), block) ? factor : factor * outside;
    work[i] = value;
    product += own * value;
  }
  storeSum(product, terms, sums + GROUP);
}

// Sums the products of two arrays over bins of side x side voxels or, where `averaging`, takes the
// mean of the first. Positions count from the block's corner, and those from `low` up to `high` are
// used. The first bin begins at `corner`.
kernel void bin(int first, int span, int4 grid, int4 block, global const float *values,
                global const float *factors, int averaging, global float *bins, int4 size, int side,
                int4 corner, int4 low, int4 high) {
  EACH(i, size.x * size.y * size.z) {
    int4 from = corner + position(i, size) * (int4)(side, side, 1, 0);
    int4 to = min(high, from + side);
    from = max(low, from);
    float sum = 0;
    for (int y = from.y; y < to.y; y++) {
      for (int x = from.x; x < to.x; x++) {
        int4 at = (int4)(x < 0 ? x + grid.x : x, y < 0 ? y + grid.y : y,
                         from.z < 0 ? from.z + grid.z : from.z, 0);
        sum += values[indexOf(at, grid)] * (averaging ? 1 : factors[indexOf(at, grid)]);
      }
    }
    bins[i] = averaging ? sum / ((to.x - from.x) * (to.y - from.y)) : sum;
  }
}

kernel void subtractGain(int first, int span, int4 grid, int4 block, global float *work,
                         global const float *previous, global const float *bins,
                         global const float4 *places) {
  EACH_VOXEL(i) { work[i] -= previous[i] * interpolated(bins, places, grid, position(i, grid)); }
}

kernel void specimen(int first, int span, int4 grid, int4 block, global float *work,
                     global const float *amplitude, global const float *previous, float rest) {
  EACH_VOXEL(i) {
    float image = amplitude[i] * amplitude[i];
    work[i] = image + rest * (previous[i] * previous[i] - image);
  }
}

kernel void crop(int first, int span, int4 grid, int4 block, MODEL_ARGUMENTS, global float *target) {
  EACH(i, block.x * block.y * block.z) {
    int4 at = position(i, block);
    target[i] = MODEL(at);
  }
}

/**
 * Restores a volume under a known PSF. With W the inverse variance of each measured voxel,
 *
 * <pre>
 *   minimise  sum of W (H * x + floor - f)^2 + roughness(x)   over x &gt;= 0,
 * </pre>
 *
 * where x goes on beyond the faces. {@link org.mhdm.internal.solve.stack.StackSolver} does it in
 * steps of falling weight: the haze on a binned grid first, and then the detail. {@code
 * docs/stacks.md} gives the method.
 */
package org.mhdm.internal.solve.stack;

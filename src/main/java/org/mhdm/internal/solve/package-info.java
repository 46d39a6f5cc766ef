/**
 * Restores the specimen U from a PSF and the noise, by the multiscale hierarchical decomposition of
 * its amplitude S. With U = S^2, step n adds to S the s that minimises
 *
 * <pre>
 *   misfit(K_n * (S + s)^2 + background) + lambda_n penalty(s),   lambda_n = lambda_0 / shrink^n.
 * </pre>
 *
 * A plane is a stack of one slice. {@link org.mhdm.internal.solve.Solver} takes a block through the
 * steps, and {@link org.mhdm.internal.solve.StopSearch} finds the lambdas at which they begin and
 * end, and refines a lens's K_n on the way. The package knows no option and no file. {@code
 * docs/method.md} gives the method.
 */
package org.mhdm.internal.solve;

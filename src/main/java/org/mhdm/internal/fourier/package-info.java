/** Real orthonormal transforms in which a blur is a product, and the kernels of such products. */
package org.mhdm.internal.fourier;

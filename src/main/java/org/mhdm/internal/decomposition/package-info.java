/** The hierarchical iteration, one frequency at a time and for any weights. */
package org.mhdm.internal.decomposition;

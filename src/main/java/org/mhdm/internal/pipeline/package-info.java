/** A whole run: channels, frames, tiles and memory. */
package org.mhdm.internal.pipeline;

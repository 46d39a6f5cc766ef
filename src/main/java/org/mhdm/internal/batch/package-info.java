/** Files to folders of results: one or thousands, resumable, and whole or not at all. */
package org.mhdm.internal.batch;

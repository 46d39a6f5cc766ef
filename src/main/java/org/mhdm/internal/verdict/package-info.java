/** What a result is worth, and the sentences that say so. */
package org.mhdm.internal.verdict;

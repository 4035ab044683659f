import type { Reader } from '../database.js'
import { isLocked } from '../postgres/errors.js'
import { sql } from '../sql.js'

// PostgreSQL keeps an index's newest entries in a list, all of which every search reads. A write
// empties a long one, but not while autovacuum is at the index, so an import can leave megabytes.

// It changes no row, and so outdates no cached reply. Only the owner may, and not on a standby.
const EMPTY = sql(
  `select gin_clean_pending_list(oid) from pg_class
   where oid in (to_regclass('postern_search_whole'), to_regclass('postern_search_parts'))
     and pg_has_role(relowner, 'usage') and current_setting('transaction_read_only') = 'off'`,
)

/** Moves PostgreSQL's pending search entries to their places. As a chore, it leaves no more to do. */
export async function emptyPendingLists(reader: Reader): Promise<false> {
  try {
    if (reader.dialect === 'postgres') await reader.all(EMPTY, {})
  } catch (error) {
    // Another is at it, and what that leaves is for the next time.
    if (!isLocked(error)) throw error
  }
  return false
}

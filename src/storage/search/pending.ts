import type { Reader } from '../database.js'
import { sql } from '../sql.js'

// PostgreSQL keeps an index's newest entries in a list, all of which every search reads. A write
// empties a long one, but not while autovacuum is at the index, so an import can leave megabytes.

// It takes no transaction id, and so outdates no cached reply of the primary's. Only the owner may,
// and not on a standby. What a lock or the time limit keeps from it is for the next time, and is
// caught here because the reader would try again, and the server log each try.
const EMPTY = sql(
  `do $$ begin
     perform gin_clean_pending_list(oid) from pg_class
     where oid in (to_regclass('postern_search_whole'), to_regclass('postern_search_parts'))
       and pg_has_role(relowner, 'usage') and current_setting('transaction_read_only') = 'off';
   exception when lock_not_available or query_canceled then null;
   end $$`,
)

/** Moves PostgreSQL's pending search entries to their places. As a chore, it leaves no more to do. */
export async function emptyPendingLists(reader: Reader): Promise<false> {
  if (reader.dialect === 'postgres') await reader.all(EMPTY, {})
  return false
}

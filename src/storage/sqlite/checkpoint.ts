import { sql } from '../sql.js'
import type { Connection } from './connection.js'
import type { LongWork } from './long-work.js'
import { letOthersIn } from './turn.js'

const LOOK = sql<object, { log: number; checkpointed: number }>('pragma wal_checkpoint(noop)')
const MOVE = sql<object, object>('pragma wal_checkpoint(passive)')

const ENOUGH_PAGES = 2000
const MOST_ON_THIS_THREAD = 4000

/** For between two commits. With `evenFew`, it does not wait for many pages to gather. */
export type Checkpoint = (evenFew: boolean) => Promise<void>

/**
 * Moves committed pages from the write-ahead log into the file. SQLite's own checkpoint would come
 * inside a commit, and add its megabytes to that turn of the event loop. None can be moved during
 * a long read, so what has gathered behind one is left to its thread.
 */
export function checkpointsOn(connection: Connection, longWork: LongWork): Checkpoint {
  return async (evenFew) => {
    try {
      const { log = 0, checkpointed = 0 } = connection.one(LOOK, {}) ?? {}
      const pages = log - checkpointed
      if (pages < (evenFew ? 1 : ENOUGH_PAGES)) return
      if (pages > MOST_ON_THIS_THREAD && (await longWork.checkpoint())) return
      await letOthersIn()
      connection.one(MOVE, {})
    } catch {
      // The writes are safe in the log, and a later checkpoint moves them.
    }
  }
}

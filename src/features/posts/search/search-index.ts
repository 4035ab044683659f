import type { Reader } from '../../../storage/database.js'
import type { Clause } from '../../../text/search/marks.js'

export interface Match {
  id: string
  /** The time that it is ordered by. */
  at: number
  /** Of its visible text. */
  length: number
}

export interface Wanted {
  clauses: Clause[]
  /** Posts that meet all of these, if there are any, may be left out. */
  without: Clause[]
  /** It may take too long for the thread that serves requests. */
  isLong: boolean
}

/** The ways to read an engine's full-text index. */
export interface SearchIndex {
  /** Selects `id` and `sort_at` of the first `:limit` posts `p` that match and meet `conditions`. */
  hits(conditions: string, order: string): string
  /** The further parameters of `hits`, for posts up to a time. */
  params(clauses: Clause[], until: number): object
  /** The newest public posts that match. Only the index is read, however many are asked for. */
  newest(reader: Reader, wanted: Wanted, now: number, limit: number): Promise<Match[]>
}

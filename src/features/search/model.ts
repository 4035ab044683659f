import type { Reader } from '../../storage/database.js'
import type { Clause } from '../../text/search/marks.js'
import type { Finder } from './finder.js'
import type { Folded } from './folded.js'
import type { Query } from './query.js'

/** One search, while it runs. */
export interface Search {
  reader: Reader
  query: Query
  finder: Finder
  filters: Clause[]
  now: number
  stemmer: string
  /** The texts of matches that have been read, by their ids, so that snippets need not again. */
  read: Map<string, Folded>
}

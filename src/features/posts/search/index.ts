import type { Dialect } from '../../../storage/sql.js'
import { fts5Index } from './fts5.js'
import type { SearchIndex } from './search-index.js'
import { tsvectorIndex } from './tsvector.js'

export type { Match } from './search-index.js'
export { lookOf } from './tsvector.js'

export const SEARCH_INDEXES: Record<Dialect, SearchIndex> = {
  sqlite: fts5Index,
  postgres: tsvectorIndex,
}

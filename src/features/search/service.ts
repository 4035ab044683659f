import type { Clock } from '../../base/clock.js'
import type { Database } from '../../storage/database.js'
import { tagKey } from '../../text/fold.js'
import { lexiconOf } from '../../text/search/lexicon.js'
import { filterTerms } from '../../text/search/marks.js'
import type { Keeper } from '../posts/index.js'
import type { ReadingService, Summary } from '../reading/index.js'
import { clueOf } from './clues.js'
import { createFinder } from './finder.js'
import type { Search } from './model.js'
import { createSpeller } from './prefixes.js'
import { parseQuery } from './query.js'
import { rank } from './ranking.js'
import { reindexSome } from './reindex.js'
import { marked } from './snippet.js'
import { Summaries } from './summaries.js'
import { snippetsOf } from './texts.js'

interface Dependencies {
  database: Database
  clock: Clock
  keeper: Keeper
  reading: ReadingService
}

export interface SearchRequest {
  q: string
  /** All of them must match. */
  tags: string[]
  userId: string | undefined
  limit: number
  offset: number
}

export interface Hit extends Summary {
  titleHtml: string | null
  snippetHtml: string
}

export interface SearchService {
  /** Public posts, whoever asks, best first. */
  find(request: SearchRequest): Promise<Hit[]>
  /** Indexes a few posts again, where that is due, and tells whether there may be more. */
  reindex(): Promise<boolean>
}

export function createSearchService(dependencies: Dependencies): SearchService {
  const { database, clock, keeper, reading } = dependencies
  const { stemmer } = keeper

  return {
    async find({ q, tags, userId, limit, offset }) {
      const lexicon = lexiconOf(stemmer)
      const query = parseQuery(q, lexicon)
      if (query.words.length === 0) return []
      const finder = createFinder(query, lexicon)
      const filters = filterTerms({ userId }, tags.map(tagKey)).map((term) => [term])
      const search: Search = {
        reader: database,
        query,
        finder,
        clue: finder.kinds === 1 ? clueOf(query) : undefined,
        filters,
        now: clock(),
        stemmer,
        spell: await createSpeller(database),
        profiles: new Map(),
        texts: new Map(),
        summaries: new Summaries(reading),
      }

      const matches = await rank(search, offset, limit)
      if (matches.length === 0) return []
      const [snippets, summaries] = await Promise.all([
        snippetsOf(search, matches),
        search.summaries.of(matches.map(({ id }) => id)),
      ])
      const hits: Hit[] = []
      for (const summary of summaries) {
        const snippetHtml = snippets.get(summary.id)
        if (snippetHtml === undefined) continue
        const titleHtml = summary.title === null ? null : marked(summary.title, finder)
        hits.push(Object.assign(summary, { titleHtml, snippetHtml }))
      }
      return hits
    },

    reindex: () => reindexSome(database, keeper),
  }
}

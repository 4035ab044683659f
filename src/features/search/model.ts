import type { Reader } from '../../storage/database.js'
import type { Clause } from '../../text/search/marks.js'
import type { Finder } from './finder.js'
import type { Speller } from './prefixes.js'
import type { Query } from './query.js'
import type { Profile } from './repository.js'
import type { Summaries } from './summaries.js'
import type { Text } from './texts.js'
import type { Clue } from './wordings.js'

/** One search, while it runs. */
export interface Search {
  reader: Reader
  query: Query
  finder: Finder
  /** Only for one word or phrase. */
  clue: Clue | undefined
  filters: Clause[]
  now: number
  stemmer: string
  /** Only where prefixes are slow to read. */
  spell: Speller | undefined
  /** What has been read of matches, by their ids, so that nothing is read twice. */
  profiles: Map<string, Profile>
  texts: Map<string, Text>
  summaries: Summaries
}

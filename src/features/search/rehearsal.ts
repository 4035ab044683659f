import { GUEST } from '../../base/caller.js'
import type { Deferred } from '../../http/deferred.js'
import { truncate } from '../../text/fold.js'
import type { ReadingService } from '../reading/index.js'
import type { SearchService } from './service.js'

// A first search takes several times as long as the next: schemas, patterns, functions and
// statements are all compiled on first use. So it is made before a reader is likely to come.

const ROUTES = ['/api/search', '/api/posts']

/** Patterns are compiled anew for a text with wide characters. */
const WIDE = '“é’s” 東京都'

interface Parts {
  search: SearchService
  reading: ReadingService
  deferred: Deferred
}

/** Searches for the newest post in the usual ways, a little at each step. */
export async function* rehearse({ search, reading, deferred }: Parts): AsyncGenerator {
  const page = { limit: 1, offset: 0, after: undefined }
  const [newest] = (await reading.list(GUEST, { status: 'published' }, page)).items
  if (newest === undefined) return
  for (const compile of ROUTES.flatMap((url) => deferred.ofRead(url))) yield compile()
  const text = truncate(newest.excerpt || (newest.title ?? ''), 40)
  for (const q of [truncate(text, 2), text, `"${text}`, WIDE]) {
    yield search.find({ q, tags: [], userId: undefined, limit: 5, offset: 0 })
  }
}

import { setImmediate as nextTurn } from 'node:timers/promises'
import { LIMITS } from '../../../base/limits.js'
import type { Page, PageRequest } from '../../../base/page.js'
import { foldText } from '../../../text/fold.js'
import { spread } from '../../../text/search/hints.js'
import { termsOfRun, type Search } from '../../../text/terms.js'
import { sortTime, type Post } from '../model.js'
import { searchableText } from './source.js'

// So that a small page does not take a query for every few posts that are sifted out.
const FEWEST_SIFTED = 20
const MOST_SIFTED = 100
// A run's pairs are common, so each is a long walk of the index. Its hints imply them, but for the
// few texts that are too long to have hints.
const MOST_PAIRS = 3
// How much one request reads in vain, in characters. Each post counts for a little more.
const MOST_IN_VAIN = 500_000
const EACH_POST = 2000
const CHARACTERS_A_TURN = 50_000

// More than the marks and signs that could change how a phrase's ends are folded.
const AROUND = 64

/** Most phrases are written just as they are folded, and then little need be folded to make sure. */
function standsAsItIs(text: string, phrase: string): boolean {
  const at = text.slice(0, CHARACTERS_A_TURN).indexOf(phrase)
  if (at === -1) return false
  return foldText(text.slice(Math.max(at - AROUND, 0), at + phrase.length + AROUND)).includes(
    phrase,
  )
}

/** Folds a piece at a time, so that a long post holds up nobody. */
async function holdsAll(text: string, phrases: string[]): Promise<boolean> {
  let missing = phrases.filter((phrase) => !standsAsItIs(text, phrase))
  for (let start = 0; start < text.length && missing.length > 0; start += CHARACTERS_A_TURN) {
    if (start > 0) await nextTurn()
    const piece = foldText(text.slice(start, start + CHARACTERS_A_TURN + 8 * LIMITS.search))
    missing = missing.filter((phrase) => !piece.includes(phrase))
  }
  return missing.length === 0
}

/** The terms that the index is worth asking for, since the phrases will be read for anyway. */
export function termsToAsk({ terms, phrases }: Search): string[] {
  const pairs = phrases.map(termsOfRun)
  const implied = new Set(pairs.flat())
  for (const pair of pairs.flatMap((some) => spread(some, MOST_PAIRS))) implied.delete(pair)
  return terms.filter((term) => !implied.has(term))
}

type Progress = Record<'held' | 'read' | 'inVain', number>

/**
 * Each query may walk all of the matches, so it is for more posts than are likely to be needed, but
 * not for more than can still be read.
 */
function sizeOf(lacking: number, { held, read, inVain }: Progress): number {
  const likely = Math.ceil(lacking * (read === 0 ? 1.3 : (2.5 * read) / (held + 1)))
  const readable = lacking + Math.ceil((MOST_IN_VAIN - inVain) / EACH_POST)
  return Math.max(lacking, FEWEST_SIFTED, Math.min(likely, readable, MOST_SIFTED))
}

/** The index finds a superset of the posts that hold the phrases, so pages are sifted and refilled. */
export async function sift(
  list: (page: PageRequest) => Promise<Page<Post>>,
  phrases: string[],
  { limit, after }: PageRequest,
): Promise<Page<Post>> {
  const items: Post[] = []
  let [read, kept, inVain, thisTurn] = [0, 0, 0, 0]
  for (;;) {
    const held = items.length
    const found = await list({ limit: sizeOf(limit + 1 - held, { held, read, inVain }), after })
    read += found.items.length
    for (const post of found.items) {
      if (inVain > MOST_IN_VAIN && after) return { items, more: true, next: after }
      after = { at: sortTime(post), id: post.id }
      const length = (post.contents?.length ?? 0) + (post.text?.length ?? 0)
      if ((thisTurn += length) > CHARACTERS_A_TURN) {
        thisTurn = 0
        await nextTurn()
      }
      if (!(await holdsAll(searchableText(post), phrases))) {
        inVain += length + EACH_POST
        continue
      }
      if (items.length === limit || kept > LIMITS.pageBytes) return { items, more: true }
      items.push(post)
      kept += length
    }
    if (!found.more) return { items, more: false }
  }
}
